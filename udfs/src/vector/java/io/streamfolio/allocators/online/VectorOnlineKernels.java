package io.streamfolio.allocators.online;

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
import static jdk.incubator.vector.VectorOperators.LE;

import io.streamfolio.numerics.Lanes;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link OnlineKernels} across vector lanes, operation for operation, for a full set of lanes. */
final class VectorOnlineKernels extends OnlineKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  // A lane that stays has 0 for both, and so is not moved by them.
  private final double[] tops = new double[L];
  private final double[] shifts = new double[L];

  /** Where the entries are that some lane may keep. After a long step they are few. */
  private int[] candidates = new int[0];

  @Override
  void step(Lanes weights, double[] sizes, Lanes direction) {
    double[] v = weights.array();
    if (candidates.length < weights.length()) {
      candidates = new int[weights.length()];
    }
    for (int k = 0; k < L; k += PAIR) {
      if (move(v, sizes, direction.array(), k)) {
        int count = sift(v, k);
        boolean dropped = true;
        while (dropped) {
          dropped = lowerShifts(v, count, k);
        }
        clip(v, count, k);
      }
    }
  }

  /** Zeroes the entries that every lane drops at its first shift, and counts the others. */
  private int sift(double[] v, int k) {
    DoubleVector lowTop = fromArray(S, tops, k);
    DoubleVector highTop = fromArray(S, tops, k + H);
    DoubleVector lowFloor = fromArray(S, shifts, k).neg();
    DoubleVector highFloor = fromArray(S, shifts, k + H).neg();
    int[] places = candidates;
    int count = 0;
    for (int next = LEAD + k; next != v.length + k; next += L) {
      int at = index(next);
      VectorMask<Double> low = fromArray(S, v, at).sub(lowTop).compare(LE, lowFloor);
      VectorMask<Double> high = fromArray(S, v, at + H).sub(highTop).compare(LE, highFloor);
      if (low.and(high).allTrue()) {
        ZERO.intoArray(v, at);
        ZERO.intoArray(v, at + H);
      } else {
        places[count++] = at;
      }
    }
    return count;
  }

  /** Says whether any lane moved. */
  private boolean move(double[] v, double[] sizes, double[] u, int k) {
    DoubleVector lowSize = fromArray(S, sizes, k);
    DoubleVector highSize = fromArray(S, sizes, k + H);
    if (lowSize.abs().add(highSize.abs()).eq(ZERO).allTrue()) {
      return false;
    }
    for (int next = LEAD + k; next != v.length + k; next += L) {
      int at = index(next);
      DoubleVector low = fromArray(S, v, at).add(lowSize.mul(fromArray(S, u, at)));
      DoubleVector high = fromArray(S, v, at + H).add(highSize.mul(fromArray(S, u, at + H)));
      low.intoArray(v, at);
      high.intoArray(v, at + H);
    }
    for (int own = k; own != k + PAIR; own += STRIDE) {
      findTops(v, sizes, own);
    }
    return true;
  }

  /** Four maxima at a time, as each waits on itself; the last entry stands in for any missing. */
  private void findTops(double[] v, double[] sizes, int k) {
    int last = v.length - L + k;
    DoubleVector top0 = broadcast(S, Double.NEGATIVE_INFINITY);
    DoubleVector top1 = top0;
    DoubleVector top2 = top0;
    DoubleVector top3 = top0;
    for (int at = LEAD + k, end = at + (v.length - LEAD + 3 * L & -4 * L); at != end; at += 4 * L) {
      DoubleVector v0 = fromArray(S, v, at);
      DoubleVector v1 = fromArray(S, v, Math.min(at + L, last));
      DoubleVector v2 = fromArray(S, v, Math.min(at + 2 * L, last));
      DoubleVector v3 = fromArray(S, v, Math.min(at + 3 * L, last));
      top0 = top0.blend(v0, top0.lt(v0));
      top1 = top1.blend(v1, top1.lt(v1));
      top2 = top2.blend(v2, top2.lt(v2));
      top3 = top3.blend(v3, top3.lt(v3));
    }
    top0 = top0.blend(top1, top0.lt(top1));
    top2 = top2.blend(top3, top2.lt(top3));
    VectorMask<Double> stays = fromArray(S, sizes, k).eq(ZERO);
    top0.blend(top2, top0.lt(top2)).blend(ZERO, stays).intoArray(tops, k);
    ONE.blend(ZERO, stays).intoArray(shifts, k);
  }

  /** Says whether any shift fell. A lane that has its shift already finds the same one again. */
  private boolean lowerShifts(double[] v, int count, int k) {
    DoubleVector lowTop = fromArray(S, tops, k);
    DoubleVector highTop = fromArray(S, tops, k + H);
    DoubleVector lowFloor = fromArray(S, shifts, k).neg();
    DoubleVector highFloor = fromArray(S, shifts, k + H).neg();
    DoubleVector lowRest = broadcast(S, 1.0);
    DoubleVector highRest = lowRest;
    DoubleVector lowCount = DoubleVector.zero(S);
    DoubleVector highCount = lowCount;
    int[] places = candidates;
    for (int n = 0; n != count; n++) {
      int at = index(places[n]);
      DoubleVector low = fromArray(S, v, at).sub(lowTop);
      DoubleVector high = fromArray(S, v, at + H).sub(highTop);
      VectorMask<Double> lowDropped = low.compare(LE, lowFloor);
      VectorMask<Double> highDropped = high.compare(LE, highFloor);
      lowRest = lowRest.sub(low.blend(ZERO, lowDropped));
      highRest = highRest.sub(high.blend(ZERO, highDropped));
      lowCount = lowCount.add(ONE.blend(ZERO, lowDropped));
      highCount = highCount.add(ONE.blend(ZERO, highDropped));
    }
    DoubleVector lowShift = fromArray(S, shifts, k);
    DoubleVector highShift = fromArray(S, shifts, k + H);
    DoubleVector low = lowRest.div(lowCount).blend(ZERO, lowShift.eq(ZERO));
    DoubleVector high = highRest.div(highCount).blend(ZERO, highShift.eq(ZERO));
    lowShift.blend(low, low.lt(lowShift)).intoArray(shifts, k);
    highShift.blend(high, high.lt(highShift)).intoArray(shifts, k + H);
    return low.lt(lowShift).or(high.lt(highShift)).anyTrue();
  }

  private void clip(double[] v, int count, int k) {
    DoubleVector lowTop = fromArray(S, tops, k);
    DoubleVector highTop = fromArray(S, tops, k + H);
    DoubleVector lowShift = fromArray(S, shifts, k);
    DoubleVector highShift = fromArray(S, shifts, k + H);
    int[] places = candidates;
    for (int n = 0; n != count; n++) {
      int at = index(places[n]);
      DoubleVector low = fromArray(S, v, at).sub(lowTop).add(lowShift);
      DoubleVector high = fromArray(S, v, at + H).sub(highTop).add(highShift);
      low.blend(ZERO, low.lt(ZERO)).intoArray(v, at);
      high.blend(ZERO, high.lt(ZERO)).intoArray(v, at + H);
    }
  }

  @Override
  void growth(Lanes weights, double[] x, double[] growths, double[] bests) {
    double[] v = weights.array();
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector growth = DoubleVector.zero(S);
      DoubleVector none = broadcast(S, Double.NEGATIVE_INFINITY);
      DoubleVector best = none;
      for (int j = 0, at = LEAD + k; at != v.length + k; j++, at += L) {
        DoubleVector weight = fromArray(S, v, at);
        DoubleVector held = none.blend(broadcast(S, x[j]), ZERO.lt(weight));
        growth = growth.add(weight.mul(1 + x[j]));
        best = best.blend(held, best.lt(held));
      }
      growth.intoArray(growths, k);
      best.intoArray(bests, k);
    }
  }

  @Override
  void exponentiate(Lanes weights, double[] x, double[] rates, double[] bests) {
    double[] v = weights.array();
    double[] c = SERIES;
    DoubleVector least = broadcast(S, UNDERFLOW);
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector rate = fromArray(S, rates, k);
      DoubleVector best = fromArray(S, bests, k);
      for (int j = 0, at = LEAD + k; at != v.length + k; j++, at += L) {
        DoubleVector behind = broadcast(S, x[j]).sub(best);
        DoubleVector y = rate.mul(ZERO.blend(behind, behind.lt(ZERO)));
        y = y.blend(least, y.lt(least));
        DoubleVector rounded = y.mul(LOG2_E).add(ROUNDER);
        DoubleVector n = rounded.sub(ROUNDER);
        DoubleVector r = n.fma(broadcast(S, -LN2_LOW), n.fma(broadcast(S, -LN2_HIGH), y));
        DoubleVector square = r.mul(r);
        DoubleVector odd = broadcast(S, c[0]);
        DoubleVector even = broadcast(S, c[1]);
        for (int term = 2; term < TERMS; term += 2) {
          odd = odd.fma(square, broadcast(S, c[term]));
          even = even.fma(square, broadcast(S, c[term + 1]));
        }
        DoubleVector sum = odd.fma(r, even);
        DoubleVector power =
            rounded
                .reinterpretAsLongs()
                .add((long) Double.MAX_EXPONENT + LIFT)
                .lanewise(VectorOperators.LSHL, 52)
                .reinterpretAsDoubles();
        fromArray(S, v, at).mul(sum.mul(power).mul(LOWER)).intoArray(v, at);
      }
    }
  }

  @Override
  void confidence(
      Lanes shares,
      Lanes direction,
      double[] x,
      double[] centres,
      double[] spreads,
      double[] variances) {
    double[] s = shares.array();
    double[] u = direction.array();
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector centre = fromArray(S, centres, k);
      DoubleVector spread = DoubleVector.zero(S);
      DoubleVector variance = spread;
      for (int j = 0, at = LEAD + k; at != s.length + k; j++, at += L) {
        DoubleVector own = fromArray(S, s, at).div((double) x.length);
        DoubleVector deviation = fromArray(S, u, at).sub(centre);
        DoubleVector relative = broadcast(S, 1 + x[j]);
        DoubleVector step = own.mul(deviation);
        step.intoArray(u, at);
        spread = spread.add(step.mul(deviation));
        variance = variance.add(own.mul(relative).mul(relative));
      }
      spread.intoArray(spreads, k);
      variance.intoArray(variances, k);
    }
  }

  @Override
  void tighten(Lanes shares, double[] x, double[] gains) {
    double[] s = shares.array();
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector gain = fromArray(S, gains, k);
      VectorMask<Double> stays = gain.lt(ZERO);
      DoubleVector sum = DoubleVector.zero(S);
      for (int j = 0, at = LEAD + k; at != s.length + k; j++, at += L) {
        DoubleVector share = fromArray(S, s, at);
        DoubleVector relative = broadcast(S, 1 + x[j]);
        DoubleVector growth = gain.mul(relative).mul(relative).mul(share).div((double) x.length);
        share = share.div(ONE.add(growth)).blend(share, stays);
        share.intoArray(s, at);
        sum = sum.add(share);
      }
      sum = sum.blend(ONE, stays);
      VectorMask<Double> left = ZERO.lt(sum);
      DoubleVector equal = broadcast(S, 1.0 / x.length);
      for (int at = LEAD + k; at != s.length + k; at += L) {
        equal.blend(fromArray(S, s, at).div(sum), left).intoArray(s, at);
      }
    }
  }
}
