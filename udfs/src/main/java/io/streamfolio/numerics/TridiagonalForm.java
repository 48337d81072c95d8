package io.streamfolio.numerics;

import static io.streamfolio.numerics.Lanes.LEAD;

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
    double[][] q = new double[order][order];
    for (int i = 0; i < order; i++) {
      q[i][i] = 1;
    }
    reflections.restore(q, order);
    transposed = new Matrix(order, order);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        transposed.set(j, i, q[i][j]);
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
    int w = x.width();
    double[] values = z.array();
    double[] ratios = x.array();
    for (int i = 0, at = LEAD; i < order; i++) {
      double beside = i == 0 ? 0 : off[i - 1];

      for (int k = 0; k < w; k++, at++) {
        double inverse = 1 / (diagonal[i] + shifts[k] - (i == 0 ? 0 : beside * ratios[at - w]));
        values[at] = (rotated[i] - (i == 0 ? 0 : beside * values[at - w])) * inverse;
        ratios[at] = off[i] * inverse;
      }
    }
    for (int at = LEAD + (order - 1) * w - 1; at >= LEAD; at--) {
      values[at] -= ratios[at] * values[at + w];
    }
    transposed.transposeTimes(0, order, z, x);
  }
}
