package io.streamfolio.numerics.program;

import java.util.Arrays;
import java.util.List;

/**
 * The augmented Lagrangian's terms: each sum is pushed back in proportion to how far it is beyond
 * its limit, which its multiplier shifts.
 */
final class Springs {
  private final SumLimit[] limits;
  private final double stiffness;
  private final double[] values;
  private double[] multipliers;

  Springs(List<SumLimit> limits, double stiffness) {
    this.limits = limits.toArray(SumLimit[]::new);
    this.stiffness = stiffness;
    values = new double[limits.size()];
    multipliers = new double[values.length];
  }

  void measure(double[] point, double[] newMultipliers) {
    multipliers = newMultipliers;
    Arrays.setAll(values, r -> limits[r].valueAt(point));
  }

  void move(double length, double[] rates) {
    Arrays.setAll(values, r -> values[r] + length * rates[r]);
  }

  double[] forces() {
    double[] forces = new double[values.length];
    Arrays.setAll(forces, r -> force(r, 0));
    return forces;
  }

  private double force(int r, double moved) {
    return Math.max(0, beyond(r, limits[r].high(), moved))
        + Math.min(0, beyond(r, limits[r].low(), moved));
  }

  private double beyond(int r, double end, double moved) {
    return multipliers[r] + stiffness * (values[r] - end + moved);
  }

  /** Those that resist a small move. */
  int[] taut() {
    int[] taut = new int[values.length];
    int count = 0;
    for (int r = 0; r < values.length; r++) {
      if (limits[r].low() == limits[r].high() || force(r, 0) != 0) {
        taut[count++] = r;
      }
    }
    return Arrays.copyOf(taut, count);
  }

  /**
   * The best length, up to 1, of a Newton step that changes the sums at these rates. It is 1 unless
   * a spring tightens on the way.
   *
   * @param slope the whole objective's, at the start
   * @param bend its second derivative without the springs
   */
  double bestLength(double[] rates, double slope, double bend) {
    double from = 0;
    double before = slope;
    while (from < 1 && before < 0) {
      double to = nextChange(rates, from);
      if (from == 0 && to == 1 && !anyTightensAtOnce(rates)) {
        return 1;
      }
      double after = slope + to * bend;
      for (int r = 0; r < rates.length; r++) {
        after += rates[r] * (force(r, to * rates[r]) - force(r, 0));
      }
      if (after > 0) {
        return from + (to - from) * before / (before - after);
      }
      from = to;
      before = after;
    }
    return from;
  }

  private boolean anyTightensAtOnce(double[] rates) {
    for (int r = 0; r < rates.length; r++) {
      if (limits[r].low() != limits[r].high() && force(r, 0) == 0 && force(r, rates[r]) != 0) {
        return true;
      }
    }
    return false;
  }

  private double nextChange(double[] rates, double from) {
    double next = 1;
    for (int r = 0; r < rates.length; r++) {
      for (int end = 0; end < 2 && limits[r].low() != limits[r].high(); end++) {
        double at =
            -beyond(r, end == 0 ? limits[r].low() : limits[r].high(), 0) / (stiffness * rates[r]);
        next = at > from && at < next ? at : next;
      }
    }
    return next;
  }
}
