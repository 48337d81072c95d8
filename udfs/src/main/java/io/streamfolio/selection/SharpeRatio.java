package io.streamfolio.selection;

import io.streamfolio.numerics.Simplex;

/** The Sharpe ratio of a window of rows, from their sums. */
public final class SharpeRatio {
  /** A variance below this share of the mean square is rounding error. */
  private static final double ROUNDING = 1e-12;

  private SharpeRatio() {}

  /**
   * The yearly ratio; NaN if the returns do not vary.
   *
   * @param cash the return of one row that it is measured above
   */
  public static double of(
      double rows, double sum, double squares, double cash, double periodsPerYear) {
    double mean = sum / rows;
    double meanSquare = squares / rows;
    double variance = meanSquare - mean * mean;
    boolean moves =
        variance > Math.max(ROUNDING * meanSquare, Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT);
    return moves
        ? (mean - cash) * Math.sqrt(periodsPerYear * (rows - 1) / (rows * variance))
        : Double.NaN;
  }
}
