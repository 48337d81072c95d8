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
import static java.lang.Math.fma;

import io.streamfolio.numerics.Simd;

/** The loops of a {@link Recursion} over d instruments in w lanes. */
class RecursionKernels {
  static RecursionKernels of(int width) {
    return width == 1
        ? new RecursionKernels()
        : Simd.choose(RecursionKernels.class, RecursionKernels::new);
  }

  /** Q ← Q − shrink·pp' and z ← Qx, in one pass over a {@link PackedInverse}; and Q's trace. */
  void multiply(double[] q, double[] p, double[] z, double[] x, double[] sums, int d, int w) {
    for (int k = 0; k < w; k++) {
      for (int row = 0; row < d; row++) {
        int i = LEAD + row * w + k;
        double weight = -sums[SHRINK + k] * p[i];
        double sum = 0;
        int at = LEAD + PackedInverse.place(row, 0) * w + k;
        for (int j = LEAD + k; j < i; j += w, at += 2 * w) {
          q[at] = fma(weight, p[j], q[at]);
          sum = fma(q[at], x[j], sum);
          z[j] = fma(q[at], x[i], z[j]);
        }
        at -= row % 2 * w;
        q[at] = fma(weight, p[i], q[at]);
        z[i] = fma(q[at], x[i], sum);
      }
      double trace = 0;
      for (int row = 0, at = LEAD + k; row < d; row += 2, at += (2 * row + 3) * w) {
        trace += q[at] + q[at + 2 * w];
      }
      sums[TRACE + k] = trace;
    }
  }

  /** β ← β + step·p, and then the sums of β and z. */
  void sum(double[] p, double[] z, double[] beta, double[] x, double[] sums, int d, int w) {
    for (int k = 0; k < w; k++) {
      double energy = 0;
      double fit = 0;
      double norm = 0;
      for (int at = LEAD + k; at < LEAD + d * w; at += w) {
        beta[at] = fma(sums[STEP + k], p[at], beta[at]);
        fit = fma(beta[at], x[at], fit);
        energy = fma(z[at], x[at], energy);
        norm = fma(z[at], z[at], norm);
      }
      sums[ENERGY + k] = energy;
      sums[FIT + k] = fit;
      sums[NORM + k] = norm;
    }
  }

  /** Turns the sums into the update that waits, and the next scale of Q. */
  void gain(double[] sums, double[] own, double[] x, int d, int w) {
    for (int k = 0; k < w; k++) {
      double response = x[LEAD + d * w + k];
      double scale = own[SCALE + k];
      double lambda = own[LAMBDA + k];
      double error = response - sums[FIT + k];
      double u = own[PUBLISHED + k] == 1 ? error : error * (1 / response);
      double weight = own[HUBER + k] == 1 ? Loss.huber(u) : Loss.logCosh(u);
      double shrink =
          response == 0 ? 0 : weight * scale / (lambda + weight * scale * sums[ENERGY + k]);
      sums[STEP + k] = shrink * error;
      sums[SHRINK + k] = shrink;
      double capped = own[CAP + k] / (sums[TRACE + k] - shrink * sums[NORM + k]);
      own[SCALE + k] = response == 0 ? scale : Math.min(scale / lambda, capped);
    }
  }

  /** out = (β + step·p)·factors, entry by entry. */
  void coefficients(
      double[] p, double[] beta, double[] sums, double[] factors, double[] out, int w) {
    for (int k = 0; k < w; k++) {
      for (int j = 0, at = LEAD + k; j < factors.length; j++, at += w) {
        out[at] = fma(sums[STEP + k], p[at], beta[at]) * factors[j];
      }
    }
  }
}
