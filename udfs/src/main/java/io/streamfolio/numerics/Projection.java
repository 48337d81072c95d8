package io.streamfolio.numerics;

/** Euclidean projections onto a box with a fixed sum. They allocate nothing. */
public final class Projection {
  private Projection() {}

  /**
   * Replaces v by clamp(v − t, low, high), with the t that makes it add up to {@code sum}. Some
   * point of the box must have that sum.
   *
   * <p>This is Bitran and Hax's pegging: solve for t as if there were no bounds, fix the entries on
   * the side that overshoots more, and repeat. The entries still free are those strictly between
   * two values, so equal entries stay equal.
   */
  public static void ontoSum(double[] v, double low, double high, double sum) {
    double floor = Double.NEGATIVE_INFINITY;
    double ceiling = Double.POSITIVE_INFINITY;
    while (true) {
      // Measuring from a free entry keeps the result accurate when the entries dwarf the sum.
      double pivot = Double.NEGATIVE_INFINITY;
      for (double value : v) {
        pivot = value > pivot && value < ceiling ? value : pivot;
      }
      double rest = sum;
      int free = 0;
      for (double value : v) {
        rest -= value <= floor ? low : value >= ceiling ? high : value - pivot;
        free += value > floor && value < ceiling ? 1 : 0;
      }
      double shift = free == 0 ? 0 : rest / free;
      double excess = -sum;
      double highestUnder = floor;
      double lowestOver = ceiling;
      for (double value : v) {
        double moved = value - pivot + shift;
        if (value <= floor || (value < ceiling && moved < low)) {
          excess += low;
          highestUnder = Math.max(highestUnder, value);
        } else if (value >= ceiling || moved > high) {
          excess += high;
          lowestOver = Math.min(lowestOver, value);
        } else {
          excess += moved;
        }
      }
      if (highestUnder > floor && (excess > 0 || lowestOver == ceiling)) {
        floor = highestUnder;
      } else if (lowestOver < ceiling) {
        ceiling = lowestOver;
      } else {
        for (int j = 0; j < v.length; j++) {
          v[j] = v[j] <= floor ? low : v[j] >= ceiling ? high : v[j] - pivot + shift;
        }
        return;
      }
    }
  }
}
