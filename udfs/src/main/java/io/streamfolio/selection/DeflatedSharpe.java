package io.streamfolio.selection;

import org.hipparchus.special.Erf;

/** The deflated Sharpe ratio of Bailey and López de Prado. */
final class DeflatedSharpe {
  private static final double EULER_MASCHERONI = 0.5772156649015329;

  private DeflatedSharpe() {}

  /**
   * The best Sharpe ratio per row to expect of N trials without skill: sd·((1 − γ)·Φ⁻¹(1 − 1/N) +
   * γ·Φ⁻¹(1 − 1/(N·e))), where sd is the spread of the trials' Sharpe ratios.
   *
   * <p>Every trial counts towards N. Correlation enters through sd, which it narrows; shrinking N
   * as well would allow for it twice.
   */
  static double luck(Trials trials, int[] counted) {
    int n = counted.length;
    if (n < 2) {
      return n == 1 ? 0 : Double.NaN;
    }
    double mean = 0;
    double spread = 0;
    for (int i = 0; i < n; i++) {
      double sharpe = trials.sharpe(counted[i]);
      double step = sharpe - mean;
      mean += step / (i + 1);
      spread += step * (sharpe - mean);
    }
    return Math.sqrt(spread / (n - 1))
        * ((1 - EULER_MASCHERONI) * upperQuantile(1.0 / n)
            + EULER_MASCHERONI * upperQuantile(1 / (n * Math.E)));
  }

  /** Φ((sharpe − luck) / standardError), all three in the same unit of time. */
  static double probability(double sharpe, double luck, double standardError) {
    double z = (sharpe - luck) / standardError;
    return Double.isNaN(z) ? Double.NaN : Erf.erfc(-z / Math.sqrt(2)) / 2;
  }

  private static double upperQuantile(double tail) {
    return Math.sqrt(2) * Erf.erfcInv(2 * tail);
  }
}
