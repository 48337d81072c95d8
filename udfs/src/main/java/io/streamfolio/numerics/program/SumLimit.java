package io.streamfolio.numerics.program;

/**
 * low ≤ Σ coefficient·w + Σ|w − centre| ≤ high. Either array may stop short, and is never changed.
 * A sum with centres has no lower limit, which would not be convex.
 */
@SuppressWarnings("ArrayRecordComponent")
public record SumLimit(double[] coefficients, double[] centres, double low, double high) {
  public static SumLimit linear(double[] coefficients, double low, double high) {
    return new SumLimit(coefficients, new double[0], low, high);
  }

  /** Σ|w − centre| ≤ high. */
  public static SumLimit distance(double[] centres, double high) {
    return new SumLimit(new double[0], centres, Double.NEGATIVE_INFINITY, high);
  }

  public double valueAt(double[] w) {
    double sum = 0;
    for (int j = 0; j < coefficients.length; j++) {
      sum += coefficients[j] * w[j];
    }
    for (int j = 0; j < centres.length; j++) {
      sum += Math.abs(w[j] - centres[j]);
    }
    return sum;
  }

  /** How far a point is beyond the limit; 0 if it keeps it. */
  public double excessAt(double[] w) {
    double value = valueAt(w);
    return Math.max(0, Math.max(low - value, value - high));
  }

  /** The narrowest limit that contains this one and a point. */
  public SumLimit admitting(double[] w) {
    double value = valueAt(w);
    return new SumLimit(coefficients, centres, Math.min(low, value), Math.max(high, value));
  }

  /** The sum's slope in one variable, just above a value of it or just below. */
  double slope(int j, double value, boolean above) {
    return (j < coefficients.length ? coefficients[j] : 0)
        + (j < centres.length ? side(value, centres[j], above) : 0);
  }

  static int side(double value, double kink, boolean above) {
    return value > kink || (above && value == kink) ? 1 : -1;
  }
}
