package io.streamfolio.numerics;

import java.util.Arrays;

/** Steps that the allocators with long-only, fully invested weights share. */
public final class Simplex {
  /** A return is rounded to about 1e-16, so a spread this small is no movement at all. */
  public static final double NO_MOVEMENT = 1e-15;

  /** Stands in for the price relative of a total loss, wherever that is a divisor or has a log. */
  public static final double LEAST_RELATIVE = 1e-12;

  private Simplex() {}

  public static void equalWeights(double[] weights) {
    Arrays.fill(weights, 1.0 / weights.length);
  }

  public static double[] centre(int instruments) {
    double[] weights = new double[instruments];
    equalWeights(weights);
    return weights;
  }

  /** w'x, which is the portfolio's return if x holds the instruments' returns. */
  public static double dot(double[] weights, double[] values) {
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += weights[j] * values[j];
    }
    return sum;
  }

  /** Scales to a sum of one; gives equal weights if nothing is left. */
  public static void normalise(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    for (int j = 0; j < weights.length; j++) {
      weights[j] = sum > 0 ? weights[j] / sum : 1.0 / weights.length;
    }
  }

  /**
   * Fills in the values less their mean, and returns the sum of the squares. That is 0 if the
   * values differ by rounding alone, which would otherwise be taken for a signal.
   */
  public static double deviations(double[] values, double[] deviations) {
    double sum = 0;
    for (double value : values) {
      sum += value - values[0];
    }
    double squares = 0;
    for (int j = 0; j < values.length; j++) {
      deviations[j] = values[j] - values[0] - sum / values.length;
      squares += deviations[j] * deviations[j];
    }
    return squares > values.length * NO_MOVEMENT * NO_MOVEMENT ? squares : 0;
  }
}
