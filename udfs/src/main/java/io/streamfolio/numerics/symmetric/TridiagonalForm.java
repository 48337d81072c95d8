package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;

/** A = QTQ' for a symmetric A, after which (A + δI)⁻¹b costs one product with Q for any δ. */
public final class TridiagonalForm {
  private final int order;
  private final double[] diagonal;
  private final double[] off;
  private final Matrix transposed;

  /** Reduces a matrix of which both triangles are given. */
  public TridiagonalForm(double[][] a) {
    order = a.length;
    diagonal = new double[order];
    off = new double[order];
    Reflections reflections = new Reflections(order);
    reflections.reduce(a, order, diagonal, off);
    Matrix q = new Matrix(order, order);
    for (int i = 0; i < order; i++) {
      q.set(i, i, 1);
    }
    reflections.restore(q, order);
    transposed = new Matrix(order, order);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        transposed.set(j, i, q.get(i, j));
      }
    }
  }

  /** Q'b. */
  public double[] rotate(double[] b) {
    Lanes given = new Lanes(order, 1);
    Lanes rotated = new Lanes(order, 1);
    given.set(0, b);
    transposed.times(0, order, given, rotated);
    return rotated.get(0, new double[order]);
  }

  /**
   * Solves (A + δI)x = b for each lane's δ.
   *
   * @param rotated Q'b
   * @param z scratch space, like {@code x}
   */
  public void solve(double[] shifts, double[] rotated, Lanes z, Lanes x) {
    if (z.length() != order
        || x.length() != order
        || z.width() != x.width()
        || shifts.length < x.width()) {
      throw new IllegalArgumentException("the lanes do not fit the matrix");
    }
    SymmetricKernels.of(x.width())
        .solveTridiagonal(diagonal, off, rotated, shifts, z.array(), x.array(), x.width());
    transposed.transposeTimes(0, order, z, x);
  }
}
