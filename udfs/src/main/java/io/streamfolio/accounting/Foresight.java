package io.streamfolio.accounting;

import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Spec;
import java.io.DataInput;
import java.io.DataOutput;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The fixed weights of a hindsight benchmark. It runs in one go, so it has no state to save. */
public final class Foresight implements Policy {
  private final double[] best;

  /** Looks at all the rows, from row 0; at least one of them must be scored. */
  public Foresight(Spec spec, Terms terms, List<Row> rows) {
    List<Row> scored = rows.subList(terms.training() + 1, rows.size());
    int[] everHeld =
        rows.subList(terms.training(), rows.size() - 1).stream()
            .flatMapToInt(row -> Arrays.stream(row.members()))
            .distinct()
            .sorted()
            .toArray();
    double[][] returns = new double[scored.size()][everHeld.length];
    for (int n = 0; n < returns.length; n++) {
      int[] members = rows.get(terms.training() + n).members();
      for (int j : members) {
        returns[n][Arrays.binarySearch(everHeld, j)] = scored.get(n).returns()[j];
      }
    }
    double[] weights = ((Hindsight) spec.type()).bestWeights(spec, returns);
    best = new double[rows.get(0).returns().length];
    for (int m = 0; m < everHeld.length; m++) {
      best[everHeld[m]] = weights[m];
    }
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
