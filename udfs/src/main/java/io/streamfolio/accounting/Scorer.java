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
import static io.streamfolio.accounting.Tally.SHIFT;
import static io.streamfolio.accounting.Tally.SQUARES;
import static io.streamfolio.accounting.Tally.SUM;
import static io.streamfolio.accounting.Tally.WEALTH;
import static io.streamfolio.accounting.Tally.WORST_FALL;
import static io.streamfolio.accounting.Tally.WORST_OF_PEAK;

/**
 * Scores one row for portfolios that lie side by side: item i of lane k is at i·lanes + k. The
 * return is v = kept·(1 + h'x + carry) − 1.
 */
class Scorer {
  /** Returns a bit for each lane that this row ruins. */
  int score(double[] held, double[] tally, int lanes, double[] x, boolean drift, boolean first) {
    int ruined = 0;
    for (int k = 0; k < lanes; k++) {
      double gross = tally[CARRY * lanes + k];
      for (int j = 0; j < x.length; j++) {
        gross += held[j * lanes + k] * x[j];
      }
      double growth = 1 + gross;
      double kept = tally[KEPT * lanes + k];
      double v = kept * growth - 1;
      if (drift && (kept <= 0 || growth <= 0)) {
        ruined |= 1 << k;
        v = -1;
      } else if (drift) {
        double shrink = 1 / growth;
        for (int j = 0; j < x.length; j++) {
          held[j * lanes + k] = held[j * lanes + k] * (1 + x[j]) * shrink;
        }
      }
      if (first) {
        tally[SHIFT * lanes + k] = v;
      }
      add(tally, lanes, k, v);
    }
    return ruined;
  }

  private static void add(double[] t, int lanes, int k, double v) {
    t[KEPT * lanes + k] = 1;
    t[LAST_RETURN * lanes + k] = v;
    double shifted = v - t[SHIFT * lanes + k];
    double square = shifted * shifted;
    t[SUM * lanes + k] += shifted;
    t[SQUARES * lanes + k] += square;
    t[CUBES * lanes + k] += square * shifted;
    t[FOURTHS * lanes + k] += square * square;
    t[GAINS * lanes + k] += v > 0 ? v : 0;
    t[GAIN_COUNT * lanes + k] += v > 0 ? 1 : 0;
    t[LOSSES * lanes + k] += v < 0 ? v : 0;
    t[LOSS_COUNT * lanes + k] += v < 0 ? 1 : 0;
    double shortfall = lower(v - t[HURDLE * lanes + k], 0);
    t[DOWNSIDE * lanes + k] += shortfall * shortfall;
    double fall = lower(t[FALL * lanes + k] + v, 0);
    t[FALL * lanes + k] = fall;
    t[WORST_FALL * lanes + k] = lower(fall, t[WORST_FALL * lanes + k]);
    double factor = 1 + v < 0 ? 0 : 1 + v;
    t[WEALTH * lanes + k] *= factor;
    double ofPeak = lower(t[OF_PEAK * lanes + k] * factor, 1);
    t[OF_PEAK * lanes + k] = ofPeak;
    t[WORST_OF_PEAK * lanes + k] = lower(ofPeak, t[WORST_OF_PEAK * lanes + k]);
  }

  /** The minimum as one comparison, which a vector unit does in one step; Math.min takes five. */
  private static double lower(double a, double b) {
    return a < b ? a : b;
  }
}
