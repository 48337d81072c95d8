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
import static io.streamfolio.numerics.LaneSpecies.L;
import static io.streamfolio.numerics.LaneSpecies.ONE;
import static io.streamfolio.numerics.LaneSpecies.PAIR;
import static io.streamfolio.numerics.LaneSpecies.SPECIES;
import static io.streamfolio.numerics.LaneSpecies.STRIDE;
import static io.streamfolio.numerics.LaneSpecies.ZERO;
import static io.streamfolio.numerics.LaneSpecies.index;
import static io.streamfolio.numerics.Lanes.LEAD;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** {@link Scorer} across vector lanes, operation for operation, for a full set of lanes. */
final class VectorScorer extends Scorer {
  private static final VectorSpecies<Double> S = SPECIES;

  @Override
  void turnover(double[] held, double[] targets, int lanes, double[] turnovers) {
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector low = DoubleVector.zero(S);
      DoubleVector high = low;
      for (int next = LEAD + k; next != held.length + k; next += L) {
        int at = index(next);
        low = low.add(fromArray(S, targets, at).sub(fromArray(S, held, at)).abs());
        high = high.add(fromArray(S, targets, at + H).sub(fromArray(S, held, at + H)).abs());
      }
      low.intoArray(turnovers, k);
      high.intoArray(turnovers, k + H);
    }
  }

  @Override
  void replace(
      double[] held,
      double[] targets,
      int lanes,
      double[] x,
      double[] growths,
      double[] turnovers) {
    DoubleVector one = broadcast(S, 1.0);
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector lowShrink = one.div(fromArray(S, growths, k));
      DoubleVector highShrink = one.div(fromArray(S, growths, k + H));
      DoubleVector lowSum = DoubleVector.zero(S);
      DoubleVector highSum = lowSum;
      for (int j = 0; j != x.length; j++) {
        int at = index(LEAD + j * L + k);
        DoubleVector relative = one.add(broadcast(S, x[j]));
        DoubleVector low = fromArray(S, targets, at);
        DoubleVector high = fromArray(S, targets, at + H);
        lowSum = lowSum.add(low.sub(fromArray(S, held, at).mul(relative).mul(lowShrink)).abs());
        highSum =
            highSum.add(high.sub(fromArray(S, held, at + H).mul(relative).mul(highShrink)).abs());
        low.intoArray(held, at);
        high.intoArray(held, at + H);
      }
      lowSum.intoArray(turnovers, k);
      highSum.intoArray(turnovers, k + H);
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
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector low = fromArray(S, t, LEAD + CARRY * L + k);
      DoubleVector high = fromArray(S, t, LEAD + CARRY * L + k + H);
      for (int j = 0; j != x.length; j++) {
        int at = index(LEAD + j * L + k);
        DoubleVector earned = broadcast(S, x[j]);
        low = low.add(fromArray(S, held, at).mul(earned));
        high = high.add(fromArray(S, held, at + H).mul(earned));
      }
      low.add(1.0).intoArray(growths, k);
      high.add(1.0).intoArray(growths, k + H);
    }
  }

  @Override
  void growAlike(double growth, double[] growths) {
    for (int k = 0; k < L; k += STRIDE) {
      broadcast(S, growth).intoArray(growths, k);
    }
  }

  @Override
  void drift(double[] held, int lanes, double[] x, double[] growths) {
    DoubleVector one = broadcast(S, 1.0);
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector low = one.div(fromArray(S, growths, k));
      DoubleVector high = one.div(fromArray(S, growths, k + H));
      for (int j = 0, next = LEAD + k; next != held.length + k; j++, next += L) {
        int at = index(next);
        DoubleVector relative = one.add(broadcast(S, x[j]));
        DoubleVector highHeld = fromArray(S, held, at + H);
        fromArray(S, held, at).mul(relative).mul(low).intoArray(held, at);
        highHeld.mul(relative).mul(high).intoArray(held, at + H);
      }
    }
  }

  @Override
  int score(double[] tally, int lanes, double[] growths, boolean drift, boolean first) {
    if (first || (drift && anyRuined(tally, growths))) {
      return super.score(tally, lanes, growths, drift, first);
    }
    addSums(tally, growths);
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

  private static void addSums(double[] t, double[] growths) {
    for (int k = 0; k < L; k += STRIDE) {
      int at = index(LEAD + k);
      DoubleVector v = fromArray(S, t, KEPT * L + at).mul(fromArray(S, growths, k)).sub(ONE);
      ONE.intoArray(t, KEPT * L + at);
      v.intoArray(t, LAST_RETURN * L + at);

      DoubleVector shifted = v.sub(fromArray(S, t, SHIFT * L + at));
      DoubleVector square = shifted.mul(shifted);
      fromArray(S, t, SUM * L + at).add(shifted).intoArray(t, SUM * L + at);
      fromArray(S, t, SQUARES * L + at).add(square).intoArray(t, SQUARES * L + at);
      fromArray(S, t, CUBES * L + at).add(square.mul(shifted)).intoArray(t, CUBES * L + at);
      fromArray(S, t, FOURTHS * L + at).add(square.mul(square)).intoArray(t, FOURTHS * L + at);

      VectorMask<Double> up = ZERO.lt(v);
      VectorMask<Double> down = v.lt(ZERO);
      fromArray(S, t, GAINS * L + at).add(ZERO.blend(v, up)).intoArray(t, GAINS * L + at);
      fromArray(S, t, GAIN_COUNT * L + at)
          .add(ZERO.blend(ONE, up))
          .intoArray(t, GAIN_COUNT * L + at);
      fromArray(S, t, LOSSES * L + at).add(ZERO.blend(v, down)).intoArray(t, LOSSES * L + at);
      fromArray(S, t, LOSS_COUNT * L + at)
          .add(ZERO.blend(ONE, down))
          .intoArray(t, LOSS_COUNT * L + at);
    }
  }

  private static void addPath(double[] t) {
    for (int k = 0; k < L; k += STRIDE) {
      int at = index(LEAD + k);
      DoubleVector v = fromArray(S, t, LAST_RETURN * L + at);
      DoubleVector excess = v.sub(fromArray(S, t, HURDLE * L + at));
      DoubleVector shortfall = ZERO.blend(excess, excess.lt(ZERO));
      fromArray(S, t, DOWNSIDE * L + at)
          .add(shortfall.mul(shortfall))
          .intoArray(t, DOWNSIDE * L + at);

      DoubleVector fall = fromArray(S, t, FALL * L + at).add(v);
      fall = ZERO.blend(fall, fall.lt(ZERO));
      fall.intoArray(t, FALL * L + at);
      DoubleVector worst = fromArray(S, t, WORST_FALL * L + at);
      worst.blend(fall, fall.lt(worst)).intoArray(t, WORST_FALL * L + at);

      DoubleVector factor = ONE.add(v);
      factor = factor.blend(ZERO, factor.lt(ZERO));
      fromArray(S, t, WEALTH * L + at).mul(factor).intoArray(t, WEALTH * L + at);
      DoubleVector ofPeak = fromArray(S, t, OF_PEAK * L + at).mul(factor);
      ofPeak = ONE.blend(ofPeak, ofPeak.lt(ONE));
      ofPeak.intoArray(t, OF_PEAK * L + at);
      DoubleVector lowest = fromArray(S, t, WORST_OF_PEAK * L + at);
      lowest.blend(ofPeak, ofPeak.lt(lowest)).intoArray(t, WORST_OF_PEAK * L + at);
    }
  }
}
