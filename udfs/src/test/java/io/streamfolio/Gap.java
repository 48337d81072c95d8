package io.streamfolio;

/** How far a number is from what was expected: absolute up to 1, and relative above. */
public final class Gap {
  private Gap() {}

  /** Zero between two NaNs, and infinite between a NaN and a number. */
  public static double of(double expected, double actual) {
    if (Double.compare(expected, actual) == 0) {
      return 0;
    }
    double gap = Math.abs(actual - expected) / Math.max(1, Math.abs(expected));
    return Double.isNaN(gap) ? Double.POSITIVE_INFINITY : gap;
  }
}
