package io.streamfolio.accounting;

import static io.streamfolio.accounting.Tally.CARRY;
import static io.streamfolio.accounting.Tally.CUBES;
import static io.streamfolio.accounting.Tally.DOWNSIDE;
import static io.streamfolio.accounting.Tally.FALL;
import static io.streamfolio.accounting.Tally.FOURTHS;
import static io.streamfolio.accounting.Tally.GAINS;
import static io.streamfolio.accounting.Tally.GAIN_COUNT;
import static io.streamfolio.accounting.Tally.HURDLE;
import static io.streamfolio.accounting.Tally.KEPT;
import static io.streamfolio.accounting.Tally.LAST_RETURN;
import static io.streamfolio.accounting.Tally.LOSSES;
import static io.streamfolio.accounting.Tally.LOSS_COUNT;
import static io.streamfolio.accounting.Tally.OF_PEAK;
import static io.streamfolio.accounting.Tally.OPEN_TURNOVER;
import static io.streamfolio.accounting.Tally.SHIFT;
import static io.streamfolio.accounting.Tally.SQUARES;
import static io.streamfolio.accounting.Tally.SUM;
import static io.streamfolio.accounting.Tally.TRADES;
import static io.streamfolio.accounting.Tally.TURNOVER;
import static io.streamfolio.accounting.Tally.WEALTH;
import static io.streamfolio.accounting.Tally.WORST_FALL;
import static io.streamfolio.accounting.Tally.WORST_OF_PEAK;
import static io.streamfolio.numerics.Lanes.LEAD;

import java.util.Arrays;

/**
 * Scores one row for portfolios that lie side by side: its arrays are those of {@code Lanes}. The
 * return is v = kept·(1 + h'x + carry) − 1.
 */
class Scorer {
  /** Each lane's Σ|target − held|. */
  void turnover(double[] held, double[] targets, int lanes, double[] turnovers) {
    for (int k = 0; k < lanes; k++) {
      double turnover = 0;
      for (int at = LEAD + k; at < held.length; at += lanes) {
        turnover += Math.abs(targets[at] - held[at]);
      }
      turnovers[k] = turnover;
    }
  }

  /** {@link #drift}, {@link #turnover} and then a trade to the targets, in one pass. */
  void replace(
      double[] held,
      double[] targets,
      int lanes,
      double[] x,
      double[] growths,
      double[] turnovers) {
    for (int k = 0; k < lanes; k++) {
      double shrink = 1 / growths[k];
      double turnover = 0;
      for (int j = 0, at = LEAD + k; j < x.length; j++, at += lanes) {
        turnover += Math.abs(targets[at] - held[at] * (1 + x[j]) * shrink);
        held[at] = targets[at];
      }
      turnovers[k] = turnover;
    }
  }

  /** Sets the interest and fees of the next row, given each lane's fee on short positions. */
  void finance(double[] held, double[] tally, int lanes, double[] fees) {
    for (int k = 0; k < lanes; k++) {
      double invested = 0;
      double shorts = 0;
      for (int at = LEAD + k; at < held.length; at += lanes) {
        invested += held[at];
        shorts -= lower(held[at], 0);
      }
      tally[LEAD + CARRY * lanes + k] =
          (1 - invested) * tally[LEAD + HURDLE * lanes + k] - shorts * fees[k];
    }
  }

  /** Counts the open trades, and hands their turnovers on. The first is left out of the sum. */
  void countTrades(double[] t, int lanes, double[] turnovers) {
    for (int k = LEAD; k < LEAD + lanes; k++) {
      double turnover = t[OPEN_TURNOVER * lanes + k];
      turnovers[k - LEAD] = turnover;
      if (!(turnover < 0)) {
        t[TURNOVER * lanes + k] += t[TRADES * lanes + k] > 0 ? turnover : 0;
        t[TRADES * lanes + k]++;
        t[OPEN_TURNOVER * lanes + k] = -1;
      }
    }
  }

  /** Finds each lane's growth before costs, 1 + h'x + carry. */
  void grow(double[] held, double[] tally, int lanes, double[] x, double[] growths) {
    for (int k = 0; k < lanes; k++) {
      // One sum, in order, so that a column that is never held changes no bit.
      double gross = tally[LEAD + CARRY * lanes + k];
      for (int j = 0; j < x.length; j++) {
        gross += held[LEAD + j * lanes + k] * x[j];
      }
      growths[k] = 1 + gross;
    }
  }

  /** Gives every lane the same growth. */
  void growAlike(double growth, double[] growths) {
    Arrays.fill(growths, growth);
  }

  /** Lets the holdings drift with the row. Those of a lane that it ruins become nonsense. */
  void drift(double[] held, int lanes, double[] x, double[] growths) {
    for (int k = 0; k < lanes; k++) {
      double shrink = 1 / growths[k];
      for (int j = 0; j < x.length; j++) {
        held[LEAD + j * lanes + k] = held[LEAD + j * lanes + k] * (1 + x[j]) * shrink;
      }
    }
  }

  /** Adds the row's returns to the tally, and returns a bit for each lane that it ruins. */
  int score(double[] tally, int lanes, double[] growths, boolean drift, boolean first) {
    int ruined = 0;
    for (int k = 0; k < lanes; k++) {
      double kept = tally[LEAD + KEPT * lanes + k];
      double v = kept * growths[k] - 1;
      if (drift && (kept <= 0 || growths[k] <= 0)) {
        ruined |= 1 << k;
        v = -1;
      }
      if (first) {
        tally[LEAD + SHIFT * lanes + k] = v;
      }
      add(tally, lanes, k, v);
    }
    return ruined;
  }

  private static void add(double[] t, int lanes, int k, double v) {
    t[LEAD + KEPT * lanes + k] = 1;
    t[LEAD + LAST_RETURN * lanes + k] = v;
    double shifted = v - t[LEAD + SHIFT * lanes + k];
    double square = shifted * shifted;
    t[LEAD + SUM * lanes + k] += shifted;
    t[LEAD + SQUARES * lanes + k] += square;
    t[LEAD + CUBES * lanes + k] += square * shifted;
    t[LEAD + FOURTHS * lanes + k] += square * square;
    t[LEAD + GAINS * lanes + k] += v > 0 ? v : 0;
    t[LEAD + GAIN_COUNT * lanes + k] += v > 0 ? 1 : 0;
    t[LEAD + LOSSES * lanes + k] += v < 0 ? v : 0;
    t[LEAD + LOSS_COUNT * lanes + k] += v < 0 ? 1 : 0;
    double shortfall = lower(v - t[LEAD + HURDLE * lanes + k], 0);
    t[LEAD + DOWNSIDE * lanes + k] += shortfall * shortfall;
    double fall = lower(t[LEAD + FALL * lanes + k] + v, 0);
    t[LEAD + FALL * lanes + k] = fall;
    t[LEAD + WORST_FALL * lanes + k] = lower(fall, t[LEAD + WORST_FALL * lanes + k]);
    double factor = 1 + v < 0 ? 0 : 1 + v;
    t[LEAD + WEALTH * lanes + k] *= factor;
    double ofPeak = lower(t[LEAD + OF_PEAK * lanes + k] * factor, 1);
    t[LEAD + OF_PEAK * lanes + k] = ofPeak;
    t[LEAD + WORST_OF_PEAK * lanes + k] = lower(ofPeak, t[LEAD + WORST_OF_PEAK * lanes + k]);
  }

  /** The minimum as one comparison, which a vector unit does in one step; Math.min takes five. */
  private static double lower(double a, double b) {
    return a < b ? a : b;
  }
}
