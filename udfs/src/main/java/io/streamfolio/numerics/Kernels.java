package io.streamfolio.numerics;

import java.util.Arrays;

/**
 * The dense loops that the time goes into. Every sum has one fixed order, which this class spells
 * out, so the subclass that uses the Vector API gives the same bits on any vector width.
 *
 * <p>An instance has scratch space, and belongs to one thread.
 */
public class Kernels {
  /** A dot product keeps this many partial sums. */
  public static final int PARTS = 8;

  public Kernels() {}

  /** The fastest kernels available for vectors of about this length. */
  public static Kernels forLength(int length) {
    // Short vectors never earn back the time that the Vector API takes to compile.
    return length < 64 ? new Kernels() : Simd.choose(Kernels.class, Kernels::new);
  }

  /** Σ x[i]·y[i] over i &lt; n. */
  public double dot(double[] x, double[] y, int n) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    int whole = n & -PARTS;
    for (int i = 0; i < whole; i += PARTS) {
      s0 += x[i] * y[i];
      s1 += x[i + 1] * y[i + 1];
      s2 += x[i + 2] * y[i + 2];
      s3 += x[i + 3] * y[i + 3];
      s4 += x[i + 4] * y[i + 4];
      s5 += x[i + 5] * y[i + 5];
      s6 += x[i + 6] * y[i + 6];
      s7 += x[i + 7] * y[i + 7];
    }
    double sum = ((s0 + s1) + (s2 + s3)) + ((s4 + s5) + (s6 + s7));
    for (int i = whole; i < n; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** y[i] += a·x[i] over i &lt; n. */
  public void axpy(double a, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += a * x[i];
    }
  }

  /** out[k] = {@link #dot}(rows[k], x, n) for k &lt; count. */
  public void dots(double[][] rows, int count, double[] x, int n, double[] out) {
    for (int k = 0; k < count; k++) {
      out[k] = dot(rows[k], x, n);
    }
  }

  /** {@link #axpy}(a[k], rows[k], y, n) for each k &lt; count in turn. */
  public void axpys(double[] a, double[][] rows, int count, double[] y, int n) {
    for (int k = 0; k < count; k++) {
      axpy(a[k], rows[k], y, n);
    }
  }

  /**
   * Adds a·p to row i of a lower triangle, and takes that row into a symmetric product y = Ax: it
   * adds x[i] times the row to y, and returns the row's product with x.
   */
  public double updateRow(double a, double[] p, double[] row, int i, double[] x, double[] y) {
    axpy(a, p, row, i + 1);
    axpy(x[i], row, y, i + 1);
    return dot(row, x, i + 1);
  }

  /**
   * y = Ax for the leading n × n block of a symmetric matrix. It reads little more than the lower
   * triangle, so twice as large a matrix stays in the cache.
   */
  public final void multiplySymmetric(
      double[][] a, int n, double[] x, double[] y, double[] scratch) {
    Arrays.fill(y, 0, n, 0);
    for (int first = 0; first < n; first += PARTS) {
      band(a, first, Math.min(first + PARTS, n), x, y, scratch);
    }
    axpy(1, scratch, y, n);
  }

  /** Adds these rows to y as columns, and puts their products left of the diagonal block in out. */
  void band(double[][] a, int first, int end, double[] x, double[] y, double[] out) {
    for (int k = first; k < end; k++) {
      out[k] = dot(a[k], x, first);
      axpy(x[k], a[k], y, end);
    }
  }

  public static boolean isFinite(double[] values) {
    double zero = 0;
    for (double value : values) {
      zero += value * 0;
    }
    return zero == 0;
  }
}
