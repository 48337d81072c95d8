package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Kernels;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The factor L of F = G + ridge·I = L'L, for a positive semi-definite G, which follows changes of G
 * in O(n²) and allocates nothing.
 *
 * <p>L is lower triangular, so the last index is eliminated first and every loop runs over the
 * start of a row. No exact pivot is below the ridge, and none that rounding made so is let through.
 */
public final class CholeskyFactor {
  /** A pivot below this share of its diagonal entry is rounding error. */
  private static final double NOISE = 1e-15;

  /** A downdate may shrink the determinant to this share, which costs about six digits. */
  private static final double LEAST_REMAINDER = 1e-6;

  private final Kernels kernels;

  /** L below its diagonal, padded with zeros to whole vectors. */
  private final double[][] rows;

  private final double[] diagonal;
  private final double[][] finished;
  private final double[] work;
  private int order;
  private double ridge;

  /** Makes room for matrices up to this order. */
  public CholeskyFactor(int capacity) {
    kernels = Kernels.forLength(capacity);
    rows = new double[capacity][];
    Arrays.setAll(rows, i -> new double[padded(i + 1)]);
    diagonal = new double[capacity];
    finished = new double[capacity][];
    work = new double[padded(capacity)];
  }

  static int padded(int length) {
    return (length + Kernels.PARTS - 1) & -Kernels.PARTS;
  }

  /** Where the lower triangle of G goes, before {@link #factorise}. */
  public double[][] triangle() {
    return rows;
  }

  /** Factorises what is in {@link #triangle}, and returns the smallest pivot. */
  public double factorise(int newOrder, double newRidge) {
    order = newOrder;
    ridge = newRidge;
    double smallest = Double.POSITIVE_INFINITY;
    for (int i = order - 1; i >= 0; i--) {
      double[] row = rows[i];
      double entry = row[i];
      int done = order - 1 - i;
      for (int k = 0; k < done; k++) {
        work[k] = -finished[k][i];
      }
      kernels.axpys(work, finished, done, row, row.length);
      double pivot = pivot(row[i], entry);
      smallest = Math.min(smallest, pivot);
      diagonal[i] = Math.sqrt(pivot);
      double scale = row[i] + ridge > NOISE * entry ? 1 / diagonal[i] : 0;
      for (int j = 0; j < i; j++) {
        row[j] *= scale;
      }
      Arrays.fill(row, i, row.length, 0);
      finished[done] = row;
    }
    return smallest;
  }

  private double pivot(double remainder, double entry) {
    return Math.max(Math.max(remainder, 0) + ridge, NOISE * entry);
  }

  /** Replaces b by F⁻¹b. */
  public void solve(double[] b) {
    solveTransposed(b, 0);
    for (int i = 0; i < order; i++) {
      work[i] = (work[i] - kernels.dot(rows[i], work, padded(i))) / diagonal[i];
    }
    System.arraycopy(work, 0, b, 0, order);
  }

  /** Leaves the solution y of L'y = b[from..] in {@link #work}. */
  private void solveTransposed(double[] b, int from) {
    System.arraycopy(b, from, work, 0, order);
    Arrays.fill(work, order, padded(order), 0);
    for (int i = order - 1; i >= 0; i--) {
      double y = work[i] / diagonal[i];
      kernels.axpy(-y, rows[i], work, padded(i));
      work[i] = y;
    }
  }

  /** Gives G a new first row and column. */
  public void prepend(double[] column) {
    solveTransposed(column, 1);
    double remainder = column[0] - kernels.dot(work, work, order);
    for (int i = order; i > 0; i--) {
      System.arraycopy(rows[i - 1], 0, rows[i], 1, i - 1);
      Arrays.fill(rows[i], i, rows[i].length, 0);
      rows[i][0] = work[i - 1];
      diagonal[i] = diagonal[i - 1];
    }
    diagonal[0] = Math.sqrt(pivot(remainder, column[0]));
    order++;
  }

  /** Takes the last row and column from G. */
  public void removeLast() {
    order--;
    update(rows[order]);
  }

  /** Adds vv' to G by Givens rotations, which overwrite v. */
  public void update(double[] v) {
    for (int i = order - 1; i >= 0; i--) {
      double length = Math.sqrt(diagonal[i] * diagonal[i] + v[i] * v[i]);
      if (length != 0) {
        double cos = diagonal[i] / length;
        double sin = v[i] / length;
        mix(rows[i], v, i, cos, sin, -sin);
        diagonal[i] = length;
      }
    }
  }

  /**
   * Subtracts vv' from G by hyperbolic rotations, which overwrite v.
   *
   * @return false if too many digits cancelled, and G has to be factorised afresh
   */
  public boolean downdate(double[] v) {
    double remainder = 1;
    for (int i = order - 1; i >= 0; i--) {
      double tanh = v[i] / diagonal[i];
      double kept = (1 - tanh) * (1 + tanh);
      remainder *= kept;
      if (!(remainder > LEAST_REMAINDER)) {
        return false;
      }
      double cosh = 1 / Math.sqrt(kept);
      mix(rows[i], v, i, cosh, -tanh * cosh, -tanh * cosh);
      diagonal[i] /= cosh;
    }
    return true;
  }

  /** (x, y) ← (cx + sy, tx + cy), in a loop that the JIT vectorises. */
  private static void mix(double[] x, double[] y, int n, double c, double s, double t) {
    for (int j = 0; j < n; j++) {
      double a = x[j];
      double b = y[j];
      x[j] = c * a + s * b;
      y[j] = t * a + c * b;
    }
  }

  /** A copy of row i of L, at the full length. F is the sum of these rows' outer products. */
  public double[] row(int i) {
    double[] row = new double[order];
    System.arraycopy(rows[i], 0, row, 0, i);
    row[i] = diagonal[i];
    return row;
  }

  /** Writes a number of bytes that depends on the capacity alone. */
  public void write(DataOutput out) throws IOException {
    out.writeInt(order);
    out.writeDouble(ridge);
    ArrayIo.write(out, diagonal);
    ArrayIo.write(out, rows);
  }

  public void read(DataInput in) throws IOException {
    order = in.readInt();
    ridge = in.readDouble();
    ArrayIo.read(in, diagonal);
    ArrayIo.read(in, rows);
  }
}
