package io.streamfolio.allocators.variance.solver;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.numerics.Kernels;
import java.util.Arrays;

/**
 * S = Σ λ^k·x_k·x_k' over the ages k of a window's rows. It is kept as the rows themselves: S =
 * A'A, where row k of A is √λ^k·x_k, so no sum slides and an outlier leaves no trace.
 *
 * <p>Systems in S + δI can be solved on the instrument side, with A'A, or on the window side, with
 * AA'. Everything here follows from the rows, λ and the depth, so nothing else needs to be stored.
 */
public final class Scatter implements RiskMatrix {
  /** A row that matters this much less than the leading one is lost in rounding. */
  private static final double NEGLIGIBLE = 1e-15;

  /** Smaller weights count as zero, which keeps the arithmetic clear of subnormal numbers. */
  private static final double UNDERFLOW = 1e-250;

  private final RowWindow window;
  private final int width;
  private final Kernels kernels;

  // The next three have the row of each age at newest + age, and room for later rows before it.
  private double[][] rows;
  private double[] lengths;
  private double[] sums;
  private int newest;

  /** By age. */
  private final double[] roots;

  /** x_k'x_(k+lag) for lag &lt; known, in the {@link #slot} of k. Each is computed on first use. */
  private final double[][] products;

  private final int[] known;
  private int newestSlot;

  /** The lower triangle of A'A, if {@link #squaredDepth} is the depth. */
  private double[][] squared = new double[0][];

  private int squaredDepth = -1;

  private final double[][] someRows;
  private final double[] scratch;
  private final double[] fitted;
  private double forgettingFactor;
  private int depth;

  /** Takes over the window, with any rows that it has. */
  public Scatter(RowWindow window, double forgettingFactor) {
    this.window = window;
    width = window.width();
    kernels = Kernels.forLength(width);
    int capacity = window.capacity();
    depth = window.size();
    rows = new double[depth][];
    lengths = new double[depth];
    sums = new double[depth];
    roots = new double[capacity];
    scratch = new double[capacity];
    fitted = new double[capacity];
    products = new double[order()][];
    known = new int[order()];
    someRows = new double[capacity][];
    for (int age = 0; age < depth; age++) {
      measure(age);
    }
    setForgettingFactor(forgettingFactor);
  }

  private void measure(int age) {
    double[] row = window.row(age);
    rows[newest + age] = row;
    lengths[newest + age] = Math.sqrt(kernels.dot(row, row, width));
    sums[newest + age] = sum(row);
  }

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  public void add(double[] row) {
    if (newest == 0) {
      makeRoom();
    }
    window.add(row);
    newest--;
    measure(0);
    newestSlot = slot(known.length - 1);
    known[newestSlot] = 0;
    depth = Math.min(depth + 1, window.size());
    squaredDepth = -1;
  }

  private void makeRoom() {
    int size = window.size();
    newest = size + 1;
    if (rows.length < newest + size) {
      rows = Arrays.copyOf(rows, newest + size);
      lengths = Arrays.copyOf(lengths, rows.length);
      sums = Arrays.copyOf(sums, rows.length);
    }
    System.arraycopy(rows, 0, rows, newest, size);
    System.arraycopy(lengths, 0, lengths, newest, size);
    System.arraycopy(sums, 0, sums, newest, size);
  }

  private int slot(int age) {
    return (newestSlot + age) % known.length;
  }

  /** The rows of A before their weights, from the start of an array, as the kernels take them. */
  private double[][] byAge() {
    System.arraycopy(rows, newest, someRows, 0, depth);
    return someRows;
  }

  public void setForgettingFactor(double value) {
    squaredDepth = -1;
    forgettingFactor = value;
    double step = Math.sqrt(value);
    double root = 1;
    for (int age = 0; age < roots.length; age++) {
      roots[age] = root;
      root = root * root * value < UNDERFLOW ? 0 : root * step;
    }
  }

  public double forgettingFactor() {
    return forgettingFactor;
  }

  /**
   * Leaves out the old rows that can change neither S + δI nor a sum of λ^k·x_k over the ages from
   * one. That depends on the rows: an outlier stays in for longer, as do those before a holiday.
   */
  public void truncate(double delta) {
    double ordinary = Math.sqrt(delta);
    double leading = 0;
    depth = 1;
    for (int age = 1; age < window.size(); age++) {
      double weight = roots[age] * roots[age];
      double size = weight * lengths[newest + age];
      leading = Math.max(leading, Math.min(size, weight * ordinary));
      if (!(size * Math.max(ordinary, lengths[newest + age]) <= NEGLIGIBLE * leading * ordinary)) {
        depth = age + 1;
      }
    }
  }

  /** The number of rows in A. */
  public int depth() {
    return depth;
  }

  public void setDepth(int value) {
    depth = value;
  }

  @Override
  public int width() {
    return width;
  }

  /** The largest order that a system on the smaller side can have. */
  public int order() {
    return Math.min(window.capacity(), width);
  }

  public RowWindow window() {
    return window;
  }

  @Override
  public FaceSystem faceSystem() {
    return new ScatterFaces(this);
  }

  /** √λ^age. */
  public double root(int age) {
    return roots[age];
  }

  @Override
  public double trace() {
    double trace = 0;
    for (int age = 0; age < depth; age++) {
      double length = roots[age] * lengths[newest + age];
      trace += length * length;
    }
    return trace;
  }

  /** out = A·1. */
  public void rowSums(double[] out) {
    for (int age = 0; age < depth; age++) {
      out[age] = roots[age] * sums[newest + age];
    }
  }

  /** out = Av. */
  public void times(double[] v, double[] out) {
    kernels.dots(byAge(), depth, v, width, out);
    for (int age = 0; age < depth; age++) {
      out[age] *= roots[age];
    }
  }

  /** out += factor·A'u. */
  void addTransposeTimes(double factor, double[] u, double[] out) {
    for (int age = 0; age < depth; age++) {
      scratch[age] = factor * roots[age] * u[age];
    }
    kernels.axpys(scratch, byAge(), depth, out, width);
  }

  @Override
  public void addTimes(double[] v, double[] out) {
    times(v, fitted);
    addTransposeTimes(1, fitted, out);
  }

  /** out = factor·(row {@code age} of A). */
  public void row(int age, double factor, double[] out) {
    double[] row = rows[newest + age];
    double scale = factor * roots[age];
    for (int j = 0; j < width; j++) {
      out[j] = scale * row[j];
    }
  }

  /** A copy of an instrument's column of A. */
  double[] column(int instrument) {
    double[] column = new double[depth];
    for (int age = 0; age < depth; age++) {
      column[age] = roots[age] * rows[newest + age][instrument];
    }
    return column;
  }

  /** Fills in the lower triangle of A'A. */
  public void instrumentSide(double[][] triangle) {
    if (squaredDepth != depth) {
      square();
    }
    for (int i = 0; i < width; i++) {
      System.arraycopy(squared[i], 0, triangle[i], 0, i + 1);
    }
  }

  private void square() {
    if (squared.length == 0) {
      squared = new double[width][];
      Arrays.setAll(squared, i -> new double[i + 1]);
    }
    double[][] all = byAge();
    for (int i = 0; i < width; i++) {
      for (int age = 0; age < depth; age++) {
        scratch[age] = roots[age] * roots[age] * all[age][i];
      }
      Arrays.fill(squared[i], 0);
      kernels.axpys(scratch, all, depth, squared[i], i + 1);
    }
    squaredDepth = depth;
  }

  /** Fills in the lower triangle of AA'. The depth must not exceed the width. */
  public void windowSide(double[][] triangle) {
    for (int newer = 0; newer < depth; newer++) {
      double[] byLag = products(newer);
      for (int older = newer; older < depth; older++) {
        triangle[older][newer] = roots[newer] * roots[older] * byLag[older - newer];
      }
    }
  }

  /** out = factor·(the first column of AA'). */
  public void newestProducts(double factor, double[] out) {
    double[] byLag = products(0);
    for (int age = 0; age < depth; age++) {
      out[age] = factor * roots[age] * byLag[age];
    }
  }

  private double[] products(int age) {
    int slot = slot(age);
    if (products[slot] == null) {
      products[slot] = new double[known.length];
    }
    int missing = depth - age - known[slot];
    if (missing > 0) {
      System.arraycopy(rows, newest + age + known[slot], someRows, 0, missing);
      kernels.dots(someRows, missing, rows[newest + age], width, scratch);
      System.arraycopy(scratch, 0, products[slot], known[slot], missing);
      known[slot] += missing;
    }
    return products[slot];
  }
}
