package io.streamfolio.allocators.online;

import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.Vectors.L;
import static io.streamfolio.numerics.Vectors.ONE;
import static io.streamfolio.numerics.Vectors.SPECIES;
import static io.streamfolio.numerics.Vectors.STRIDE;
import static io.streamfolio.numerics.Vectors.ZERO;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.streamfolio.numerics.Lanes;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link OnlineKernels} across vector lanes, operation for operation, for a full set of lanes. */
final class VectorOnlineKernels extends OnlineKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  private final double[] tops = new double[L];
  private final double[] shifts = new double[L];

  @Override
  void step(Lanes weights, double[] sizes, Lanes direction) {
    double[] v = weights.array();
    for (int k = 0; k < L; k += STRIDE) {
      if (!fromArray(S, sizes, k).eq(ZERO).allTrue()) {
        move(v, sizes, direction.array(), k);
        boolean dropped = true;
        while (dropped) {
          dropped = lowerShift(v, sizes, k);
        }
        clip(v, sizes, k);
      }
    }
  }

  private void move(double[] v, double[] sizes, double[] u, int k) {
    DoubleVector size = fromArray(S, sizes, k);
    VectorMask<Double> stays = size.eq(ZERO);
    DoubleVector top = broadcast(S, Double.NEGATIVE_INFINITY);
    for (int at = LEAD + k; at != v.length + k; at += L) {
      DoubleVector former = fromArray(S, v, at);
      DoubleVector moved = former.add(size.mul(fromArray(S, u, at))).blend(former, stays);
      moved.intoArray(v, at);
      top = top.blend(moved, top.lt(moved));
    }
    top.intoArray(tops, k);
    ONE.intoArray(shifts, k);
  }

  /** A lane that has its shift already finds the same one again. */
  private boolean lowerShift(double[] v, double[] sizes, int k) {
    DoubleVector top = fromArray(S, tops, k);
    DoubleVector shift = fromArray(S, shifts, k);
    DoubleVector floor = shift.neg();
    DoubleVector rest = broadcast(S, 1.0);
    DoubleVector count = DoubleVector.zero(S);
    for (int at = LEAD + k; at != v.length + k; at += L) {
      DoubleVector behind = fromArray(S, v, at).sub(top);
      VectorMask<Double> dropped = behind.lt(floor);
      rest = rest.sub(behind.blend(ZERO, dropped));
      count = count.add(ONE.blend(ZERO, dropped));
    }
    DoubleVector next = rest.div(count).blend(shift, fromArray(S, sizes, k).eq(ZERO));
    VectorMask<Double> lower = next.lt(shift);
    shift.blend(next, lower).intoArray(shifts, k);
    return lower.anyTrue();
  }

  private void clip(double[] v, double[] sizes, int k) {
    VectorMask<Double> stays = fromArray(S, sizes, k).eq(ZERO);
    DoubleVector top = fromArray(S, tops, k).blend(ZERO, stays);
    DoubleVector shift = fromArray(S, shifts, k).blend(ZERO, stays);
    for (int at = LEAD + k; at != v.length + k; at += L) {
      DoubleVector moved = fromArray(S, v, at).sub(top).add(shift);
      moved.blend(ZERO, moved.lt(ZERO)).intoArray(v, at);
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
        DoubleVector sum = DoubleVector.zero(S);
        for (int term = 0; term < 14; term++) {
          sum = sum.fma(r, broadcast(S, c[term]));
        }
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
