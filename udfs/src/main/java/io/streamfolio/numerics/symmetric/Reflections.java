package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Matrix;

import java.util.Arrays;

/** Householder's reduction A = QTQ' of a symmetric matrix to a tridiagonal one, in O(n³). */
final class Reflections {
  private final Kernels kernels;

  /** Row m ends up holding the v of the reflection I − vv' that cleared it. */
  private final Matrix work;

  private final double[] v;
  private final double[] p;
  private int size;

  Reflections(int capacity) {
    kernels = Kernels.forLength(capacity);
    work = new Matrix(capacity, capacity);
    v = new double[work.stride()];
    p = new double[work.stride()];
  }

  void reduce(double[][] a, int n, double[] diagonal, double[] off) {
    size = n;
    for (int i = 0; i < n; i++) {
      System.arraycopy(a[i], 0, work.array(), work.start(i), n);
    }
    for (int m = n - 1; m > 0; m--) {
      diagonal[m] = work.get(m, m);
      System.arraycopy(work.array(), work.start(m), v, 0, m);
      Arrays.fill(v, m, v.length, 0);
      off[m - 1] = clear(m);
      work.set(m, v);
    }
    diagonal[0] = work.get(0, 0);
  }

  /** Reflects the first m entries of row m onto the last of them, and returns what that becomes. */
  private double clear(int m) {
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
    EigenKernels.fastest().multiply(work, v, m, p);
    Arrays.fill(p, m, p.length, 0);
    kernels.axpy(-kernels.dot(v, p, m) / 2, v, p, m);
    EigenKernels.fastest().subtract(work, v, p, m);
    return image;
  }

  /** Replaces the first {@code count} columns z by Qz. */
  void restore(Matrix z, int count) {
    for (int m = 1; m < size; m++) {
      EigenKernels.fastest().reflect(work, m, z, count);
    }
  }
}
