package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simd;

/**
 * The loops of {@link Reflections} and {@link ImplicitQr}. They may run on into a row's padding.
 */
class EigenKernels {
  private static final class Fastest {
    static final EigenKernels KERNELS = Simd.choose(EigenKernels.class, EigenKernels::new);
  }

  static EigenKernels fastest() {
    return Fastest.KERNELS;
  }

  /** p = Av for the leading m × m block of a symmetric A, each entry as {@link Kernels#dot}. */
  void multiply(Matrix a, double[] v, int m, double[] p) {

    for (int i = 0; i < m; i++) {
      double[] s = a.array();
      int first = a.start(i);
      int whole = m & -Kernels.PARTS;
      double low =
          (part(s, first, v, 0, whole) + part(s, first, v, 1, whole))
              + (part(s, first, v, 2, whole) + part(s, first, v, 3, whole));
      double high =
          (part(s, first, v, 4, whole) + part(s, first, v, 5, whole))
              + (part(s, first, v, 6, whole) + part(s, first, v, 7, whole));
      p[i] = low + high;
      for (int j = whole; j < m; j++) {
        p[i] += s[first + j] * v[j];
      }
    }
  }

  private static double part(double[] a, int first, double[] v, int part, int whole) {
    double sum = 0;
    for (int j = part; j < whole; j += Kernels.PARTS) {
      sum += a[first + j] * v[j];
    }
    return sum;
  }

  /** A ← A − vp' − pv' in that block. Both vectors are zero after it. */
  void subtract(Matrix a, double[] v, double[] p, int m) {
    double[] s = a.array();
    for (int i = 0; i < m; i++) {
      for (int j = 0, at = a.start(i); j < m; j++) {
        s[at + j] -= v[i] * p[j] + p[i] * v[j];
      }
    }
  }

  /** Applies I − vv' to the first m rows of z's leading columns, where v is row m of another. */
  void reflect(Matrix reflections, int m, Matrix z, int columns) {
    for (int j = 0; j < columns; j++) {
      double sum = 0;
      for (int i = 0; i < m; i++) {
        sum += reflections.get(m, i) * z.get(i, j);
      }
      for (int i = 0; i < m; i++) {
        z.set(i, j, z.get(i, j) - reflections.get(m, i) * sum);
      }
    }
  }

  /** Rotates pairs of neighbouring rows of z's leading columns, the last rotation first. */
  void rotate(
      int[] planes, double[] cosines, double[] sines, int rotations, Matrix z, int columns) {
    double[] s = z.array();
    for (int m = rotations - 1; m >= 0; m--) {
      for (int at = z.start(planes[m]), end = at + columns; at < end; at++) {
        double upper = s[at];
        double lower = s[at + z.stride()];
        s[at] = cosines[m] * upper - sines[m] * lower;
        s[at + z.stride()] = sines[m] * upper + cosines[m] * lower;
      }
    }
  }
}
