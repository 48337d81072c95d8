package io.streamfolio.allocators.online;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The point with the least sum of distances to some rows, by Vardi and Zhang's form of Weiszfeld's
 * iteration.
 */
final class SpatialMedian {
  // Near a row it converges slowly, so these are part of the result. They are those of RMR's
  // authors.
  private static final int MOST_STEPS = 200;
  private static final double TOLERANCE = 1e-9;
  private static final double COINCIDENT = 1e-15;

  private SpatialMedian() {}

  static double[] of(RowWindow rows) {
    double[] median = new double[rows.width()];
    Arrays.setAll(
        median,
        j ->
            middle(
                IntStream.range(0, rows.size())
                    .mapToDouble(age -> rows.row(age)[j])
                    .sorted()
                    .toArray()));
    boolean moved = true;
    for (int step = 0; moved && step < MOST_STEPS; step++) {
      moved = improve(median, rows);
    }
    return median;
  }

  private static double middle(double[] sorted) {
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static boolean improve(double[] median, RowWindow rows) {
    double[] pull = new double[median.length];
    double nearness = 0;
    boolean onARow = false;
    for (int age = rows.size() - 1; age >= 0; age--) {
      double[] row = rows.row(age);
      double squares = 0;
      for (int j = 0; j < row.length; j++) {
        squares += (row[j] - median[j]) * (row[j] - median[j]);
      }
      double distance = Math.sqrt(squares);
      onARow |= distance < COINCIDENT;
      for (int j = 0; distance >= COINCIDENT && j < row.length; j++) {
        pull[j] += (row[j] - median[j]) / distance;
      }
      nearness += distance < COINCIDENT ? 0 : 1 / distance;
    }
    // A row that it lies on holds it back with a force of 1.
    double share =
        nearness == 0
            ? 0
            : (onARow ? Math.max(0, 1 - 1 / Math.sqrt(Simplex.dot(pull, pull))) : 1) / nearness;
    double moved = 0;
    double size = 0;
    for (int j = 0; j < median.length; j++) {
      size += Math.abs(median[j]);
      moved += Math.abs(share * pull[j]);
      median[j] += share * pull[j];
    }
    return moved > TOLERANCE * size;
  }
}
