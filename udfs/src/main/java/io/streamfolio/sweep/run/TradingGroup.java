package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Scorecard;
import io.streamfolio.accounting.Terms;
import io.streamfolio.mandate.Compliance;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.sweep.plan.ParameterSpace;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;

/** Backtests with holdings of their own, in the lanes of a ledger. */
class TradingGroup extends BacktestGroup {
  final Ledger ledger;

  /** Whether the lanes are the rule's own. */
  private final boolean inOrder;

  private final boolean restricted;
  private final boolean dealt;

  TradingGroup(ParameterSpace space, int[] points, int[] sources) {
    super(space, points, sources);
    ledger = new Ledger(space.sweep().instruments(), terms);
    inOrder = IntStream.range(0, sources.length).allMatch(lane -> sources[lane] == lane);
    restricted = terms.stream().anyMatch(Terms::restricts);
    dealt = terms.stream().anyMatch(Terms::isDealt);
  }

  @Override
  final Scorecard card() {
    return ledger.scorecard();
  }

  @Override
  final void open(Row row) {
    ledger.open(row);
  }

  @Override
  void score(Row row, Outlets outlets) {
    ledger.score(row);
  }

  @Override
  void decide(
      int due, Row row, Targets wanted, Compliance compliance, Scratch scratch, Outlets outlets) {
    ledger.order(due, permitted(due, row, wanted, compliance, scratch), row);
  }

  /** The targets of the lanes that are due, in the ledger's lanes; only to be read. */
  final Lanes permitted(int due, Row row, Targets wanted, Compliance compliance, Scratch scratch) {
    if (!dealt && !wanted.anyProblems) {
      return adjusted(due, row, wanted.weights, compliance, scratch);
    }
    Lanes targets = scratch.adjusted(points.length);
    for (int left = due; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double[] weights = wanted.weights.get(sources[lane], new double[targets.length()]);
      Optimiser problem = wanted.problem(sources[lane]);
      targets.set(lane, ledger.permit(lane, weights, problem, compliance, row));
      if (problem != null) {
        // A walk-forward portfolio follows the solution.
        wanted.weights.set(sources[lane], weights);
      }
    }
    return targets;
  }

  private Lanes adjusted(int due, Row row, Lanes wanted, Compliance compliance, Scratch scratch) {
    boolean unchanged = !restricted && row.mayHoldAll();
    boolean alike = inOrder && (wanted.width() == 1) == (points.length == 1);
    if (unchanged && alike) {
      return wanted;
    }
    Lanes targets = scratch.adjusted(points.length);
    if (alike) {
      targets.set(wanted);
    } else if (wanted.width() == 1) {
      targets.setAll(wanted);
    } else {
      for (int left = due; left != 0; left &= left - 1) {
        int lane = Integer.numberOfTrailingZeros(left);
        targets.set(lane, wanted, sources[lane]);
      }
    }
    if (!unchanged) {
      compliance.adjust(due, targets, row, terms);
    }
    return targets;
  }

  @Override
  final void writeLedger(DataOutput out) throws IOException {
    ledger.write(out);
  }

  @Override
  final void readLedger(DataInput in) throws IOException {
    ledger.read(in);
  }
}
