package io.streamfolio.numerics;

import java.util.Arrays;

/** Householder's reduction A = QTQ' of a symmetric matrix to a tridiagonal one, in O(n³). */
final class Reflections {
  private final Kernels kernels;

  /** Row m ends up holding the v of the reflection I − vv' that cleared it. */
  private final double[][] work;

  private final double[] scratch;
  private int size;

  Reflections(int capacity) {
    kernels = Kernels.forLength(capacity);
    work = new double[capacity][capacity];
    scratch = new double[capacity];
  }

  void reduce(double[][] a, int n, double[] diagonal, double[] off) {
    size = n;
    for (int i = 0; i < n; i++) {
      System.arraycopy(a[i], 0, work[i], 0, n);
    }
    for (int m = n - 1; m > 0; m--) {
      diagonal[m] = work[m][m];
      off[m - 1] = clear(work[m], m);
    }
    diagonal[0] = work[0][0];
  }

  /** Reflects the first m entries of row m onto the last of them, and returns what that becomes. */
  private double clear(double[] v, int m) {
    double norm = Math.sqrt(kernels.dot(v, v, m));
    if (norm < 0x1p-500) {
      Arrays.fill(v, 0, m, 0);
      return 0;
    }
    double image = -Math.copySign(norm, v[m - 1]);
    v[m - 1] -= image;
    double scale = 1 / Math.sqrt(-image * v[m - 1]);
    for (int j = 0; j < m; j++) {
      v[j] *= scale;
    }
    double[] p = scratch;
    kernels.dots(work, m, v, m, p);
    kernels.axpy(-kernels.dot(v, p, m) / 2, v, p, m);
    for (int i = 0; i < m; i++) {
      subtract(work[i], v[i], p, p[i], v, m);
    }
    return image;
  }

  private static void subtract(double[] row, double a, double[] x, double b, double[] y, int n) {
    for (int j = 0; j < n; j++) {
      row[j] -= a * x[j] + b * y[j];
    }
  }

  /** Replaces the first {@code count} columns z by Qz. */
  void restore(double[][] z, int count) {
    for (int m = 1; m < size; m++) {
      double[] v = work[m];
      Arrays.fill(scratch, 0, count, 0);
      kernels.axpys(v, z, m, scratch, count);
      for (int i = 0; i < m; i++) {
        kernels.axpy(-v[i], scratch, z[i], count);
      }
    }
  }
}
