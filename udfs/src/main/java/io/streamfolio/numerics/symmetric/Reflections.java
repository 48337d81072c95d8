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

  /**
   * What the last entry of a row becomes, given the row's sum of squares. A row so small that its
   * reflection would overflow is left as zero.
   */
  static double image(double squares, double last) {
    return squares < 0x1p-1000 ? 0 : -Math.copySign(Math.sqrt(squares), last);
  }

  /** The factor that makes v of the row, once the image is taken from its last entry. */
  static double scale(double image, double reduced) {
    return image == 0 ? 0 : 1 / Math.sqrt(-image * reduced);
  }

  /** Reflects the first m entries of row m onto the last of them, and returns what that becomes. */
  private double clear(int m) {
    double image = image(kernels.dot(v, v, m), v[m - 1]);
    v[m - 1] -= image;
    double scale = scale(image, v[m - 1]);
    for (int j = 0; j < m; j++) {
      v[j] *= scale;
    }
    EigenKernels.fastest().multiply(work, v, m, p);
    Arrays.fill(p, m, p.length, 0);
    kernels.axpy(-kernels.dot(v, p, m) / 2, v, p, m);
    EigenKernels.fastest().subtract(work, v, p, m);
    return image;
  }

  /** Replaces x by Q'x. */
  void rotate(double[] x) {
    for (int m = size - 1; m > 0; m--) {
      System.arraycopy(work.array(), work.start(m), v, 0, m);
      kernels.axpy(-kernels.dot(v, x, m), v, x, m);
    }
  }

  /** Replaces the first {@code count} columns z by Qz. */
  void restore(Matrix z, int count) {
    for (int m = 1; m < size; m++) {
      EigenKernels.fastest().reflect(work, m, z, count);
    }
  }
}
