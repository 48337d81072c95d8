package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.Lanes;
import java.util.Objects;

/** A symmetric matrix in each of some {@link Lanes}, kept as its lower triangle, row by row. */
public final class SymmetricLanes {
  private final int order;
  private final Lanes entries;
  private final SymmetricKernels kernels;

  public SymmetricLanes(int order, int lanes) {
    this.order = order;
    entries = new Lanes(start(order), lanes);
    kernels = SymmetricKernels.of(entries.width());
  }

  /** Where a row starts among the {@link #entries}; for the order itself, their number. */
  public static int start(int row) {
    return (row * (row + 1)) >> 1;
  }

  public int order() {
    return order;
  }

  public Lanes entries() {
    return entries;
  }

  public double get(int i, int j, int lane) {
    return entries.get(start(Math.max(i, j)) + Math.min(i, j), lane);
  }

  /** Fills in each lane's trace. */
  public void traces(double[] traces) {
    Objects.checkIndex(entries.width() - 1, traces.length);
    kernels.traces(entries.array(), traces, order, entries.width());
  }

  /** S ← λS + xx' + c·yy', with each lane's own λ and c. */
  public void update(double[] lambda, Lanes x, double[] c, Lanes y) {
    kernels.update(entries.array(), lambda, fitting(x), c, fitting(y), order, entries.width());
  }

  /** S ← DSD, for the diagonal matrix D of these entries. */
  public void scaleBothSides(Lanes diagonal) {
    kernels.scaleBothSides(entries.array(), fitting(diagonal), order, entries.width());
  }

  /** out = Sv. */
  public void times(Lanes v, Lanes out) {
    kernels.times(entries.array(), fitting(v), fitting(out), order, entries.width());
  }

  /**
   * Becomes the Cholesky factor of a positive semi-definite matrix plus a diagonal, to {@link
   * #solve} with. No exact pivot is below its ridge, and none that rounding made so is let through.
   */
  public void factorise(SymmetricLanes matrix, Lanes ridges) {
    if (matrix != this) {
      entries.set(matrix.entries);
    }
    for (int j = 0; j < order; j++) {
      kernels.eliminate(entries.array(), j, order, entries.width());
      kernels.pivot(entries.array(), fitting(ridges), j, order, entries.width());
    }
  }

  /** Replaces b by the solution of the system that this is the factor of. */
  public void solve(Lanes b) {
    kernels.solve(entries.array(), fitting(b), order, entries.width());
  }

  private double[] fitting(Lanes vectors) {
    if (vectors.length() != order || vectors.width() != entries.width()) {
      throw new IllegalArgumentException("the lanes do not fit the matrix");
    }
    return vectors.array();
  }
}
