package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Foresight;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Spec;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.SignalPlan;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Hindsight benchmarks, which keep every row and run once they have seen the last. */
final class HindsightGroup implements Group {
  /** So many backtests stay in the cache. */
  private static final int AT_A_TIME = 128;

  private final ParameterSpace space;
  private final SignalPlan layout;
  private final boolean traced;
  private final List<Row> future = new ArrayList<>();

  HindsightGroup(ParameterSpace space, SignalPlan layout, boolean traced) {
    this.space = space;
    this.layout = layout;
    this.traced = traced;
  }

  @Override
  public SignalPlan layout() {
    return layout;
  }

  @Override
  public void accept(List<Row> rows, Scratch scratch, Outlets outlets) {
    future.addAll(rows);
  }

  @Override
  public void finish(Scratch scratch, Outlets outlets) {
    for (int[] points : layout.rules()) {
      Targets wanted = foresee(space.spec(points[0]), space.terms(points[0]));
      for (int from = 0; from < points.length; from += AT_A_TIME) {
        int to = Math.min(points.length, from + AT_A_TIME);
        RuleBacktests books =
            new RuleBacktests(space, Arrays.copyOfRange(points, from, to), traced);
        for (Row row : future) {
          books.accept(row, wanted, scratch, outlets);
        }
        books.finish(outlets);
      }
    }
  }

  private Targets foresee(Spec spec, Terms terms) {
    double[] weights = new double[space.sweep().instruments()];
    if (Foresight.isPossible(terms, future)) {
      new Foresight(spec, terms, future).target(weights);
    } else {
      // Any weights give the same figures.
      int[] members = future.get(future.size() - 1).members();
      Arrays.stream(members).forEach(member -> weights[member] = 1.0 / members.length);
    }
    Targets wanted = new Targets(weights.length, 1);
    wanted.weights.set(0, weights);
    wanted.diagnostics.add(Map.of());
    return wanted;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Row.write(future, out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    future.addAll(Row.readAll(in));
  }
}
