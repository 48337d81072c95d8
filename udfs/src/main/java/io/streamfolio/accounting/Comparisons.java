package io.streamfolio.accounting;

import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simplex;

/**
 * The sums of a {@link Tally} that compare returns with a varying cash rate, and with a benchmark.
 */
final class Comparisons {

  // Of the return above cash, on the rows that have a rate of their own.
  static final int CASH_ROWS = Tally.COMPARISONS;
  static final int EXCESS = CASH_ROWS + 1;
  static final int EXCESS_SQUARES = CASH_ROWS + 2;

  // Of the return above the benchmark's, and of that above cash, on the rows that have one.
  private static final int ROWS = CASH_ROWS + 3;
  private static final int ACTIVE = CASH_ROWS + 4;
  private static final int ACTIVE_SQUARES = CASH_ROWS + 5;
  private static final int BENCHMARK = CASH_ROWS + 6;
  private static final int BENCHMARK_SQUARES = CASH_ROWS + 7;
  private static final int PRODUCTS = CASH_ROWS + 8;

  private Comparisons() {}

  /** Adds the row that a lane has just scored. */
  static void add(Lanes tally, int lane, Backdrop backdrop) {
    double value = tally.get(Tally.LAST_RETURN, lane);
    double cash = tally.get(Tally.HURDLE, lane);
    if (!Double.isNaN(backdrop.cash())) {
      add(tally, lane, CASH_ROWS, 1, value - cash, (value - cash) * (value - cash));
    }
    if (!Double.isNaN(backdrop.benchmark())) {
      double active = value - backdrop.benchmark();
      double benchmark = backdrop.benchmark() - cash;
      add(
          tally,
          lane,
          ROWS,
          1,
          active,
          active * active,
          benchmark,
          benchmark * benchmark,
          active * benchmark);
    }
  }

  private static void add(Lanes tally, int lane, int first, double... terms) {
    for (int i = 0; i < terms.length; i++) {
      tally.set(first + i, lane, tally.get(first + i, lane) + terms[i]);
    }
  }

  /** The standard deviation of the return above a varying cash rate. */
  static double excessDeviation(double[] tally) {
    return Math.sqrt(variance(tally[CASH_ROWS], tally[EXCESS], tally[EXCESS_SQUARES]));
  }

  /** The sums are not centred, so a steady series leaves their rounding. */
  private static double variance(double n, double sum, double squares) {
    double spread = squares - sum * sum / n;
    return (spread < 1e-13 * squares || spread < n * Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT
            ? 0
            : spread)
        / (n - 1);
  }

  static double figure(Metrics.Extra figure, double[] tally, double year) {
    double n = tally[ROWS];
    double active = tally[ACTIVE] / n;
    double trackingError =
        n < 2 ? Double.NaN : Math.sqrt(year * variance(n, tally[ACTIVE], tally[ACTIVE_SQUARES]));
    double betaAboveOne =
        (tally[PRODUCTS] - active * tally[BENCHMARK])
            / (n - 1)
            / variance(n, tally[BENCHMARK], tally[BENCHMARK_SQUARES]);
    return switch (figure) {
      case ALPHA -> year * (active - betaAboveOne * tally[BENCHMARK] / n);
      case BETA -> 1 + betaAboveOne;
      case TRACKING_ERROR -> trackingError;
      case INFORMATION_RATIO -> year * active / trackingError;
      case BREACHES -> tally[Tally.BREACHES];
    };
  }
}
