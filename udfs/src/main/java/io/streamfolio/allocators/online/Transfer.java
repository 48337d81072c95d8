package io.streamfolio.allocators.online;

import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simd;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One step of an {@link Anticor} expert. It keeps nothing from one to the next. */
final class Transfer {
  /** By instrument, and padded as a row is. A scale gives a window's column length 1. */
  static final class Columns {
    /** Of the later window. */
    final double[] means;

    /** What is left to centre in the earlier window. */
    final double[] earlierSums;

    final double[] earlierScales;
    final double[] laterScales;

    /** max(0, −C(i, i)). */
    final double[] reversals;

    private Columns(int length) {
      means = new double[length];
      earlierSums = new double[length];
      earlierScales = new double[length];
      laterScales = new double[length];
      reversals = new double[length];
    }
  }

  private final int instruments;
  private final TransferKernels kernels = Simd.choose(TransferKernels.class, TransferKernels::new);
  private final Matrix earlier;
  private final Matrix later;
  private final Matrix claims;
  private final Columns columns;
  private final double[] shares;
  private final double[] parts;

  Transfer(int longest, int instruments) {
    this.instruments = instruments;
    earlier = new Matrix(longest, instruments);
    later = new Matrix(longest, instruments);
    claims = new Matrix(instruments, instruments);
    columns = new Columns(claims.stride());
    shares = new double[claims.stride()];
    parts = new double[instruments * Lanes.WIDTH];
  }

  /**
   * Moves the weights, by two windows of log returns that run back from the row {@code newest}.
   *
   * @param sums if the expert carries them, one row behind
   */
  void apply(Matrix logs, int newest, int window, @Nullable LaggedSums sums, double[] weights) {
    double[] means = columns.means;
    if (sums != null && sums.advance(logs, newest)) {
      // Rounding decides between means that tie, so they are always summed in the one order.
      kernels.means(logs, newest, window, means);
      sums.describe(columns.earlierSums, columns.earlierScales, columns.laterScales);
      transfer(sums.products, window, weights);
      return;
    }
    kernels.means(logs, newest + window, window, means);
    kernels.centre(logs, newest + window, window, means, earlier, columns.earlierScales);
    kernels.means(logs, newest, window, means);
    kernels.centre(logs, newest, window, means, later, columns.laterScales);
    claims.clear();
    claims.addProducts(later, 0, earlier, 0, window);
    Arrays.fill(columns.earlierSums, 0);
    transfer(claims, window, weights);
  }

  private void transfer(Matrix products, int window, double[] weights) {
    Columns of = columns;
    double flat = window * Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT;
    kernels.inverseLengths(of.earlierScales, flat);
    kernels.inverseLengths(of.laterScales, flat);
    for (int j = 0; j < instruments; j++) {
      double own =
          (products.get(j, j) - of.earlierSums[j] * of.means[j])
              * of.earlierScales[j]
              * of.laterScales[j];
      of.reversals[j] = (Math.abs(own) - own) / 2;
    }
    kernels.claim(products, of, claims, shares);
    for (int i = 0; i < instruments; i++) {
      boolean claimed = shares[i] > 0;
      shares[i] = claimed ? weights[i] / shares[i] : 0;
      weights[i] = claimed ? 0 : weights[i];
    }
    kernels.collect(claims, shares, parts);
    double[] s = parts;
    for (int j = 0, at = 0; j < instruments; j++, at += Lanes.WIDTH) {
      weights[j] +=
          ((s[at] + s[at + 1]) + (s[at + 2] + s[at + 3]))
              + ((s[at + 4] + s[at + 5]) + (s[at + 6] + s[at + 7]));
    }
    Simplex.normalise(weights);
  }
}
