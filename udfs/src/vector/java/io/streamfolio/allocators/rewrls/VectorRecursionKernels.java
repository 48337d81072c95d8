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
import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.Vectors.L;
import static io.streamfolio.numerics.Vectors.ONE;
import static io.streamfolio.numerics.Vectors.SPECIES;
import static io.streamfolio.numerics.Vectors.STRIDE;
import static io.streamfolio.numerics.Vectors.ZERO;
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

  @Override
  void multiply(double[] q, double[] p, double[] z, double[] x, double[] sums, int d, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      int at = pairs(q, p, z, x, sums, d & -2, k);
      if (d % 2 == 1) {
        lastRow(q, p, z, x, sums, at, LEAD + k + (d - 1) * L, k);
      }
    }
  }

  /** Returns where it stopped in Q. */
  private static int pairs(
      double[] q, double[] p, double[] z, double[] x, double[] sums, int rows, int k) {
    DoubleVector shrink = fromArray(S, sums, SHRINK + k).neg();
    DoubleVector trace = DoubleVector.zero(S);
    int first = LEAD + k;
    int at = first;
    for (int i = first; i != first + rows * L; i += 2 * L, at += 3 * L) {
      DoubleVector p0 = fromArray(S, p, i);
      DoubleVector p1 = fromArray(S, p, i + L);
      DoubleVector w0 = shrink.mul(p0);
      DoubleVector w1 = shrink.mul(p1);
      DoubleVector x0 = fromArray(S, x, i);
      DoubleVector x1 = fromArray(S, x, i + L);
      DoubleVector z0 = DoubleVector.zero(S);
      DoubleVector z1 = z0;
      for (int j = first; j != i; j += L, at += 2 * L) {
        DoubleVector pj = fromArray(S, p, j);
        DoubleVector xj = fromArray(S, x, j);
        DoubleVector q0 = w0.fma(pj, fromArray(S, q, at));
        DoubleVector q1 = w1.fma(pj, fromArray(S, q, at + L));
        DoubleVector zj = fromArray(S, z, j);
        q0.intoArray(q, at);
        q1.intoArray(q, at + L);
        z0 = q0.fma(xj, z0);
        z1 = q1.fma(xj, z1);
        q1.fma(x1, q0.fma(x0, zj)).intoArray(z, j);
      }
      DoubleVector q00 = w0.fma(p0, fromArray(S, q, at));
      DoubleVector q10 = w1.fma(p0, fromArray(S, q, at + L));
      DoubleVector q11 = w1.fma(p1, fromArray(S, q, at + 2 * L));
      q00.intoArray(q, at);
      q10.intoArray(q, at + L);
      q11.intoArray(q, at + 2 * L);
      q10.fma(x1, q00.fma(x0, z0)).intoArray(z, i);
      q11.fma(x1, q10.fma(x0, z1)).intoArray(z, i + L);
      trace = trace.add(q00.add(q11));
    }
    trace.intoArray(sums, TRACE + k);
    return at;
  }

  private static void lastRow(
      double[] q, double[] p, double[] z, double[] x, double[] sums, int from, int i, int k) {
    DoubleVector p0 = fromArray(S, p, i);
    DoubleVector w0 = fromArray(S, sums, SHRINK + k).neg().mul(p0);
    DoubleVector x0 = fromArray(S, x, i);
    DoubleVector z0 = DoubleVector.zero(S);
    int at = from;
    for (int j = LEAD + k; j != i; j += L, at += 2 * L) {
      DoubleVector q0 = w0.fma(fromArray(S, p, j), fromArray(S, q, at));
      DoubleVector zj = fromArray(S, z, j);
      z0 = q0.fma(fromArray(S, x, j), z0);
      q0.intoArray(q, at);
      q0.fma(x0, zj).intoArray(z, j);
    }
    DoubleVector q00 = w0.fma(p0, fromArray(S, q, at));
    q00.intoArray(q, at);
    q00.fma(x0, z0).intoArray(z, i);
    fromArray(S, sums, TRACE + k).add(q00).intoArray(sums, TRACE + k);
  }

  @Override
  void sum(double[] p, double[] z, double[] beta, double[] x, double[] sums, int d, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector step = fromArray(S, sums, STEP + k);
      DoubleVector energy = DoubleVector.zero(S);
      DoubleVector fit = energy;
      DoubleVector norm = energy;
      for (int at = LEAD + k, end = at + d * L; at != end; at += L) {
        DoubleVector xj = fromArray(S, x, at);
        DoubleVector zj = fromArray(S, z, at);
        DoubleVector b = step.fma(fromArray(S, p, at), fromArray(S, beta, at));
        b.intoArray(beta, at);
        fit = b.fma(xj, fit);
        energy = zj.fma(xj, energy);
        norm = zj.fma(zj, norm);
      }
      energy.intoArray(sums, ENERGY + k);
      fit.intoArray(sums, FIT + k);
      norm.intoArray(sums, NORM + k);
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
  void coefficients(double[] p, double[] beta, double[] sums, double[] out, int d, int w) {
    for (int k = 0; k < L; k += STRIDE) {
      DoubleVector step = fromArray(S, sums, STEP + k);
      for (int at = LEAD + k, end = at + d * L; at != end; at += L) {
        step.fma(fromArray(S, p, at), fromArray(S, beta, at)).intoArray(out, at);
      }
    }
  }
}
