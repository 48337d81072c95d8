package io.streamfolio.accounting;

import io.streamfolio.mandate.Compliance;
import io.streamfolio.mandate.Optimiser;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** One policy traded under one set of terms: rows go in, and returns and decisions come out. */
public final class Portfolio {
  private final Terms terms;
  private final Policy policy;
  private final Compliance compliance;
  private final Ledger ledger;
  private final ReportingLane lane;

  public Portfolio(String name, int instruments, Policy policy, Terms terms) {
    this.terms = terms;
    this.policy = policy;
    compliance = new Compliance(instruments, List.of(terms));
    ledger = new Ledger(instruments, List.of(terms));
    lane = new ReportingLane(name, ledger, 0);
  }

  /** Takes the next row of a {@link Universe}. */
  public void accept(Row row, Consumer<Event> events) {
    learn(row, events);
    decide(row, events);
  }

  /** The first half of {@link #accept}. */
  public void learn(Row row, Consumer<Event> events) {
    if (row.number() > terms.training()) {
      ledger.score(row);
      lane.scored(row, events);
    } else if (row.number() == terms.training()) {
      ledger.open(row);
    }
    policy.observe(row);
    compliance.observe(row);
  }

  /** The second half, before which the holdings may be corrected. */
  public void decide(Row row, Consumer<Event> events) {
    if (terms.decidesOn(row)) {
      double[] weights = new double[row.returns().length];
      Optimiser problem = policy.propose(weights);
      double[] target = ledger.permit(0, weights, problem, compliance, row);
      lane.order(
          target,
          problem == null ? policy.diagnostics() : problem.tuned(policy.diagnostics()),
          row,
          events);
    }
  }

  /** Has it tell at its end where its returns came from. To be asked before the first row. */
  public Portfolio attributed() {
    ledger.attribute();
    return this;
  }

  /** The weights that it holds now. */
  public double[] holdings() {
    return ledger.holdings(0);
  }

  /** The same once any delayed trades are made. */
  public double[] ordered() {
    return ledger.ordered(0);
  }

  /**
   * Takes these weights for what it holds, and forgets any delayed trades.
   *
   * @param money what they are worth with their cash; NaN if that is not known
   */
  public void hold(double[] weights, double money) {
    ledger.hold(0, weights, money);
  }

  /** Reports the final figures. */
  public void finish(Consumer<Event> events) {
    lane.finish(events);
  }

  public Metrics metrics() {
    return ledger.metrics(0);
  }

  public void write(DataOutput out) throws IOException {
    policy.write(out);
    compliance.write(out);
    ledger.write(out);
  }

  public void read(DataInput in) throws IOException {
    policy.read(in);
    compliance.read(in);
    ledger.read(in);
  }
}
