package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.Matrix;
import java.util.Arrays;

/**
 * The eigenvalues of a symmetric tridiagonal matrix, by QR steps with Wilkinson's shift. It records
 * its rotations, so that each eigenvector costs O(n²) and only those asked for are formed.
 */
final class ImplicitQr {
  /** An off-diagonal entry this small, next to the largest entry, is zero. */
  private static final double NEGLIGIBLE = 0x1p-55;

  private static final int MAX_STEPS_PER_VALUE = 50;

  private final double[] d;
  private final double[] e;
  private final int[] order;
  private int size;
  private double unit;

  private int rotations;
  private int[] planes = new int[0];
  private double[] cosines = new double[0];
  private double[] sines = new double[0];

  ImplicitQr(int capacity) {
    d = new double[capacity];
    e = new double[capacity];
    order = new int[capacity];
  }

  /**
   * Solves the matrix of order n, in which {@code off[i]} joins i and i + 1.
   *
   * @throws ArithmeticException if it is not finite
   */
  void solve(double[] diagonal, double[] off, int n) {
    load(diagonal, off, n);
    int steps = 0;
    for (int high = n - 1; high > 0; ) {
      int low = high;
      while (low > 0 && Math.abs(e[low - 1]) > NEGLIGIBLE) {
        low--;
      }
      if (low == high) {
        high--;
      } else if (++steps > MAX_STEPS_PER_VALUE * n) {
        throw new ArithmeticException("the eigenvalues did not converge");
      } else {
        step(low, high);
      }
    }
    for (int i = 0; i < n; i++) {
      int at = i;
      for (; at > 0 && d[order[at - 1]] < d[i]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = i;
    }
  }

  /** Scales by a power of two, which is exact, so that no square leaves the range. */
  private void load(double[] diagonal, double[] off, int n) {
    double largest = Math.abs(diagonal[n - 1]);
    for (int i = 0; i < n - 1; i++) {
      largest = Math.max(largest, Math.max(Math.abs(diagonal[i]), Math.abs(off[i])));
    }
    if (!Double.isFinite(largest)) {
      throw new ArithmeticException("the matrix is not finite");
    }
    unit = Math.scalb(1.0, Math.getExponent(largest));
    for (int i = 0; i < n; i++) {
      d[i] = diagonal[i] / unit;
      e[i] = i < n - 1 ? off[i] / unit : 0;
    }
    size = n;
    rotations = 0;
  }

  private void step(int low, int high) {
    if (rotations + size > planes.length) {
      int capacity = 2 * (rotations + size);
      planes = Arrays.copyOf(planes, capacity);
      cosines = Arrays.copyOf(cosines, capacity);
      sines = Arrays.copyOf(sines, capacity);
    }
    double half = (d[high - 1] - d[high]) / 2;
    double square = e[high - 1] * e[high - 1];
    double shift = d[high] - square / (half + Math.copySign(Math.sqrt(half * half + square), half));
    double x = d[low] - shift;
    double bulge = e[low];
    for (int k = low; k < high; k++) {
      double r = Math.sqrt(x * x + bulge * bulge);
      double c = r == 0 ? 1 : x / r;
      double s = r == 0 ? 0 : bulge / r;
      if (k > low) {
        e[k - 1] = r;
      }
      double t = s * (d[k + 1] - d[k]) + 2 * c * e[k];
      d[k] += s * t;
      d[k + 1] -= s * t;
      x = c * t - e[k];
      e[k] = x;
      if (k < high - 1) {
        bulge = s * e[k + 1];
        e[k + 1] *= c;
      }
      planes[rotations] = k;
      cosines[rotations] = c;
      sines[rotations++] = s;
    }
  }

  /** The i-th largest eigenvalue, from 0. */
  double value(int i) {
    return d[order[i]] * unit;
  }

  /** Fills in the last entry of each eigenvector, largest eigenvalue first. */
  void lastEntries(double[] entries) {
    double[] row = e; // The off-diagonal has served its turn.
    Arrays.fill(row, 0, size, 0);
    row[size - 1] = 1;
    for (int m = 0; m < rotations; m++) {
      int k = planes[m];
      double upper = row[k];
      row[k] = cosines[m] * upper + sines[m] * row[k + 1];
      row[k + 1] = cosines[m] * row[k + 1] - sines[m] * upper;
    }
    for (int i = 0; i < size; i++) {
      entries[i] = row[order[i]];
    }
  }

  /** Fills the first {@code count} columns of {@code z} with the leading eigenvectors. */
  void vectors(Matrix z, int count) {
    Arrays.fill(z.array(), 0, z.start(size), 0);
    for (int i = 0; i < count; i++) {
      z.set(order[i], i, 1);
    }
    EigenKernels.fastest().rotate(planes, cosines, sines, rotations, z, count);
  }
}
