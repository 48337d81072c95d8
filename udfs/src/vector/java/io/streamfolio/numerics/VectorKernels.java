package io.streamfolio.numerics;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Kernels} on the Vector API, taking four rows at a time to save loads. */
final class VectorKernels extends Kernels {
  private static final VectorSpecies<Double> S = LaneSpecies.SPECIES;
  private static final int WIDTH = S.length();

  private final double[] parts = new double[4 * PARTS];

  @Override
  public double dot(double[] x, double[] y, int n) {
    int whole = n & -PARTS;
    for (int part = 0; part < PARTS; part += WIDTH) {
      DoubleVector sum = DoubleVector.zero(S);
      for (int i = part; i < whole; i += PARTS) {
        sum = sum.add(fromArray(S, x, i).mul(fromArray(S, y, i)));
      }
      sum.intoArray(parts, part);
    }
    return finish(0, x, y, n);
  }

  private double finish(int at, double[] x, double[] y, int n) {
    double[] s = parts;
    double sum =
        ((s[at] + s[at + 1]) + (s[at + 2] + s[at + 3]))
            + ((s[at + 4] + s[at + 5]) + (s[at + 6] + s[at + 7]));
    for (int i = n & -PARTS; i < n; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  @Override
  public void axpy(double a, double[] x, double[] y, int n) {
    int i = 0;
    for (int whole = S.loopBound(n); i < whole; i += WIDTH) {
      fromArray(S, y, i).add(fromArray(S, x, i).mul(a)).intoArray(y, i);
    }
    for (; i < n; i++) {
      y[i] += a * x[i];
    }
  }

  @Override
  public void dots(double[][] rows, int count, double[] x, int n, double[] out) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      fourDots(rows[k], rows[k + 1], rows[k + 2], rows[k + 3], x, n & -PARTS);
      for (int m = 0; m < 4; m++) {
        out[k + m] = finish(m * PARTS, rows[k + m], x, n);
      }
    }
    for (; k < count; k++) {
      out[k] = dot(rows[k], x, n);
    }
  }

  private void fourDots(double[] r0, double[] r1, double[] r2, double[] r3, double[] x, int whole) {
    for (int part = 0; part < PARTS; part += WIDTH) {
      DoubleVector s0 = DoubleVector.zero(S);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int i = part; i < whole; i += PARTS) {
        DoubleVector v = fromArray(S, x, i);
        s0 = s0.add(fromArray(S, r0, i).mul(v));
        s1 = s1.add(fromArray(S, r1, i).mul(v));
        s2 = s2.add(fromArray(S, r2, i).mul(v));
        s3 = s3.add(fromArray(S, r3, i).mul(v));
      }
      s0.intoArray(parts, part);
      s1.intoArray(parts, PARTS + part);
      s2.intoArray(parts, 2 * PARTS + part);
      s3.intoArray(parts, 3 * PARTS + part);
    }
  }

  @Override
  public void axpys(double[] a, double[][] rows, int count, double[] y, int n) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      fourAxpys(a, rows, k, y, 0, n);
    }
    for (; k < count; k++) {
      axpy(a[k], rows[k], y, n);
    }
  }

  private static void fourAxpys(double[] a, double[][] rows, int k, double[] y, int from, int n) {
    double[] r0 = rows[k];
    double[] r1 = rows[k + 1];
    double[] r2 = rows[k + 2];
    double[] r3 = rows[k + 3];
    double a0 = a[k];
    double a1 = a[k + 1];
    double a2 = a[k + 2];
    double a3 = a[k + 3];
    int i = from;
    for (int whole = S.loopBound(n); i < whole; i += WIDTH) {
      fromArray(S, y, i)
          .add(fromArray(S, r0, i).mul(a0))
          .add(fromArray(S, r1, i).mul(a1))
          .add(fromArray(S, r2, i).mul(a2))
          .add(fromArray(S, r3, i).mul(a3))
          .intoArray(y, i);
    }
    for (; i < n; i++) {
      y[i] = y[i] + a0 * r0[i] + a1 * r1[i] + a2 * r2[i] + a3 * r3[i];
    }
  }

  @Override
  public double updateRow(double a, double[] p, double[] row, int i, double[] x, double[] y) {
    int whole = (i + 1) & -PARTS;
    double weight = x[i];
    for (int part = 0; part < PARTS; part += WIDTH) {
      DoubleVector sum = DoubleVector.zero(S);
      for (int j = part; j != whole + part; j += PARTS) {
        DoubleVector entry = fromArray(S, row, j).add(fromArray(S, p, j).mul(a));
        sum = sum.add(entry.mul(fromArray(S, x, j)));
        DoubleVector product = fromArray(S, y, j).add(entry.mul(weight));
        entry.intoArray(row, j);
        product.intoArray(y, j);
      }
      sum.intoArray(parts, part);
    }
    for (int j = whole; j <= i; j++) {
      row[j] += a * p[j];
      y[j] += weight * row[j];
    }
    return finish(0, row, x, i + 1);
  }

  @Override
  void band(double[][] a, int first, int end, double[] x, double[] y, double[] out) {
    if (end - first < PARTS) {
      super.band(a, first, end, x, y, out);
      return;
    }
    for (int k = first; k < end; k += 4) {
      fourRows(a, k, first, x, y);
      for (int m = 0; m < 4; m++) {
        out[k + m] = finish(m * PARTS, a[k + m], x, first);
      }
      fourAxpys(x, a, k, y, first, end);
    }
  }

  /** {@link #fourDots} and {@link #fourAxpys} in one pass. */
  private void fourRows(double[][] a, int k, int whole, double[] x, double[] y) {
    double[] r0 = a[k];
    double[] r1 = a[k + 1];
    double[] r2 = a[k + 2];
    double[] r3 = a[k + 3];
    DoubleVector x0 = DoubleVector.broadcast(S, x[k]);
    DoubleVector x1 = DoubleVector.broadcast(S, x[k + 1]);
    DoubleVector x2 = DoubleVector.broadcast(S, x[k + 2]);
    DoubleVector x3 = DoubleVector.broadcast(S, x[k + 3]);
    for (int part = 0; part < PARTS; part += WIDTH) {
      DoubleVector s0 = DoubleVector.zero(S);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int i = part; i < whole; i += PARTS) {
        DoubleVector v = fromArray(S, x, i);
        DoubleVector a0 = fromArray(S, r0, i);
        DoubleVector a1 = fromArray(S, r1, i);
        DoubleVector a2 = fromArray(S, r2, i);
        DoubleVector a3 = fromArray(S, r3, i);
        s0 = s0.add(a0.mul(v));
        s1 = s1.add(a1.mul(v));
        s2 = s2.add(a2.mul(v));
        s3 = s3.add(a3.mul(v));
        fromArray(S, y, i)
            .add(a0.mul(x0))
            .add(a1.mul(x1))
            .add(a2.mul(x2))
            .add(a3.mul(x3))
            .intoArray(y, i);
      }
      s0.intoArray(parts, part);
      s1.intoArray(parts, PARTS + part);
      s2.intoArray(parts, 2 * PARTS + part);
      s3.intoArray(parts, 3 * PARTS + part);
    }
  }
}
