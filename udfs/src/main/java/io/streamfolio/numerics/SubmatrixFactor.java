package io.streamfolio.numerics;

import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.SymmetricLanes.start;

import java.util.function.IntUnaryOperator;

/**
 * The Cholesky factor of some rows and columns of a symmetric matrix, plus a ridge. Active-set
 * methods need one for every few steps, so it allocates only as it grows.
 */
public final class SubmatrixFactor {
  /** A pivot below this share of its diagonal entry is rounding error. */
  private static final double NOISE = 1e-15;

  private final SymmetricKernels kernels = SymmetricKernels.of(1);
  private final Lanes ridges;
  private final Lanes right;
  private double[] factor = new double[LEAD];
  private int order;

  public SubmatrixFactor(int capacity) {
    ridges = new Lanes(capacity, 1);
    right = new Lanes(capacity, 1);
  }

  /**
   * Factorises.
   *
   * @param starts where each row is in the entries; only its part up to the diagonal is read
   * @param chosen the first {@code count} are the indices that count, in rising order
   */
  public void factorise(
      double[] entries, IntUnaryOperator starts, int[] chosen, int count, double ridge) {
    order = count;
    if (factor.length < LEAD + start(count)) {
      factor = new double[LEAD + start(Math.min(2 * count, ridges.length()))];
    }
    for (int a = 0, at = LEAD; a < count; a++) {
      int row = starts.applyAsInt(chosen[a]);
      for (int b = 0; b <= a; b++) {
        factor[at++] = entries[row + chosen[b]];
      }
      ridges.set(a, 0, Math.max(ridge, NOISE * factor[at - 1]));
    }
    for (int j = 0; j < count; j++) {
      kernels.eliminate(factor, j, count, 1);
      kernels.pivot(factor, ridges.array(), j, count, 1);
    }
  }

  /** Solves in place, for the first entries of b. */
  public void solve(double[] b) {
    System.arraycopy(b, 0, right.array(), LEAD, order);
    kernels.solve(factor, right.array(), order, 1);
    System.arraycopy(right.array(), LEAD, b, 0, order);
  }
}
