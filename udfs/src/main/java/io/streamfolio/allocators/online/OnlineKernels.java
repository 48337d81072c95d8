package io.streamfolio.allocators.online;

import static io.streamfolio.numerics.Lanes.LEAD;
import static java.lang.Math.fma;

import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simd;

/** The loops of the online allocators, over each lane of their weights. */
class OnlineKernels {
  /** exp is zero below this. */
  static final double UNDERFLOW = -746;

  /** Adding this rounds to a whole number, which is then in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  static final double LOG2_E = 1.4426950408889634;
  static final double LN2_HIGH = 0x1.62e42feep-1;
  static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** 2^n is built as 2^(n + LIFT)·2^−LIFT, as it may be subnormal. */
  static final int LIFT = 64;

  static final double LOWER = 0x1p-64;

  /** So many terms of the series are exact to rounding within ±ln 2/2. */
  static final int TERMS = 14;

  /** 1/n!, from the last term down. */
  static final double[] SERIES = new double[TERMS];

  static {
    double factorial = 1;
    for (int n = 0; n < SERIES.length; n++) {
      factorial *= Math.max(1, n);
      SERIES[SERIES.length - 1 - n] = 1 / factorial;
    }
  }

  static OnlineKernels of(Lanes weights) {
    return weights.width() == 1
        ? new OnlineKernels()
        : Simd.choose(OnlineKernels.class, OnlineKernels::new);
  }

  /**
   * Adds size·direction to the weights, and goes back to the nearest point of the simplex. A lane
   * whose size is 0 stays as it is, if its direction is finite.
   *
   * <p>This is Michelot's method: find the shift that makes the entries sum to one, drop those that
   * it leaves negative, and repeat. Measuring from the largest entry keeps the result accurate when
   * the entries dwarf their sum, and shows at once that no shift is above 1.
   */
  void step(Lanes weights, double[] sizes, Lanes direction) {
    double[] v = weights.array();
    double[] u = direction.array();
    int w = weights.width();
    for (int k = 0; k < w; k++) {
      if (sizes[k] == 0) {
        continue;
      }
      double top = Double.NEGATIVE_INFINITY;
      for (int at = LEAD + k; at < v.length; at += w) {
        v[at] += sizes[k] * u[at];
        top = top < v[at] ? v[at] : top;
      }
      double shift = 1;
      for (double former = 2; shift < former; ) {
        double rest = 1;
        double count = 0;
        for (int at = LEAD + k; at < v.length; at += w) {
          boolean dropped = v[at] - top <= -shift;
          rest -= dropped ? 0 : v[at] - top;
          count += dropped ? 0 : 1;
        }
        former = shift;
        shift = rest / count < shift ? rest / count : shift;
      }
      for (int at = LEAD + k; at < v.length; at += w) {
        double moved = v[at] - top + shift;
        v[at] = moved < 0 ? 0 : moved;
      }
    }
  }

  /** Each lane's w'(1 + x), and the best x among the instruments that it holds. */
  void growth(Lanes weights, double[] x, double[] growths, double[] bests) {
    for (int k = 0; k < weights.width(); k++) {
      double growth = 0;
      double best = Double.NEGATIVE_INFINITY;
      for (int j = 0; j < x.length; j++) {
        growth += weights.get(j, k) * (1 + x[j]);
        best = 0 < weights.get(j, k) && best < x[j] ? x[j] : best;
      }
      growths[k] = growth;
      bests[k] = best;
    }
  }

  /** Multiplies w_j by exp(rate·min(x_j − best, 0)). */
  void exponentiate(Lanes weights, double[] x, double[] rates, double[] bests) {
    for (int k = 0; k < weights.width(); k++) {
      for (int j = 0; j < x.length; j++) {
        double behind = x[j] - bests[k];
        weights.set(j, k, weights.get(j, k) * exp(rates[k] * (behind < 0 ? behind : 0)));
      }
    }
  }

  /** exp(y) for y ≤ 0, in steps that a vector unit can take too, as StrictMath's cannot be. */
  static double exp(double power) {
    double y = power < UNDERFLOW ? UNDERFLOW : power;
    double rounded = y * LOG2_E + ROUNDER;
    double n = rounded - ROUNDER;
    double r = fma(n, -LN2_LOW, fma(n, -LN2_HIGH, y));
    // The odd and the even terms apart, so that neither waits long on itself.
    double odd = SERIES[0];
    double even = SERIES[1];
    for (int term = 2; term < TERMS; term += 2) {
      odd = fma(odd, r * r, SERIES[term]);
      even = fma(even, r * r, SERIES[term + 1]);
    }
    double sum = fma(odd, r, even);
    long bits = (Double.doubleToRawLongBits(rounded) + Double.MAX_EXPONENT + LIFT) << 52;
    return sum * Double.longBitsToDouble(bits) * LOWER;
  }

  /**
   * For CWMR, with Σ = shares/d and a = 1 + x: turns a − mean(a) into the direction Σ(a − ā), and
   * finds (a − ā)'Σ(a − ā) and a'Σa. Each lane's ā is in {@code centres}.
   */
  void confidence(
      Lanes shares,
      Lanes direction,
      double[] x,
      double[] centres,
      double[] spreads,
      double[] variances) {
    for (int k = 0; k < shares.width(); k++) {
      double spread = 0;
      double variance = 0;
      for (int j = 0; j < x.length; j++) {
        double own = shares.get(j, k) / x.length;
        double deviation = direction.get(j, k) - centres[k];
        direction.set(j, k, own * deviation);
        spread += own * deviation * deviation;
        variance += own * (1 + x[j]) * (1 + x[j]);
      }
      spreads[k] = spread;
      variances[k] = variance;
    }
  }

  /** For CWMR: Σ⁻¹ ← Σ⁻¹ + gain·diag(a)², scaled back to its trace. A gain below 0 is none. */
  void tighten(Lanes shares, double[] x, double[] gains) {
    for (int k = 0; k < shares.width(); k++) {
      if (gains[k] < 0) {
        continue;
      }
      double sum = 0;
      for (int j = 0; j < x.length; j++) {
        double share = shares.get(j, k);
        shares.set(j, k, share / (1 + gains[k] * (1 + x[j]) * (1 + x[j]) * share / x.length));
        sum += shares.get(j, k);
      }
      for (int j = 0; j < x.length; j++) {
        shares.set(j, k, 0 < sum ? shares.get(j, k) / sum : 1.0 / x.length);
      }
    }
  }
}
