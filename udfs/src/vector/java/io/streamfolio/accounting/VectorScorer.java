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
import static io.streamfolio.numerics.LaneSpecies.H;
import static io.streamfolio.numerics.LaneSpecies.HALF;
import static io.streamfolio.numerics.LaneSpecies.L;
import static io.streamfolio.numerics.LaneSpecies.ONE;
import static io.streamfolio.numerics.LaneSpecies.SPECIES;
import static io.streamfolio.numerics.LaneSpecies.STRIDE;
import static io.streamfolio.numerics.LaneSpecies.ZERO;
import static io.streamfolio.numerics.LaneSpecies.index;
import static io.streamfolio.numerics.Lanes.LEAD;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link Scorer} across vector lanes, operation for operation, for a full set of lanes. */
final class VectorScorer extends Scorer {
  private static final VectorSpecies<Double> S = SPECIES;

  @Override
  void turnover(double[] held, double[] targets, int lanes, double[] turnovers) {
    for (int k = 0; k < L; k += 2 * H) {
      DoubleVector low = DoubleVector.zero(HALF);
      DoubleVector high = low;
      for (int next = LEAD + k; next != held.length + k; next += L) {
        int at = index(next);
        low = low.add(fromArray(HALF, targets, at).sub(fromArray(HALF, held, at)).abs());
        high = high.add(fromArray(HALF, targets, at + H).sub(fromArray(HALF, held, at + H)).abs());
      }
      low.intoArray(turnovers, k);
      high.intoArray(turnovers, k + H);
    }
  }

  @Override
  void finance(double[] held, double[] t, int lanes, double[] fees) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector invested = DoubleVector.zero(S);
      DoubleVector shorts = invested;
      for (int at = LEAD + k; at != held.length + k; at += L) {
        DoubleVector weight = fromArray(S, held, at);
        invested = invested.add(weight);
        shorts = shorts.sub(ZERO.blend(weight, weight.lt(ZERO)));
      }
      ONE.sub(invested)
          .mul(fromArray(S, t, LEAD + HURDLE * L + k))
          .sub(shorts.mul(fromArray(S, fees, k)))
          .intoArray(t, LEAD + CARRY * L + k);
    }
  }

  @Override
  void countTrades(double[] t, int lanes, double[] turnovers) {
    for (int k = LEAD; k < LEAD + L; k += STRIDE) {
      DoubleVector turnover = fromArray(S, t, OPEN_TURNOVER * L + k);
      DoubleVector trades = fromArray(S, t, TRADES * L + k);
      turnover.intoArray(turnovers, k - LEAD);
      VectorMask<Double> none = turnover.lt(ZERO);
      DoubleVector counted = ZERO.blend(turnover, ZERO.lt(trades)).blend(ZERO, none);
      fromArray(S, t, TURNOVER * L + k).add(counted).intoArray(t, TURNOVER * L + k);
      trades.add(ONE.blend(ZERO, none)).intoArray(t, TRADES * L + k);
      ONE.neg().intoArray(t, OPEN_TURNOVER * L + k);
    }
  }

  @Override
  void grow(double[] held, double[] t, int lanes, double[] x, double[] growths) {
    for (int k = 0; k < L; k += 2 * H) {
      DoubleVector low = fromArray(HALF, t, LEAD + CARRY * L + k);
      DoubleVector high = fromArray(HALF, t, LEAD + CARRY * L + k + H);
      for (int j = 0, next = LEAD + k; next != held.length + k; j++, next += L) {
        int at = index(next);
        DoubleVector value = broadcast(HALF, x[j]);
        low = low.add(fromArray(HALF, held, at).mul(value));
        high = high.add(fromArray(HALF, held, at + H).mul(value));
      }
      low.add(1.0).intoArray(growths, k);
      high.add(1.0).intoArray(growths, k + H);
    }
  }

  @Override
  void drift(double[] held, int lanes, double[] x, double[] growths) {
    DoubleVector one = broadcast(HALF, 1.0);
    for (int k = 0; k < L; k += 2 * H) {
      DoubleVector low = one.div(fromArray(HALF, growths, k));
      DoubleVector high = one.div(fromArray(HALF, growths, k + H));
      for (int j = 0, next = LEAD + k; next != held.length + k; j++, next += L) {
        int at = index(next);
        DoubleVector relative = one.add(broadcast(HALF, x[j]));
        fromArray(HALF, held, at).mul(relative).mul(low).intoArray(held, at);
        fromArray(HALF, held, at + H).mul(relative).mul(high).intoArray(held, at + H);
      }
    }
  }

  @Override
  int score(double[] tally, int lanes, double[] growths, boolean drift, boolean first) {
    if (first || (drift && anyRuined(tally, growths))) {
      return super.score(tally, lanes, growths, drift, first);
    }
    addMoments(tally, growths);
    addSides(tally);
    addPath(tally);
    return 0;
  }

  private static boolean anyRuined(double[] t, double[] growths) {
    boolean ruined = false;
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector kept = fromArray(S, t, LEAD + KEPT * L + k);
      DoubleVector least = kept.blend(fromArray(S, growths, k), ZERO.lt(kept));
      ruined |= !ZERO.lt(least).allTrue();
    }
    return ruined;
  }

  private static void addMoments(double[] t, double[] growths) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector v = fromArray(S, t, LEAD + KEPT * L + k).mul(fromArray(S, growths, k)).sub(ONE);
      ONE.intoArray(t, LEAD + KEPT * L + k);
      v.intoArray(t, LEAD + LAST_RETURN * L + k);
      DoubleVector shifted = v.sub(fromArray(S, t, LEAD + SHIFT * L + k));
      DoubleVector square = shifted.mul(shifted);
      fromArray(S, t, LEAD + SUM * L + k).add(shifted).intoArray(t, LEAD + SUM * L + k);
      fromArray(S, t, LEAD + SQUARES * L + k).add(square).intoArray(t, LEAD + SQUARES * L + k);
      fromArray(S, t, LEAD + CUBES * L + k)
          .add(square.mul(shifted))
          .intoArray(t, LEAD + CUBES * L + k);
      fromArray(S, t, LEAD + FOURTHS * L + k)
          .add(square.mul(square))
          .intoArray(t, LEAD + FOURTHS * L + k);
    }
  }

  private static void addSides(double[] t) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector v = fromArray(S, t, LEAD + LAST_RETURN * L + k);
      VectorMask<Double> up = v.compare(VectorOperators.GT, ZERO);
      VectorMask<Double> down = v.lt(ZERO);
      fromArray(S, t, LEAD + GAINS * L + k)
          .add(ZERO.blend(v, up))
          .intoArray(t, LEAD + GAINS * L + k);
      fromArray(S, t, LEAD + GAIN_COUNT * L + k)
          .add(ZERO.blend(ONE, up))
          .intoArray(t, LEAD + GAIN_COUNT * L + k);
      fromArray(S, t, LEAD + LOSSES * L + k)
          .add(ZERO.blend(v, down))
          .intoArray(t, LEAD + LOSSES * L + k);
      fromArray(S, t, LEAD + LOSS_COUNT * L + k)
          .add(ZERO.blend(ONE, down))
          .intoArray(t, LEAD + LOSS_COUNT * L + k);
      DoubleVector excess = v.sub(fromArray(S, t, LEAD + HURDLE * L + k));
      DoubleVector shortfall = ZERO.blend(excess, excess.lt(ZERO));
      fromArray(S, t, LEAD + DOWNSIDE * L + k)
          .add(shortfall.mul(shortfall))
          .intoArray(t, LEAD + DOWNSIDE * L + k);
    }
  }

  private static void addPath(double[] t) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector v = fromArray(S, t, LEAD + LAST_RETURN * L + k);
      DoubleVector fall = fromArray(S, t, LEAD + FALL * L + k).add(v);
      fall = ZERO.blend(fall, fall.lt(ZERO));
      fall.intoArray(t, LEAD + FALL * L + k);
      DoubleVector worst = fromArray(S, t, LEAD + WORST_FALL * L + k);
      worst.blend(fall, fall.lt(worst)).intoArray(t, LEAD + WORST_FALL * L + k);
      DoubleVector factor = ONE.add(v);
      factor = factor.blend(ZERO, factor.lt(ZERO));
      fromArray(S, t, LEAD + WEALTH * L + k).mul(factor).intoArray(t, LEAD + WEALTH * L + k);
      DoubleVector ofPeak = fromArray(S, t, LEAD + OF_PEAK * L + k).mul(factor);
      ofPeak = ONE.blend(ofPeak, ofPeak.lt(ONE));
      ofPeak.intoArray(t, LEAD + OF_PEAK * L + k);
      DoubleVector lowest = fromArray(S, t, LEAD + WORST_OF_PEAK * L + k);
      lowest.blend(ofPeak, ofPeak.lt(lowest)).intoArray(t, LEAD + WORST_OF_PEAK * L + k);
    }
  }
}
