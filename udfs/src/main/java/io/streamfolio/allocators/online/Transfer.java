package io.streamfolio.allocators.online;

import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simd;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One step of an {@link Anticor} expert. It keeps nothing from one to the next. */
final class Transfer {
  private final int instruments;
  private final TransferKernels kernels = Simd.choose(TransferKernels.class, TransferKernels::new);
  private final Matrix earlier;
  private final Matrix later;
  private final Matrix products;

  // By instrument, and padded as a row is. The means are those of the later window.
  private final double[] means;
  private final double[] earlierSums;
  private final double[] earlierScales;
  private final double[] laterScales;
  private final double[] reversals;
  private final double[] claims;
  private final double[] moved;

  Transfer(int longest, int instruments) {
    this.instruments = instruments;
    earlier = new Matrix(longest, instruments);
    later = new Matrix(longest, instruments);
    products = new Matrix(instruments, instruments);
    means = new double[products.stride()];
    earlierSums = new double[means.length];
    earlierScales = new double[means.length];
    laterScales = new double[means.length];
    reversals = new double[means.length];
    claims = new double[means.length];
    moved = new double[means.length];
  }

  /**
   * Moves the weights, by two windows of log returns that run back from the row {@code newest}.
   *
   * @param sums if the expert carries them, one row behind
   */
  void apply(Matrix logs, int newest, int window, @Nullable LaggedSums sums, double[] weights) {
    if (sums != null && sums.advance(logs, newest)) {
      // Rounding decides between means that tie, so they are always summed in the one order.
      kernels.means(logs, newest, window, means);
      sums.describe(earlierSums, earlierScales, laterScales);
      transfer(sums.products, window, weights);
      return;
    }
    kernels.means(logs, newest + window, window, means);
    kernels.centre(logs, newest + window, window, means, earlier, earlierScales);
    kernels.means(logs, newest, window, means);
    kernels.centre(logs, newest, window, means, later, laterScales);
    products.clear();
    products.addProducts(earlier, 0, later, 0, window);
    Arrays.fill(earlierSums, 0);
    transfer(products, window, weights);
  }

  private void transfer(Matrix sums, int window, double[] weights) {
    double flat = window * Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT;
    kernels.inverseLengths(earlierScales, flat);
    kernels.inverseLengths(laterScales, flat);
    for (int j = 0; j < instruments; j++) {
      double own = (sums.get(j, j) - earlierSums[j] * means[j]) * earlierScales[j] * laterScales[j];
      reversals[j] = (Math.abs(own) - own) / 2;
    }
    Arrays.fill(moved, 0);
    for (int i = 0; i < instruments; i++) {
      double claimed =
          weights[i] > 0
              ? kernels.claim(
                  sums, i, earlierSums[i], earlierScales[i], laterScales, means, reversals, claims)
              : 0;
      if (claimed > 0) {
        kernels.share(claims, weights[i] / claimed, moved);
      } else {
        moved[i] += weights[i];
      }
    }
    System.arraycopy(moved, 0, weights, 0, instruments);
    Simplex.normalise(weights);
  }
}
