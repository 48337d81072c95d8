package io.streamfolio.numerics;

/** Instruments with identical returns, which a solver may tell apart but a target must not. */
@FunctionalInterface
public interface Twins {
  boolean identical(int first, int second);

  /** Shares each group's weight equally, which leaves the portfolio's returns as they were. */
  default void share(double[] weights) {
    int[] leaders = new int[weights.length];
    int[] sizes = new int[weights.length];
    double[] sums = new double[weights.length];
    for (int j = 0; j < weights.length; j++) {
      while (leaders[j] < j && !identical(leaders[j], j)) {
        leaders[j]++;
      }
      sizes[leaders[j]]++;
      sums[leaders[j]] += weights[j];
    }
    for (int j = 0; j < weights.length; j++) {
      weights[j] = sums[leaders[j]] / sizes[leaders[j]];
    }
  }
}
