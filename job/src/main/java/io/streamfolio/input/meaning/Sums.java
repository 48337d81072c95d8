package io.streamfolio.input.meaning;

/** Sums over the first values of one instrument, or of all. */
final class Sums {
  static final int ENOUGH = 20;

  /** No price moves by this factor from most rows to the next. */
  private static final double WILD = 1.35;

  double last = Double.NaN;
  double lowest = Double.POSITIVE_INFINITY;
  double highest = Double.NEGATIVE_INFINITY;
  double total;
  int count;
  int negative;
  int positive;
  int whole;
  int moves;
  int wild;
  private double sizes;
  private double fromOne;
  private double steps;
  private double travel;
  private int nearOne;

  void add(double value, double previous) {
    count++;
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
    total += value;
    sizes += Math.abs(value);
    travel += Double.isNaN(previous) ? 0 : Math.abs(value - previous);
    negative += value < 0 ? 1 : 0;
    if (value > 0) {
      positive++;
      nearOne += value > 0.6 && value < 1.5 ? 1 : 0;
      whole += value == Math.rint(value) ? 1 : 0;
      fromOne += (value - 1) * (value - 1);
      if (previous > 0) {
        moves++;
        wild += value > WILD * previous || previous > WILD * value ? 1 : 0;
        steps += (value - previous) * (value - previous);
      }
    }
  }

  double size() {
    return sizes / Math.max(1, positive + negative);
  }

  /** Whether each value is mostly the one before. Returns move by more than their size. */
  boolean isLevel() {
    return count >= 5 && travel < 0.4 * sizes;
  }

  boolean hasBothSigns() {
    return count >= 5 && 7 * negative >= count && 7 * positive >= count;
  }

  boolean isNearOne() {
    return nearOne >= 0.9 * positive && fromOne > 0;
  }

  /** About 1 if each value scatters around 1 afresh, and about 0 if it follows the last. */
  double freshness() {
    return steps / moves / (2 * fromOne / positive);
  }

  double distanceFromOne() {
    return Math.sqrt(fromOne / positive);
  }

  boolean looksLikeRelatives() {
    return moves >= ENOUGH && isNearOne() && freshness() > 0.6 && distanceFromOne() > 0.002;
  }
}
