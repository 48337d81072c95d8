package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.Kernels;

import java.util.Arrays;

/**
 * The forms p'(G + δI)⁻¹q and q'(G + δI)⁻¹q of a positive semi-definite G, for many δ. Householder
 * reflections make G tridiagonal once, after which each δ costs O(n).
 */
public final class ShiftedForms {
  /** A row with a smaller sum of squares is left as zero, because its reflection would overflow. */
  static final double UNDERFLOW = 1e-280;

  private final Kernels kernels;
  private final double[][] matrix;
  private final double[] below;
  private final double[] v;
  private final double[] w;

  /** Makes room for matrices up to this order. */
  public ShiftedForms(int capacity) {
    int length = CholeskyFactor.padded(capacity);
    kernels = Kernels.forLength(capacity);
    matrix = new double[capacity][length];
    below = new double[capacity];
    v = new double[length];
    w = new double[length];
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
      Arrays.fill(matrix[i], n, CholeskyFactor.padded(n), 0);
    }
    for (int i = n - 1; i > 0; i--) {
      reflect(i, p, q);
    }
    for (int s = 0; s < shifts.length; s++) {
      // With T + δI = LDL', each form is a sum over the entries of L⁻¹p and L⁻¹q.
      double inverse = 0;
      double left = 0;
      double right = 0;
      pq[s] = 0;
      qq[s] = 0;
      for (int i = 0; i < n; i++) {
        double multiplier = below[i] * inverse;
        inverse = 1 / (Math.max(matrix[i][i] - multiplier * below[i], 0) + shifts[s]);
        left = p[i] - multiplier * left;
        right = q[i] - multiplier * right;
        pq[s] += left * right * inverse;
        qq[s] += right * right * inverse;
      }
    }
  }

  /** Applies the I − vv' that clears row i up to the entry beside its diagonal. */
  private void reflect(int i, double[] p, double[] q) {
    double[] row = matrix[i];
    double squares = kernels.dot(row, row, i);
    if (squares < UNDERFLOW) {
      below[i] = 0;
      return;
    }
    below[i] = -Math.copySign(Math.sqrt(squares), row[i - 1]);
    double scale = 1 / Math.sqrt(squares - row[i - 1] * below[i]);
    row[i - 1] -= below[i];
    for (int j = 0; j < i; j++) {
      v[j] = row[j] * scale;
    }
    int length = CholeskyFactor.padded(i);
    Arrays.fill(v, i, length, 0);
    Arrays.fill(w, i, length, 0);
    kernels.dots(matrix, i, v, length, w);
    kernels.axpy(-kernels.dot(v, w, length) / 2, v, w, length);
    for (int j = 0; j < i; j++) {
      kernels.axpy(-v[j], w, matrix[j], length);
      kernels.axpy(-w[j], v, matrix[j], length);
    }
    kernels.axpy(-kernels.dot(v, p, i), v, p, i);
    kernels.axpy(-kernels.dot(v, q, i), v, q, i);
  }
}
