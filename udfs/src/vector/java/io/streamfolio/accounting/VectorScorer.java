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
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link Scorer} across vector lanes, operation for operation, for a full set of lanes. */
final class VectorScorer extends Scorer {
  private static final int L = Ledger.LANES;
  private static final VectorSpecies<Double> S =
      DoubleVector.SPECIES_PREFERRED.length() > L
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = S.length();
  private static final DoubleVector ZERO = DoubleVector.zero(S);
  private static final DoubleVector ONE = DoubleVector.broadcast(S, 1.0);

  private final double[] growths = new double[L];

  @Override
  int score(double[] held, double[] tally, int lanes, double[] x, boolean drift, boolean first) {
    for (int k = 0; k < L; k += WIDTH) {
      grow(held, tally, x, k);
    }
    if (first || (drift && anyRuined(tally))) {
      return super.score(held, tally, lanes, x, drift, first);
    }
    for (int k = 0; k < L; k += WIDTH) {
      if (drift) {
        drift(held, x, k);
      }
      addMoments(tally, k);
      addSides(tally, k);
      addPath(tally, k);
    }
    return 0;
  }

  private void grow(double[] held, double[] t, double[] x, int k) {
    DoubleVector gross = fromArray(S, t, CARRY * L + k);
    for (int j = 0; j < x.length; j++) {
      gross = gross.add(fromArray(S, held, j * L + k).mul(x[j]));
    }
    gross.add(ONE).intoArray(growths, k);
  }

  private boolean anyRuined(double[] t) {
    boolean any = false;
    for (int k = 0; k < L; k++) {
      any |= growths[k] <= 0 || t[KEPT * L + k] <= 0;
    }
    return any;
  }

  private void drift(double[] held, double[] x, int k) {
    DoubleVector shrink = ONE.div(fromArray(S, growths, k));
    for (int j = 0; j < x.length; j++) {
      fromArray(S, held, j * L + k).mul(1 + x[j]).mul(shrink).intoArray(held, j * L + k);
    }
  }

  private void addMoments(double[] t, int k) {
    DoubleVector v = fromArray(S, t, KEPT * L + k).mul(fromArray(S, growths, k)).sub(ONE);
    ONE.intoArray(t, KEPT * L + k);
    v.intoArray(t, LAST_RETURN * L + k);
    DoubleVector shifted = v.sub(fromArray(S, t, SHIFT * L + k));
    DoubleVector square = shifted.mul(shifted);
    fromArray(S, t, SUM * L + k).add(shifted).intoArray(t, SUM * L + k);
    fromArray(S, t, SQUARES * L + k).add(square).intoArray(t, SQUARES * L + k);
    fromArray(S, t, CUBES * L + k).add(square.mul(shifted)).intoArray(t, CUBES * L + k);
    fromArray(S, t, FOURTHS * L + k).add(square.mul(square)).intoArray(t, FOURTHS * L + k);
  }

  private static void addSides(double[] t, int k) {
    DoubleVector v = fromArray(S, t, LAST_RETURN * L + k);
    VectorMask<Double> up = v.compare(VectorOperators.GT, ZERO);
    VectorMask<Double> down = v.lt(ZERO);
    fromArray(S, t, GAINS * L + k).add(ZERO.blend(v, up)).intoArray(t, GAINS * L + k);
    fromArray(S, t, GAIN_COUNT * L + k).add(ZERO.blend(ONE, up)).intoArray(t, GAIN_COUNT * L + k);
    fromArray(S, t, LOSSES * L + k).add(ZERO.blend(v, down)).intoArray(t, LOSSES * L + k);
    fromArray(S, t, LOSS_COUNT * L + k).add(ZERO.blend(ONE, down)).intoArray(t, LOSS_COUNT * L + k);
    DoubleVector excess = v.sub(fromArray(S, t, HURDLE * L + k));
    DoubleVector shortfall = ZERO.blend(excess, excess.lt(ZERO));
    fromArray(S, t, DOWNSIDE * L + k).add(shortfall.mul(shortfall)).intoArray(t, DOWNSIDE * L + k);
  }

  private static void addPath(double[] t, int k) {
    DoubleVector v = fromArray(S, t, LAST_RETURN * L + k);
    DoubleVector fall = fromArray(S, t, FALL * L + k).add(v);
    fall = ZERO.blend(fall, fall.lt(ZERO));
    fall.intoArray(t, FALL * L + k);
    DoubleVector worst = fromArray(S, t, WORST_FALL * L + k);
    worst.blend(fall, fall.lt(worst)).intoArray(t, WORST_FALL * L + k);
    DoubleVector factor = ONE.add(v);
    factor = factor.blend(ZERO, factor.lt(ZERO));
    fromArray(S, t, WEALTH * L + k).mul(factor).intoArray(t, WEALTH * L + k);
    DoubleVector ofPeak = fromArray(S, t, OF_PEAK * L + k).mul(factor);
    ofPeak = ONE.blend(ofPeak, ofPeak.lt(ONE));
    ofPeak.intoArray(t, OF_PEAK * L + k);
    DoubleVector lowest = fromArray(S, t, WORST_OF_PEAK * L + k);
    lowest.blend(ofPeak, ofPeak.lt(lowest)).intoArray(t, WORST_OF_PEAK * L + k);
  }
}
