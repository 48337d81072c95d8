package io.streamfolio.numerics;

import static io.streamfolio.numerics.Lanes.LEAD;

import java.util.Arrays;
import java.util.Objects;

/** A dense matrix in one array, for products with {@link Lanes} and with other matrices. */
public final class Matrix {
  private final int rows;
  private final int columns;
  private final int stride;
  private final double[] values;

  /** Zeros. */
  public Matrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    stride = (columns + Lanes.WIDTH - 1) & -Lanes.WIDTH;
    values = Lanes.newArray((long) rows * stride);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** The distance between rows, which are padded to whole sets of lanes. */
  public int stride() {
    return stride;
  }

  /** For kernels: row i starts at {@link #start}(i). */
  public double[] array() {
    return values;
  }

  public int start(int row) {
    return LEAD + row * stride;
  }

  public double get(int i, int j) {
    return values[start(i) + j];
  }

  public void set(int i, int j, double value) {
    values[start(i) + j] = value;
  }

  /** Copies a row into an array, and returns that. */
  public double[] get(int i, double[] row) {
    System.arraycopy(values, start(i), row, 0, columns);
    return row;
  }

  public void set(int i, double[] row) {
    System.arraycopy(row, 0, values, start(i), columns);
  }

  public void set(double[][] all) {
    for (int i = 0; i < rows; i++) {
      set(i, all[i]);
    }
  }

  public double[][] toArrays() {
    double[][] all = new double[rows][];
    Arrays.setAll(all, i -> get(i, new double[columns]));
    return all;
  }

  /** Copies rows of a matrix that has as many columns. */
  public void set(int first, Matrix source, int sourceFirst, int count) {
    System.arraycopy(
        source.values, source.start(sourceFirst), values, start(first), count * stride);
  }

  public void clear() {
    Arrays.fill(values, 0);
  }

  /** The first {@code count} entries of out = Mv, where M is that many rows from {@code first}. */
  public void times(int first, int count, Lanes v, Lanes out) {
    Objects.checkFromIndexSize(first, count, rows);
    clear(out, 0, count);
    addProduct(start(first), stride, 1, count, columns, v, out, 0);
  }

  /** out = M'v, where M is {@code count} rows from {@code first}. */
  public void transposeTimes(int first, int count, Lanes v, Lanes out) {
    transposeTimes(first, count, columns, v, out, 0);
  }

  /** The leading {@code entries} of M'v, which go into {@code out} from {@code outFirst} on. */
  public void transposeTimes(int first, int count, int entries, Lanes v, Lanes out, int outFirst) {
    Objects.checkFromIndexSize(first, count, rows);
    Objects.checkFromIndexSize(0, entries, columns);
    clear(out, outFirst, entries);
    addProduct(start(first), 1, stride, entries, count, v, out, outFirst);
  }

  /** Adds M'v to {@code out}, where M is the first {@code count} rows. */
  public void addTransposeTimes(int count, Lanes v, Lanes out) {
    Objects.checkFromIndexSize(0, count, rows);
    addProduct(LEAD, 1, stride, columns, count, v, out, 0);
  }

  private static void clear(Lanes out, int first, int count) {
    Arrays.fill(out.array(), LEAD + first * out.width(), LEAD + (first + count) * out.width(), 0);
  }

  private void addProduct(
      int first, int rowStep, int step, int count, int depth, Lanes v, Lanes out, int outFirst) {
    Objects.checkFromIndexSize(0, depth, v.length());
    Objects.checkFromIndexSize(outFirst, count, out.length());
    int w = v.width();
    if (w != out.width()) {
      throw new IllegalArgumentException("the lanes differ in width");
    }
    int at = LEAD + outFirst * w;
    LaneKernels.of(w)
        .addProduct(
            values, first, rowStep, step, v.array(), LEAD, w, out.array(), at, w, count, depth, w);
  }

  /** Adds a multiple of each row whose factor is not 0 to a vector of a row's {@link #stride}. */
  public void addRows(double[] factors, double[] sum) {
    if (sum.length != stride || factors.length != rows) {
      throw new IllegalArgumentException("the vectors do not fit the matrix");
    }
    LaneKernels.of(Lanes.WIDTH).addRows(values, factors, sum);
  }

  /** Adds uu', for the first row u of another matrix. */
  public void addSquare(Matrix u) {
    if (u.columns != rows || u.columns != columns || u.rows == 0) {
      throw new IllegalArgumentException("the matrices do not fit");
    }
    LaneKernels.of(Lanes.WIDTH).addSquare(values, u.values, rows, stride);
  }

  /** Adds ab' + cd', for the four rows a, b, c and d of another matrix. */
  public void addTwoProducts(Matrix u) {
    if (u.columns != rows || u.columns != columns || u.rows != 4) {
      throw new IllegalArgumentException("the matrices do not fit");
    }
    LaneKernels.of(Lanes.WIDTH).addTwoProducts(values, u.values, rows, stride);
  }

  /** Adds A'B, of {@code count} rows of each. Every entry is summed in the order of the rows. */
  public void addProducts(Matrix a, int aFirst, Matrix b, int bFirst, int count) {
    addProducts(a, aFirst, b, bFirst, count, false);
  }

  /** Adds A'A likewise, of its first rows, to the lower triangle and a few entries above it. */
  public void addSquares(Matrix a, int count) {
    addProducts(a, 0, a, 0, count, true);
  }

  private void addProducts(Matrix a, int aFirst, Matrix b, int bFirst, int count, boolean lower) {
    Objects.checkFromIndexSize(aFirst, count, a.rows);
    Objects.checkFromIndexSize(bFirst, count, b.rows);
    if (a.columns != rows || b.columns != columns) {
      throw new IllegalArgumentException("the matrices do not fit");
    }
    for (int column = 0; column < columns; column += Lanes.WIDTH) {
      int top = lower ? column : 0;
      LaneKernels.of(Lanes.WIDTH)
          .addProduct(
              a.values,
              a.start(aFirst) + top,
              1,
              a.stride,
              b.values,
              b.start(bFirst) + column,
              b.stride,
              values,
              start(top) + column,
              stride,
              rows - top,
              count,
              Lanes.WIDTH);
    }
  }
}
