package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.RiskControl;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Spec;
import io.streamfolio.sweep.plan.ParameterSpace;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All the backtests that trade on one rule's decisions, eight to a ledger. */
final class Books {
  private final List<Spec> specs = new ArrayList<>();
  private final RiskControl risk;
  private final LedgerGroup[] ledgers;

  Books(ParameterSpace space, int[] points, boolean traced) {
    List<Integer> numbers = Arrays.stream(points).map(space::specOf).distinct().boxed().toList();
    Grid grid = space.grids().get(space.gridOf(points[0]));
    numbers.forEach(number -> specs.add(grid.spec(number)));
    risk = new RiskControl(space.sweep().instruments(), terms(space, points));
    ledgers = new LedgerGroup[(points.length + Ledger.LANES - 1) / Ledger.LANES];
    for (int i = 0; i < ledgers.length; i++) {
      int[] own =
          Arrays.copyOfRange(
              points, i * Ledger.LANES, Math.min(points.length, (i + 1) * Ledger.LANES));
      int[] sources =
          Arrays.stream(own).map(point -> numbers.indexOf(space.specOf(point))).toArray();
      ledgers[i] = new LedgerGroup(space, own, sources, traced);
    }
  }

  static List<Terms> terms(ParameterSpace space, int[] points) {
    return Arrays.stream(points)
        .map(space::variantOf)
        .distinct()
        .mapToObj(space.variants()::get)
        .toList();
  }

  /** One for each lane of the rule. */
  List<Spec> specs() {
    return specs;
  }

  /** Takes the next row, with the rule's targets if any backtest decides on it. */
  void accept(Row row, Targets wanted, Scratch scratch, Outlets outlets) {
    risk.observe(row);
    for (LedgerGroup ledger : ledgers) {
      ledger.accept(row, wanted, risk, scratch, outlets);
    }
  }

  void finish(Outlets outlets) {
    for (LedgerGroup ledger : ledgers) {
      ledger.finish(outlets);
    }
  }

  /** Carries on from others that are still in training, where only the risk control has state. */
  void takeOver(Books others) {
    Stateful.copy(others.risk::write, (in, version) -> risk.read(in), 1);
  }

  void write(DataOutput out) throws IOException {
    risk.write(out);
    for (LedgerGroup ledger : ledgers) {
      ledger.write(out);
    }
  }

  void read(DataInput in) throws IOException {
    risk.read(in);
    for (LedgerGroup ledger : ledgers) {
      ledger.read(in);
    }
  }
}
