package io.streamfolio.allocators.rewrls;

import static io.streamfolio.allocators.rewrls.Inverse.ENERGY;
import static io.streamfolio.allocators.rewrls.Inverse.FIT;
import static io.streamfolio.allocators.rewrls.Inverse.LEAD;
import static io.streamfolio.allocators.rewrls.Inverse.NORM;
import static io.streamfolio.allocators.rewrls.Inverse.SHRINK;
import static io.streamfolio.allocators.rewrls.Inverse.STEP;
import static io.streamfolio.allocators.rewrls.Inverse.TRACE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link LaneKernel} across vector lanes, operation for operation, for a full set of lanes. */
final class VectorLaneKernel extends LaneKernel {
  private static final int L = Recursion.LANES;
  private static final VectorSpecies<Double> S =
      DoubleVector.SPECIES_PREFERRED.length() > L
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = S.length();

  @Override
  void multiply(
      double[] q, double[] p, double[] z, double[] beta, double[] x, double[] sums, int lanes) {
    for (int k = 0; k < L; k += WIDTH) {
      update(q, p, z, x, sums, k);
      sum(p, z, beta, x, sums, k);
    }
  }

  private static void update(double[] q, double[] p, double[] z, double[] x, double[] sums, int k) {
    DoubleVector shrink = fromArray(S, sums, SHRINK + k).neg();
    DoubleVector trace = DoubleVector.zero(S);
    int first = LEAD + k;
    int at = first;
    for (int i = 0; i < x.length; i += 2) {
      DoubleVector p0 = fromArray(S, p, i * L + first);
      DoubleVector p1 = fromArray(S, p, (i + 1) * L + first);
      DoubleVector w0 = shrink.mul(p0);
      DoubleVector w1 = shrink.mul(p1);
      DoubleVector x0 = broadcast(S, x[i]);
      DoubleVector x1 = broadcast(S, x[i + 1]);
      DoubleVector z0 = DoubleVector.zero(S);
      DoubleVector z1 = z0;
      for (int j = 0; j < i; j++, at += 2 * L) {
        DoubleVector pj = fromArray(S, p, j * L + first);
        DoubleVector xj = broadcast(S, x[j]);
        DoubleVector q0 = w0.fma(pj, fromArray(S, q, at));
        DoubleVector q1 = w1.fma(pj, fromArray(S, q, at + L));
        DoubleVector zj = fromArray(S, z, j * L + first);
        q0.intoArray(q, at);
        q1.intoArray(q, at + L);
        z0 = q0.fma(xj, z0);
        z1 = q1.fma(xj, z1);
        q1.fma(x1, q0.fma(x0, zj)).intoArray(z, j * L + first);
      }
      DoubleVector q00 = w0.fma(p0, fromArray(S, q, at));
      DoubleVector q10 = w1.fma(p0, fromArray(S, q, at + L));
      DoubleVector q11 = w1.fma(p1, fromArray(S, q, at + 2 * L));
      q00.intoArray(q, at);
      q10.intoArray(q, at + L);
      q11.intoArray(q, at + 2 * L);
      at += 3 * L;
      q10.fma(x1, q00.fma(x0, z0)).intoArray(z, i * L + first);
      q11.fma(x1, q10.fma(x0, z1)).intoArray(z, (i + 1) * L + first);
      trace = trace.add(q00.add(q11));
    }
    trace.intoArray(sums, TRACE + k);
  }

  private static void sum(double[] p, double[] z, double[] beta, double[] x, double[] sums, int k) {
    int first = LEAD + k;
    DoubleVector step = fromArray(S, sums, STEP + k);
    DoubleVector energy = DoubleVector.zero(S);
    DoubleVector fit = energy;
    DoubleVector norm = energy;
    for (int j = 0; j < x.length; j++) {
      DoubleVector xj = broadcast(S, x[j]);
      DoubleVector zj = fromArray(S, z, j * L + first);
      DoubleVector b = step.fma(fromArray(S, p, j * L + first), fromArray(S, beta, j * L + first));
      b.intoArray(beta, j * L + first);
      fit = b.fma(xj, fit);
      energy = zj.fma(xj, energy);
      norm = zj.fma(zj, norm);
    }
    energy.intoArray(sums, ENERGY + k);
    fit.intoArray(sums, FIT + k);
    norm.intoArray(sums, NORM + k);
  }
}
