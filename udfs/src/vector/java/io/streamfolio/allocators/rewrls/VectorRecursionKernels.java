package io.streamfolio.allocators.rewrls;

import static io.streamfolio.allocators.rewrls.Inverse.ENERGY;
import static io.streamfolio.allocators.rewrls.Inverse.FIT;
import static io.streamfolio.allocators.rewrls.Inverse.NORM;
import static io.streamfolio.allocators.rewrls.Inverse.SHRINK;
import static io.streamfolio.allocators.rewrls.Inverse.STEP;
import static io.streamfolio.allocators.rewrls.Inverse.TRACE;
import static io.streamfolio.allocators.rewrls.Recursion.CAP;
import static io.streamfolio.allocators.rewrls.Recursion.HUBER;
import static io.streamfolio.allocators.rewrls.Recursion.LAMBDA;
import static io.streamfolio.allocators.rewrls.Recursion.PUBLISHED;
import static io.streamfolio.allocators.rewrls.Recursion.SCALE;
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

/** {@link RecursionKernels} across vector lanes, operation for operation, for a full set. */
final class VectorRecursionKernels extends RecursionKernels {
  private static final VectorSpecies<Double> S = SPECIES;

  /** Each lane's residual u, and then its weight q. */
  private final double[] weights = new double[L];

  /**
   * Four rows at a time, which leaves the multipliers as the limit and not the loads and stores.
   */
  @Override
  void multiply(double[] q, double[] p, double[] z, double[] x, double[] sums, int d, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      fours(q, p, z, x, sums, d & -4, k);
    }
    for (int row = d & -4; row < d; row++) {
      one(q, p, z, x, sums, row);
    }
    for (int row = d & -4; row < d; row += 2) {
      addToTrace(q, LEAD + PackedInverse.place(row, row) * L, sums);
    }
  }

  private static void fours(
      double[] q, double[] p, double[] z, double[] x, double[] sums, int rows, int k) {
    int first = LEAD + k;
    int upper = first;
    ZERO.intoArray(sums, TRACE + k);
    for (int i = first; i != first + rows * L; i += 4 * L) {
      DoubleVector shrink = fromArray(S, sums, SHRINK + k).neg();
      DoubleVector w0 = shrink.mul(fromArray(S, p, i));
      DoubleVector w1 = shrink.mul(fromArray(S, p, i + L));
      DoubleVector w2 = shrink.mul(fromArray(S, p, i + 2 * L));
      DoubleVector w3 = shrink.mul(fromArray(S, p, i + 3 * L));
      DoubleVector z0 = DoubleVector.zero(S);
      DoubleVector z1 = z0;
      DoubleVector z2 = z0;
      DoubleVector z3 = z0;
      int lower = upper + 2 * (i - first) + 3 * L;
      int own = index(i);
      for (int column = first; column != i; column += L, upper += 2 * L, lower += 2 * L) {
        int j = index(column);
        int a = index(upper);
        int b = index(lower);
        DoubleVector pj = fromArray(S, p, j);
        DoubleVector xj = fromArray(S, x, j);
        DoubleVector zj = fromArray(S, z, j);
        DoubleVector entry = w0.fma(pj, fromArray(S, q, a));
        entry.intoArray(q, a);
        z0 = entry.fma(xj, z0);
        zj = entry.fma(fromArray(S, x, own), zj);
        entry = w1.fma(pj, fromArray(S, q, a + L));
        entry.intoArray(q, a + L);
        z1 = entry.fma(xj, z1);
        zj = entry.fma(fromArray(S, x, own + L), zj);
        entry = w2.fma(pj, fromArray(S, q, b));
        entry.intoArray(q, b);
        z2 = entry.fma(xj, z2);
        zj = entry.fma(fromArray(S, x, own + 2 * L), zj);
        entry = w3.fma(pj, fromArray(S, q, b + L));
        entry.intoArray(q, b + L);
        z3 = entry.fma(xj, z3);
        entry.fma(fromArray(S, x, own + 3 * L), zj).intoArray(z, j);
      }
      // The block on the diagonal, column by column.
      int a = index(upper);
      int b = index(lower);
      DoubleVector x0 = fromArray(S, x, own);
      DoubleVector x1 = fromArray(S, x, own + L);
      DoubleVector x2 = fromArray(S, x, own + 2 * L);
      DoubleVector x3 = fromArray(S, x, own + 3 * L);
      DoubleVector pj = fromArray(S, p, own);
      DoubleVector q0 = w0.fma(pj, fromArray(S, q, a));
      DoubleVector q1 = w1.fma(pj, fromArray(S, q, a + L));
      DoubleVector q2 = w2.fma(pj, fromArray(S, q, b));
      DoubleVector q3 = w3.fma(pj, fromArray(S, q, b + L));
      q0.intoArray(q, a);
      q1.intoArray(q, a + L);
      q2.intoArray(q, b);
      q3.intoArray(q, b + L);
      q3.fma(x3, q2.fma(x2, q1.fma(x1, q0.fma(x0, z0)))).intoArray(z, own);
      z1 = q1.fma(x0, z1);
      z2 = q2.fma(x0, z2);
      z3 = q3.fma(x0, z3);
      pj = fromArray(S, p, own + L);
      q1 = w1.fma(pj, fromArray(S, q, a + 2 * L));
      q2 = w2.fma(pj, fromArray(S, q, b + 2 * L));
      q3 = w3.fma(pj, fromArray(S, q, b + 3 * L));
      q1.intoArray(q, a + 2 * L);
      q2.intoArray(q, b + 2 * L);
      q3.intoArray(q, b + 3 * L);
      q3.fma(x3, q2.fma(x2, q1.fma(x1, z1))).intoArray(z, own + L);
      z2 = q2.fma(x1, z2);
      z3 = q3.fma(x1, z3);
      DoubleVector trace = fromArray(S, sums, TRACE + k).add(q0.add(q1));
      pj = fromArray(S, p, own + 2 * L);
      q2 = w2.fma(pj, fromArray(S, q, b + 4 * L));
      q3 = w3.fma(pj, fromArray(S, q, b + 5 * L));
      q2.intoArray(q, b + 4 * L);
      q3.intoArray(q, b + 5 * L);
      q3.fma(x3, q2.fma(x2, z2)).intoArray(z, own + 2 * L);
      z3 = q3.fma(x2, z3);
      q3 = w3.fma(fromArray(S, p, own + 3 * L), fromArray(S, q, b + 6 * L));
      q3.intoArray(q, b + 6 * L);
      q3.fma(x3, z3).intoArray(z, own + 3 * L);
      trace.add(q2.add(q3)).intoArray(sums, TRACE + k);
      upper = lower + 7 * L;
    }
  }

  private static void one(double[] q, double[] p, double[] z, double[] x, double[] sums, int row) {
    for (int k = 0; k < L; k += PAIR) {
      int i = LEAD + row * L + k;
      DoubleVector lowWeight = fromArray(S, sums, SHRINK + k).neg().mul(fromArray(S, p, i));
      DoubleVector highWeight =
          fromArray(S, sums, SHRINK + k + H).neg().mul(fromArray(S, p, i + H));
      DoubleVector lowX = fromArray(S, x, i);
      DoubleVector highX = fromArray(S, x, i + H);
      DoubleVector lowSum = DoubleVector.zero(S);
      DoubleVector highSum = lowSum;
      int next = LEAD + PackedInverse.place(row, 0) * L + k;
      for (int column = LEAD + k; column != i; column += L, next += 2 * L) {
        int j = index(column);
        int at = index(next);
        DoubleVector low = lowWeight.fma(fromArray(S, p, j), fromArray(S, q, at));
        DoubleVector high = highWeight.fma(fromArray(S, p, j + H), fromArray(S, q, at + H));
        lowSum = low.fma(fromArray(S, x, j), lowSum);
        highSum = high.fma(fromArray(S, x, j + H), highSum);
        DoubleVector lowZ = low.fma(lowX, fromArray(S, z, j));
        DoubleVector highZ = high.fma(highX, fromArray(S, z, j + H));
        low.intoArray(q, at);
        high.intoArray(q, at + H);
        lowZ.intoArray(z, j);
        highZ.intoArray(z, j + H);
      }
      int at = next - (row & 1) * L;
      DoubleVector low = lowWeight.fma(fromArray(S, p, i), fromArray(S, q, at));
      DoubleVector high = highWeight.fma(fromArray(S, p, i + H), fromArray(S, q, at + H));
      low.intoArray(q, at);
      high.intoArray(q, at + H);
      low.fma(lowX, lowSum).intoArray(z, i);
      high.fma(highX, highSum).intoArray(z, i + H);
    }
  }

  private static void addToTrace(double[] q, int at, double[] sums) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector pair = fromArray(S, q, at + k).add(fromArray(S, q, at + 2 * L + k));
      fromArray(S, sums, TRACE + k).add(pair).intoArray(sums, TRACE + k);
    }
  }

  @Override
  void sum(double[] p, double[] z, double[] beta, double[] x, double[] sums, int d, int w) {
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector lowStep = fromArray(S, sums, STEP + k);
      DoubleVector highStep = fromArray(S, sums, STEP + k + H);
      DoubleVector lowEnergy = DoubleVector.zero(S);
      DoubleVector lowFit = lowEnergy;
      DoubleVector lowNorm = lowEnergy;
      DoubleVector highEnergy = lowEnergy;
      DoubleVector highFit = lowEnergy;
      DoubleVector highNorm = lowEnergy;
      for (int next = LEAD + k, end = next + d * L; next != end; next += L) {
        int at = index(next);
        DoubleVector xj = fromArray(S, x, at);
        DoubleVector zj = fromArray(S, z, at);
        DoubleVector low = lowStep.fma(fromArray(S, p, at), fromArray(S, beta, at));
        lowFit = low.fma(xj, lowFit);
        lowEnergy = zj.fma(xj, lowEnergy);
        lowNorm = zj.fma(zj, lowNorm);
        xj = fromArray(S, x, at + H);
        zj = fromArray(S, z, at + H);
        DoubleVector high = highStep.fma(fromArray(S, p, at + H), fromArray(S, beta, at + H));
        highFit = high.fma(xj, highFit);
        highEnergy = zj.fma(xj, highEnergy);
        highNorm = zj.fma(zj, highNorm);
        low.intoArray(beta, at);
        high.intoArray(beta, at + H);
      }
      lowEnergy.intoArray(sums, ENERGY + k);
      lowFit.intoArray(sums, FIT + k);
      lowNorm.intoArray(sums, NORM + k);
      highEnergy.intoArray(sums, ENERGY + k + H);
      highFit.intoArray(sums, FIT + k + H);
      highNorm.intoArray(sums, NORM + k + H);
    }
  }

  @Override
  void gain(double[] sums, double[] own, double[] x, int d, int w) {
    residuals(sums, own, x, LEAD + d * L);
    weigh(own);
    shrink(sums, own, x, LEAD + d * L);
  }

  private void residuals(double[] sums, double[] own, double[] x, int last) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector response = fromArray(S, x, last + k);
      DoubleVector error = response.sub(fromArray(S, sums, FIT + k));
      error
          .mul(ONE.div(response))
          .blend(error, fromArray(S, own, PUBLISHED + k).eq(ONE))
          .intoArray(weights, k);
    }
  }

  /** {@link Loss}, both kinds. */
  private void weigh(double[] own) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector size = fromArray(S, weights, k).abs();
      DoubleVector square = size.mul(size).mul(Loss.HALVED);
      DoubleVector numerator = square.mul(1.0 / 945).add(105.0 / 945).mul(square).add(ONE);
      DoubleVector denominator = square.mul(15.0 / 945).add(420.0 / 945).mul(square).add(ONE);
      for (int i = 0; i < Loss.HALVINGS; i++) {
        DoubleVector doubled =
            denominator.mul(denominator).add(square.mul(numerator.mul(numerator)));
        numerator = numerator.mul(denominator);
        denominator = doubled;
        square = square.mul(4.0);
      }
      VectorMask<Double> saturated = broadcast(S, Loss.SATURATED).lt(size);
      VectorMask<Double> huber = fromArray(S, own, HUBER + k).eq(ONE);
      DoubleVector knee = broadcast(S, Loss.HUBER);
      numerator = numerator.blend(ONE, saturated).blend(knee, huber);
      denominator =
          denominator.blend(size, saturated).blend(size.blend(knee, size.lt(knee)), huber);
      numerator.div(denominator).intoArray(weights, k);
    }
  }

  private void shrink(double[] sums, double[] own, double[] x, int last) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector response = fromArray(S, x, last + k);
      VectorMask<Double> skips = response.eq(ZERO);
      DoubleVector scale = fromArray(S, own, SCALE + k);
      DoubleVector lambda = fromArray(S, own, LAMBDA + k);
      DoubleVector weighted = fromArray(S, weights, k).mul(scale);
      DoubleVector shrink =
          weighted.div(lambda.add(weighted.mul(fromArray(S, sums, ENERGY + k)))).blend(ZERO, skips);
      shrink.mul(response.sub(fromArray(S, sums, FIT + k))).intoArray(sums, STEP + k);
      shrink.intoArray(sums, SHRINK + k);
      DoubleVector trace =
          fromArray(S, sums, TRACE + k).sub(shrink.mul(fromArray(S, sums, NORM + k)));
      scale
          .div(lambda)
          .min(fromArray(S, own, CAP + k).div(trace))
          .blend(scale, skips)
          .intoArray(own, SCALE + k);
    }
  }

  @Override
  void coefficients(
      double[] p, double[] beta, double[] sums, double[] factors, double[] out, int w) {
    for (int k = 0; k < L; k += PAIR) {
      DoubleVector low = fromArray(S, sums, STEP + k);
      DoubleVector high = fromArray(S, sums, STEP + k + H);
      for (int j = 0; j != factors.length; j++) {
        int at = index(LEAD + j * L + k);
        DoubleVector factor = broadcast(S, factors[j]);
        DoubleVector highBeta = high.fma(fromArray(S, p, at + H), fromArray(S, beta, at + H));
        low.fma(fromArray(S, p, at), fromArray(S, beta, at)).mul(factor).intoArray(out, at);
        highBeta.mul(factor).intoArray(out, at + H);
      }
    }
  }
}
