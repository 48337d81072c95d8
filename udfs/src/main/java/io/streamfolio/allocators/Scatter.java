package io.streamfolio.allocators;

import io.streamfolio.numerics.Kernels;
import java.util.Arrays;

/**
 * S = Σ λ^k·x_k·x_k' over the ages k of a window's rows. It is kept as the rows themselves: S =
 * A'A, where row k of A is √λ^k·x_k, so no sum slides and an outlier leaves no trace.
 *
 * <p>Systems in S + δI can be solved on the instrument side, with A'A, or on the window side, with
 * AA'. Everything here follows from the rows, λ and the depth, so nothing else needs to be stored.
 */
final class Scatter {
  /** A row that matters this much less than the leading one is lost in rounding. */
  private static final double NEGLIGIBLE = 1e-15;

  /** Smaller weights count as zero, which keeps the arithmetic clear of subnormal numbers. */
  private static final double UNDERFLOW = 1e-250;

  private final RowWindow window;
  private final int width;
  private final Kernels kernels;

  // All by age.
  private final double[][] rows;
  private final double[] roots;
  private final double[] lengths;
  private final double[] sums;

  /** products[k][lag] = x_k'x_(k+lag), for lag &lt; known[k]. Each is computed on first use. */
  private final double[][] products;

  private final int[] known;
  private final double[][] someRows;
  private final double[] scratch;
  private double forgettingFactor;
  private int depth;

  /** Takes over the window, with any rows that it has. */
  Scatter(RowWindow window, double forgettingFactor) {
    this.window = window;
    width = window.width();
    kernels = Kernels.forLength(width);
    int capacity = window.capacity();
    rows = new double[capacity][];
    roots = new double[capacity];
    lengths = new double[capacity];
    sums = new double[capacity];
    scratch = new double[capacity];
    products = new double[order()][order()];
    known = new int[order()];
    someRows = new double[order()][];
    depth = window.size();
    for (int age = 0; age < depth; age++) {
      measure(age);
    }
    setForgettingFactor(forgettingFactor);
  }

  private void measure(int age) {
    double[] row = window.row(age);
    rows[age] = row;
    lengths[age] = Math.sqrt(kernels.dot(row, row, width));
    sums[age] = sum(row);
  }

  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  void add(double[] row) {
    window.add(row);
    int older = window.size() - 1;
    System.arraycopy(rows, 0, rows, 1, older);
    System.arraycopy(lengths, 0, lengths, 1, older);
    System.arraycopy(sums, 0, sums, 1, older);
    measure(0);
    int last = products.length - 1;
    double[] spare = products[last];
    System.arraycopy(products, 0, products, 1, last);
    System.arraycopy(known, 0, known, 1, last);
    products[0] = spare;
    known[0] = 0;
    depth = Math.min(depth + 1, window.size());
  }

  void setForgettingFactor(double value) {
    forgettingFactor = value;
    double step = Math.sqrt(value);
    double root = 1;
    for (int age = 0; age < roots.length; age++) {
      roots[age] = root;
      root = root * root * value < UNDERFLOW ? 0 : root * step;
    }
  }

  double forgettingFactor() {
    return forgettingFactor;
  }

  /**
   * Leaves out the old rows that can change neither S + δI nor a sum of λ^k·x_k over the ages from
   * one. That depends on the rows: an outlier stays in for longer, as do those before a holiday.
   */
  void truncate(double delta) {
    double ordinary = Math.sqrt(delta);
    double leading = 0;
    depth = 1;
    for (int age = 1; age < window.size(); age++) {
      double weight = roots[age] * roots[age];
      double size = weight * lengths[age];
      leading = Math.max(leading, Math.min(size, weight * ordinary));
      if (!(size * Math.max(ordinary, lengths[age]) <= NEGLIGIBLE * leading * ordinary)) {
        depth = age + 1;
      }
    }
  }

  /** The number of rows in A. */
  int depth() {
    return depth;
  }

  void setDepth(int value) {
    depth = value;
  }

  int width() {
    return width;
  }

  /** The largest order that a system on the smaller side can have. */
  int order() {
    return Math.min(window.capacity(), width);
  }

  RowWindow window() {
    return window;
  }

  Kernels kernels() {
    return kernels;
  }

  /** √λ^age. */
  double root(int age) {
    return roots[age];
  }

  double trace() {
    double trace = 0;
    for (int age = 0; age < depth; age++) {
      double length = roots[age] * lengths[age];
      trace += length * length;
    }
    return trace;
  }

  /** out = A·1. */
  void rowSums(double[] out) {
    for (int age = 0; age < depth; age++) {
      out[age] = roots[age] * sums[age];
    }
  }

  /** out = Av. */
  void times(double[] v, double[] out) {
    kernels.dots(rows, depth, v, width, out);
    for (int age = 0; age < depth; age++) {
      out[age] *= roots[age];
    }
  }

  /** out += factor·A'u. */
  void addTransposeTimes(double factor, double[] u, double[] out) {
    for (int age = 0; age < depth; age++) {
      scratch[age] = factor * roots[age] * u[age];
    }
    kernels.axpys(scratch, rows, depth, out, width);
  }

  /** out = factor·(row {@code age} of A). */
  void row(int age, double factor, double[] out) {
    double[] row = rows[age];
    double scale = factor * roots[age];
    for (int j = 0; j < width; j++) {
      out[j] = scale * row[j];
    }
  }

  /** A copy of an instrument's column of A. */
  double[] column(int instrument) {
    double[] column = new double[depth];
    for (int age = 0; age < depth; age++) {
      column[age] = roots[age] * rows[age][instrument];
    }
    return column;
  }

  /** Fills in the lower triangle of A'A. */
  void instrumentSide(double[][] triangle) {
    for (int i = 0; i < width; i++) {
      for (int age = 0; age < depth; age++) {
        scratch[age] = roots[age] * roots[age] * rows[age][i];
      }
      Arrays.fill(triangle[i], 0, i + 1, 0);
      kernels.axpys(scratch, rows, depth, triangle[i], i + 1);
    }
  }

  /** Fills in the lower triangle of AA'. The depth must not exceed the width. */
  void windowSide(double[][] triangle) {
    for (int newer = 0; newer < depth; newer++) {
      double[] byLag = products(newer);
      for (int older = newer; older < depth; older++) {
        triangle[older][newer] = roots[newer] * roots[older] * byLag[older - newer];
      }
    }
  }

  /** out = factor·(the first column of AA'). */
  void newestProducts(double factor, double[] out) {
    double[] byLag = products(0);
    for (int age = 0; age < depth; age++) {
      out[age] = factor * roots[age] * byLag[age];
    }
  }

  private double[] products(int age) {
    int missing = depth - age - known[age];
    if (missing > 0) {
      System.arraycopy(rows, age + known[age], someRows, 0, missing);
      kernels.dots(someRows, missing, rows[age], width, scratch);
      System.arraycopy(scratch, 0, products[age], known[age], missing);
      known[age] += missing;
    }
    return products[age];
  }
}
