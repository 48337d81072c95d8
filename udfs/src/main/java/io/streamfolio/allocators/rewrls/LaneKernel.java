package io.streamfolio.allocators.rewrls;

import static io.streamfolio.allocators.rewrls.Inverse.ENERGY;
import static io.streamfolio.allocators.rewrls.Inverse.FIT;
import static io.streamfolio.allocators.rewrls.Inverse.LEAD;
import static io.streamfolio.allocators.rewrls.Inverse.NORM;
import static io.streamfolio.allocators.rewrls.Inverse.SHRINK;
import static io.streamfolio.allocators.rewrls.Inverse.STEP;
import static io.streamfolio.allocators.rewrls.Inverse.TRACE;
import static java.lang.Math.fma;

/** The pass over a {@link PackedInverse}, where a sweep spends most of its time. */
class LaneKernel {
  /** Q ← Q − shrink·pp', β ← β + step·p, z ← Qx, and then the sums of z. */
  void multiply(
      double[] q, double[] p, double[] z, double[] beta, double[] x, double[] sums, int lanes) {
    for (int k = 0; k < lanes; k++) {
      update(q, p, z, x, sums, lanes, k);
      double energy = 0;
      double fit = 0;
      double norm = 0;
      for (int j = 0, at = LEAD + k; j < x.length; j++, at += lanes) {
        beta[at] = fma(sums[STEP + k], p[at], beta[at]);
        fit = fma(beta[at], x[j], fit);
        energy = fma(z[at], x[j], energy);
        norm = fma(z[at], z[at], norm);
      }
      sums[ENERGY + k] = energy;
      sums[FIT + k] = fit;
      sums[NORM + k] = norm;
    }
  }

  private static void update(
      double[] q, double[] p, double[] z, double[] x, double[] sums, int lanes, int k) {
    double trace = 0;
    int first = LEAD + k;
    int at = first;
    for (int i = 0; i < x.length; i += 2) {
      double p0 = p[i * lanes + first];
      double p1 = p[(i + 1) * lanes + first];
      double w0 = -sums[SHRINK + k] * p0;
      double w1 = -sums[SHRINK + k] * p1;
      double z0 = 0;
      double z1 = 0;
      for (int j = 0; j < i; j++, at += 2 * lanes) {
        double q0 = fma(w0, p[j * lanes + first], q[at]);
        double q1 = fma(w1, p[j * lanes + first], q[at + lanes]);
        q[at] = q0;
        q[at + lanes] = q1;
        z0 = fma(q0, x[j], z0);
        z1 = fma(q1, x[j], z1);
        z[j * lanes + first] = fma(q1, x[i + 1], fma(q0, x[i], z[j * lanes + first]));
      }
      double q00 = fma(w0, p0, q[at]);
      double q10 = fma(w1, p0, q[at + lanes]);
      double q11 = fma(w1, p1, q[at + 2 * lanes]);
      q[at] = q00;
      q[at + lanes] = q10;
      q[at + 2 * lanes] = q11;
      at += 3 * lanes;
      z[i * lanes + first] = fma(q10, x[i + 1], fma(q00, x[i], z0));
      z[(i + 1) * lanes + first] = fma(q11, x[i + 1], fma(q10, x[i], z1));
      trace += q00 + q11;
    }
    sums[TRACE + k] = trace;
  }
}
