package io.streamfolio;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** Tables of daily returns for tests. */
public final class RandomReturns {
  private RandomReturns() {}

  /** One market factor, with a loading and a noise level for each instrument. */
  public static double[][] of(long seed, int rows, int instruments) {
    Random random = new Random(seed);
    double[] loadings = random.doubles(instruments, -0.3, 1.5).toArray();
    double[] noise = random.doubles(instruments, 0.005, 0.03).toArray();
    double[][] returns = new double[rows][instruments];
    for (double[] row : returns) {
      double market = 0.0005 + 0.01 * random.nextGaussian();
      Arrays.setAll(row, j -> loadings[j] * market + noise[j] * random.nextGaussian());
    }
    return returns;
  }

  public static double[][] map(double[][] table, DoubleUnaryOperator function) {
    return Arrays.stream(table)
        .map(row -> Arrays.stream(row).map(function).toArray())
        .toArray(double[][]::new);
  }

  /** The columns named, in that order; one may be named twice. */
  public static double[][] columns(double[][] table, int... columns) {
    return Arrays.stream(table)
        .map(row -> Arrays.stream(columns).mapToDouble(j -> row[j]).toArray())
        .toArray(double[][]::new);
  }

  /** Sets one column's rows {@code from} up to but without {@code to}. */
  public static void fill(double[][] table, int column, int from, int to, double value) {
    for (int n = from; n < to; n++) {
      table[n][column] = value;
    }
  }
}
