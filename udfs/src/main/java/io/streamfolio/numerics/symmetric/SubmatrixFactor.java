package io.streamfolio.numerics.symmetric;

import static io.streamfolio.numerics.symmetric.SymmetricLanes.start;

import java.util.function.IntUnaryOperator;

/**
 * The factors LDL' of some rows and columns of a symmetric matrix, plus a ridge. Active-set methods
 * need them for every few steps, mostly of small order, so this allocates only as it grows.
 */
public final class SubmatrixFactor {
  /** A pivot below this share of its diagonal entry is rounding error. */
  private static final double NOISE = 1e-15;

  /** 1/D. */
  private final double[] inverses;

  /** Row j of L, while column j is found. */
  private final double[] own;

  /** The lower triangle of LD, row by row. */
  private double[] factor = new double[0];

  private int order;

  public SubmatrixFactor(int capacity) {
    inverses = new double[capacity];
    own = new double[capacity];
  }

  /**
   * Factorises.
   *
   * @param starts where each row is in the entries; only its part up to the diagonal is read
   * @param chosen the first {@code count} are the indices that count, in rising order
   */
  public void factorise(
      double[] entries, IntUnaryOperator starts, int[] chosen, int count, double ridge) {
    order = count;
    if (factor.length < start(count)) {
      factor = new double[start(Math.min(count + 4, own.length))];
    }
    for (int a = 0, at = 0; a < count; a++) {
      int row = starts.applyAsInt(chosen[a]);
      for (int b = 0; b <= a; b++) {
        factor[at++] = entries[row + chosen[b]];
      }
    }
    for (int j = 0; j < count; j++) {
      eliminate(j, ridge);
    }
  }

  /** Finds column j, two rows at a time. */
  private void eliminate(int j, double ridge) {
    double[] f = factor;
    int first = start(j);
    double pivot = f[first + j];
    double least = Math.max(ridge, NOISE * pivot);
    for (int t = 0; t < j; t++) {
      own[t] = f[first + t] * inverses[t];
      pivot -= own[t] * f[first + t];
    }
    inverses[j] = 1 / ((pivot < 0 ? 0 : pivot) + least);
    for (int i = j + 1, upper = first + i; i < order; upper += 2 * i + 3, i += 2) {
      int lower = i + 1 < order ? upper + i + 1 : upper;
      double above = f[upper + j];
      double below = f[lower + j];
      for (int t = 0; t < j; t++) {
        above -= own[t] * f[upper + t];
        below -= own[t] * f[lower + t];
      }
      f[upper + j] = above;
      f[lower + j] = below;
    }
  }

  /** Solves in place, for the first entries of two right sides at once. They may be the same. */
  public void solve(double[] a, double[] b) {
    double[] f = factor;
    for (int i = 0, row = 0; i < order; row += ++i) {
      double first = a[i];
      double second = b[i];
      for (int t = 0; t < i; t++) {
        first -= f[row + t] * a[t];
        second -= f[row + t] * b[t];
      }
      a[i] = first * inverses[i];
      b[i] = second * inverses[i];
    }
    for (int i = order - 2; i >= 0; i--) {
      double first = 0;
      double second = 0;
      for (int t = order - 1, at = start(t) + i; t > i; at -= t--) {
        first += f[at] * a[t];
        second += f[at] * b[t];
      }
      double solved = b[i] - second * inverses[i];
      a[i] -= first * inverses[i];
      b[i] = solved;
    }
  }
}
