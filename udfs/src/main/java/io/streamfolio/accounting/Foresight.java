package io.streamfolio.accounting;

import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Spec;
import java.io.DataInput;
import java.io.DataOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The fixed weights of a hindsight benchmark. It runs in one go, so it has no state to save. */
public final class Foresight implements Policy {
  private final double[] best;

  /** Looks at all the rows, from row 0; at least one of them must be scored. */
  public Foresight(Spec spec, Terms terms, List<Row> rows) {
    int[] everHeld =
        rows.subList(0, rows.size() - 1).stream()
            .filter(terms::decidesOn)
            .flatMapToInt(row -> Arrays.stream(row.members()))
            .distinct()
            .sorted()
            .toArray();
    double[] weights =
        ((Hindsight) spec.type()).bestWeights(spec, holdingPeriods(terms, rows, everHeld));
    best = new double[rows.get(0).returns().length];
    for (int m = 0; m < everHeld.length; m++) {
      best[everHeld[m]] = weights[m];
    }
  }

  /** Whether any of the rows is scored. If none is, there is nothing to foresee. */
  public static boolean isPossible(Terms terms, List<Row> rows) {
    return rows.size() > terms.training() + 1;
  }

  /**
   * What each instrument earns between two resets of the weights: from trade to trade if holdings
   * drift, and over each row if they do not. One that could not be bought earns nothing.
   */
  private static double[][] holdingPeriods(Terms terms, List<Row> rows, int[] everHeld) {
    List<double[]> periods = new ArrayList<>();
    int delay = terms.get(OptionKey.DELAY);
    boolean[] bought = new boolean[everHeld.length];
    double[] period = new double[everHeld.length];
    for (int n = terms.training() + delay + 1; n < rows.size(); n++) {
      boolean traded = terms.decidesOn(rows.get(n - delay - 1));
      if (traded || !terms.drifts()) {
        period = new double[everHeld.length];
        periods.add(period);
      }
      for (int m = 0; m < everHeld.length; m++) {
        int j = everHeld[m];
        if (traded) {
          bought[m] = rows.get(n - delay - 1).mayHold(j) && rows.get(n - 1).mayHold(j);
        }
        period[m] += bought[m] ? rows.get(n).returns()[j] * (1 + period[m]) : 0;
      }
    }
    return periods.isEmpty() ? new double[][] {period} : periods.toArray(double[][]::new);
  }

  @Override
  public void observe(Row row) {}

  @Override
  public void target(double[] weights) {
    System.arraycopy(best, 0, weights, 0, best.length);
  }

  @Override
  public Map<String, Double> diagnostics() {
    return Map.of();
  }

  @Override
  public void write(DataOutput out) {}

  @Override
  public void read(DataInput in) {}
}
