package io.streamfolio.accounting;


import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** One policy traded under one set of terms: rows go in, and returns and decisions come out. */
public final class Portfolio {
  private final String name;
  private final Terms terms;
  private final Policy policy;
  private final RiskControl risk;
  private final Ledger ledger;

  public Portfolio(String name, int instruments, Policy policy, Terms terms) {
    this.name = name;
    this.terms = terms;
    this.policy = policy;
    risk = new RiskControl(instruments, List.of(terms));
    ledger = new Ledger(instruments, List.of(terms));
  }

  /** Takes the next row of a {@link Universe}. */
  public void accept(Row row, Consumer<Event> events) {
    if (row.number() > terms.training()) {
      boolean open = ledger.status(0) == Status.OK;
      ledger.score(row);
      if (open) {
        events.accept(new Event.Scored(name, row.time(), ledger.lastReturn(0)));
      }
    }
    policy.observe(row);
    risk.observe(row);
    if (terms.decidesOn(row.number())) {
      double[] weights = new double[row.returns().length];
      policy.target(weights);
      risk.adjust(weights, row, terms);
      double[] trades = ledger.trades(0, weights, row);
      if (ledger.order(0, weights, row)) {
        events.accept(
            new Event.Decided(name, row.time(), weights, trades, policy.diagnostics(), metrics()));
      }
    }
  }

  public Metrics metrics() {
    return ledger.metrics(0);
  }

  public void write(DataOutput out) throws IOException {
    policy.write(out);
    risk.write(out);
    ledger.write(out);
  }

  public void read(DataInput in) throws IOException {
    policy.read(in);
    risk.read(in);
    ledger.read(in);
  }
}
