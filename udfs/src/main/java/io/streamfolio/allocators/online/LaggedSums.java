package io.streamfolio.allocators.online;

import io.streamfolio.numerics.Matrix;
import java.util.Arrays;

/**
 * The raw sums behind an {@link Anticor} expert's correlations, carried from row to row. They are
 * summed afresh once in each window, and follow from the rows and {@link #slides}, which is all
 * that needs storing.
 */
final class LaggedSums {
  /** A variance this far below its peak mean square has lost too many digits. */
  private static final double FADED = 1e-2;

  /** Σ b·a', where a runs over the earlier window and b over the later. */
  final Matrix products;

  // By instrument, for the earlier window and then for the later.
  private final double[] sums;
  private final double[] squares;
  private final double[] peaks;

  private final int window;
  private final int instruments;
  private final Matrix ends;

  /** The rows since the last fresh sum; −1 before the first. */
  int slides = -1;

  LaggedSums(int window, int instruments) {
    this.window = window;
    this.instruments = instruments;
    products = new Matrix(instruments, instruments);
    sums = new double[2 * instruments];
    squares = new double[2 * instruments];
    peaks = new double[2 * instruments];
    ends = new Matrix(4, instruments);
  }

  /** Takes in the row {@code newest}, and says whether the sums are accurate enough to use. */
  boolean advance(Matrix logs, int newest) {
    if (slides >= 0 && slides < window - 1) {
      slide(logs, newest);
      if (isAccurate()) {
        return true;
      }
    }
    sum(logs, newest);
    return isAccurate();
  }

  /** Comes to where it was when {@link #slides} was stored. */
  void replay(Matrix logs, int newest, int stored) {
    if (stored >= 0) {
      sum(logs, newest + stored);
    }
    for (int age = stored - 1; age >= 0; age--) {
      slide(logs, newest + age);
    }
  }

  private void sum(Matrix logs, int newest) {
    products.clear();
    products.addProducts(logs, newest, logs, newest + window, window);
    Arrays.fill(sums, 0);
    Arrays.fill(squares, 0);
    for (int age = 0; age < 2 * window; age++) {
      int first = age < window ? instruments : 0;
      for (int j = 0; j < instruments; j++) {
        double value = logs.get(newest + age, j);
        sums[first + j] += value;
        squares[first + j] += value * value;
      }
    }
    System.arraycopy(squares, 0, peaks, 0, peaks.length);
    slides = 0;
  }

  private void slide(Matrix logs, int newest) {
    for (int j = 0; j < instruments; j++) {
      double entering = logs.get(newest, j);
      double crossing = logs.get(newest + window, j);
      double leaving = logs.get(newest + 2 * window, j);
      ends.set(0, j, entering);
      ends.set(1, j, crossing);
      ends.set(2, j, crossing);
      ends.set(3, j, -leaving);
      replace(j, leaving, crossing);
      replace(instruments + j, crossing, entering);
    }
    products.addTwoProducts(ends);
    slides++;
  }

  private void replace(int at, double leaving, double entering) {
    sums[at] += entering - leaving;
    squares[at] += entering * entering - leaving * leaving;
    peaks[at] = squares[at] > peaks[at] ? squares[at] : peaks[at];
  }

  private boolean isAccurate() {
    boolean accurate = true;
    for (int at = 0; at < sums.length; at++) {
      accurate &= window * squares[at] - sums[at] * sums[at] >= window * FADED * peaks[at];
    }
    return accurate;
  }

  /** Fills in the earlier window's sums, and both windows' squares about their means. */
  void describe(double[] earlierSums, double[] earlierSquares, double[] laterSquares) {
    double share = 1.0 / window;
    for (int j = 0, later = instruments; j < instruments; j++, later++) {
      earlierSums[j] = sums[j];
      earlierSquares[j] = squares[j] - sums[j] * sums[j] * share;
      laterSquares[j] = squares[later] - sums[later] * sums[later] * share;
    }
  }
}
