package io.streamfolio.allocators.rewrls;

/** The weight q = ρ'(u)/u that a robust loss ρ gives to a residual u. */
final class Loss {
  static final double HUBER = 1.345;

  /** Beyond this, tanh rounds to one. */
  static final double SATURATED = 20;

  static final int HALVINGS = 5;

  /** What the halvings make of a square. */
  static final double HALVED = 1.0 / (1 << (2 * HALVINGS));

  private Loss() {}

  static double huber(double u) {
    return Math.abs(u) <= HUBER ? 1 : HUBER / Math.abs(u);
  }

  /**
   * tanh(u)/u, to a few units in the last place. It takes a Padé approximant at u/32 and doubles
   * the argument back, because StrictMath.tanh would cost a sweep more than the recursion itself.
   */
  static double logCosh(double u) {
    if (Math.abs(u) > SATURATED) {
      return 1 / Math.abs(u);
    }
    double square = u * u * HALVED;
    double numerator = 1 + square * (105.0 / 945 + square * (1.0 / 945));
    double denominator = 1 + square * (420.0 / 945 + square * (15.0 / 945));
    for (int i = 0; i < HALVINGS; i++) {
      double doubled = denominator * denominator + square * (numerator * numerator);
      numerator *= denominator;
      denominator = doubled;
      square *= 4;
    }
    return numerator / denominator;
  }
}
