package io.streamfolio.numerics.symmetric;

/**
 * The forms p'(G + δI)⁻¹q and q'(G + δI)⁻¹q of a positive semi-definite G, for many δ. Householder
 * reflections make G tridiagonal once, after which each δ costs O(n).
 */
public final class ShiftedForms {
  private final double[][] matrix;
  private final Reflections reflections;
  private final double[] diagonal;
  private final double[] off;

  /** Makes room for matrices up to this order. */
  public ShiftedForms(int capacity) {
    matrix = new double[capacity][CholeskyFactor.padded(capacity)];
    reflections = new Reflections(capacity);
    diagonal = new double[capacity];
    off = new double[capacity];
  }

  /** Where the lower triangle of G goes, before {@link #evaluate}. */
  public double[][] triangle() {
    return matrix;
  }

  /** Fills in both forms for each of the positive shifts, and overwrites G, p and q. */
  public void evaluate(int n, double[] p, double[] q, double[] shifts, double[] pq, double[] qq) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        matrix[j][i] = matrix[i][j];
      }
    }
    reflections.reduce(matrix, n, diagonal, off);
    reflections.rotate(p);
    reflections.rotate(q);
    for (int s = 0; s < shifts.length; s++) {
      // With T + δI = LDL', each form is a sum over the entries of L⁻¹p and L⁻¹q.
      double inverse = 0;
      double left = 0;
      double right = 0;
      pq[s] = 0;
      qq[s] = 0;
      for (int i = 0; i < n; i++) {
        double below = i == 0 ? 0 : off[i - 1];
        double multiplier = below * inverse;
        inverse = 1 / (Math.max(diagonal[i] - multiplier * below, 0) + shifts[s]);
        left = p[i] - multiplier * left;
        right = q[i] - multiplier * right;
        pq[s] += left * right * inverse;
        qq[s] += right * right * inverse;
      }
    }
  }
}
