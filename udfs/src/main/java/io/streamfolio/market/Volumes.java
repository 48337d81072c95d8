package io.streamfolio.market;

import java.util.Arrays;

/** Each column's volume in one bar. Sums are in fixed point, so their order changes no bit. */
final class Volumes {
  private static final long PARTS = 1_000_000_000;

  /** A larger size is a code for something else, and a few thousand of them would overflow. */
  private static final double LARGEST = 1e15;

  /** −1 where there is none. */
  final long[] wholes;

  final long[] parts;

  /** The unadjusted prices, which only a file has; else NaN. */
  final double[] closes;

  Volumes(int columns) {
    wholes = new long[columns];
    parts = new long[columns];
    closes = new double[columns];
    Arrays.fill(wholes, -1);
    Arrays.fill(closes, Double.NaN);
  }

  /** A volume as a sum of that one alone gives it. */
  static double rounded(double size) {
    Volumes one = new Volumes(1);
    one.add(0, size);
    return one.get(0);
  }

  /** Some feeds give a sale a negative size. */
  void add(int column, double signed) {
    double size = Math.abs(signed);
    if (size <= LARGEST) {
      add(column, (long) size, Math.round((size - Math.floor(size)) * PARTS));
    }
  }

  void add(int column, long whole, long part) {
    if (whole >= 0) {
      long sum = parts[column] + part;
      wholes[column] =
          Math.min(Long.MAX_VALUE / 4, Math.max(0, wholes[column]) + whole + sum / PARTS);
      parts[column] = sum % PARTS;
    }
  }

  double get(int column) {
    return wholes[column] < 0
        ? Double.NaN
        : (double) wholes[column] + (double) parts[column] / PARTS;
  }

  void clear(int column) {
    wholes[column] = -1;
    parts[column] = 0;
    closes[column] = Double.NaN;
  }
}
