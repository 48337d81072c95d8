package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.symmetric.SymmetricLanes;

/**
 * The moments of a window's newest rows, summed from the newest back, so that a longer sample
 * carries on from a shorter one. Nothing is subtracted, and so an outlier leaves no trace.
 *
 * <p>It sums the products of (y, 1, y'y), where y is a row less the newest. That is one of the
 * sample, so centring afterwards loses at most a factor of n in accuracy.
 */
public final class TrailingSums {
  private static final int CHUNK = 32;

  private final RowWindow window;
  private final int width;
  private final Matrix chunk;
  private final Matrix sums;
  private final double[] offsets;
  private int rows;

  public TrailingSums(RowWindow window, boolean withFourthPowers) {
    this.window = window;
    width = window.width();
    int columns = width + (withFourthPowers ? 2 : 1);
    chunk = new Matrix(CHUNK, columns);
    sums = new Matrix(columns, columns);
    offsets = new double[width];
  }

  /** Starts again, as it must when the window has moved. */
  public void reset() {
    sums.clear();
    rows = 0;
  }

  /** Takes in the rows up to this many, which must be at least one, and no fewer than before. */
  public void extendTo(int count) {
    while (rows < count) {
      int taken = Math.min(CHUNK, count - rows);
      for (int k = 0; k < taken; k++) {
        place(window.row(rows + k), window.row(0), chunk.array(), chunk.start(k));
      }
      sums.addSquares(chunk, taken);
      rows += taken;
    }
    double share = 1.0 / rows;
    for (int j = 0; j < width; j++) {
      offsets[j] = sums.get(width, j) * share;
    }
  }

  private void place(double[] row, double[] newest, double[] out, int at) {
    for (int j = 0; j < width; j++) {
      out[at + j] = row[j] - newest[j];
    }
    out[at + width] = 1;
    if (sums.rows() > width + 1) {
      double length = 0;
      for (int j = 0; j < width; j++) {
        length += out[at + j] * out[at + j];
      }
      out[at + width + 1] = length;
    }
  }

  /** Copies the lower triangle of Σyy', row by row, and the mean of y. */
  public void copy(double[] products, double[] means) {
    for (int i = 0; i < width; i++) {
      System.arraycopy(sums.array(), sums.start(i), products, SymmetricLanes.start(i), i + 1);
    }
    System.arraycopy(offsets, 0, means, 0, width);
  }

  double mean(int j) {
    return window.row(0)[j] + offsets[j];
  }

  /** Fills in the lower triangle of factor·Σ(x − μ)(x − μ)', row by row. */
  void scatter(double factor, double[] out) {
    double[] all = sums.array();
    for (int i = 0, at = 0; i < width; at += ++i) {
      double own = rows * offsets[i];
      for (int j = 0, row = sums.start(i); j <= i; j++) {
        out[at + j] = (all[row + j] - own * offsets[j]) * factor;
      }
    }
  }

  /** Σ‖x − μ‖⁴. With m the mean of y, ‖x − μ‖² = y'y − 2y'm + m'm. */
  public double fourthPowers() {
    double mm = Simplex.dot(offsets, offsets);
    double form = 0;
    double mixed = 0;
    for (int i = 0; i < width; i++) {
      double left = 0;
      for (int j = 0; j < i; j++) {
        left += sums.get(i, j) * offsets[j];
      }
      form += offsets[i] * (2 * left + sums.get(i, i) * offsets[i]);
      mixed += offsets[i] * sums.get(width + 1, i);
    }
    return sums.get(width + 1, width + 1)
        + 4 * (form - mixed)
        + mm * (2 * sums.get(width + 1, width) - 3 * rows * mm);
  }

  /** Whether two instruments' rows differ by the same amount throughout; j &lt; i. */
  public boolean areTwins(int i, int j) {
    boolean alike = sums.get(i, i) == sums.get(i, j) && sums.get(j, j) == sums.get(i, j);
    double[] newest = window.row(0);
    for (int age = 1; alike && age < rows; age++) {
      alike = window.row(age)[i] - newest[i] == window.row(age)[j] - newest[j];
    }
    return alike;
  }
}
