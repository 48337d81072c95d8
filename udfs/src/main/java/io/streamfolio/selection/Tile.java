package io.streamfolio.selection;

/**
 * The moments of a few trials over any set of blocks, each one addition away: one table covers the
 * subsets of the early eight blocks, and another those of the late eight.
 *
 * <p>Over the same rows, with sum s and sum of squares q, the Sharpe ratio rises with the
 * <i>score</i> s·|s|/q. Trials are therefore compared by products, without a root or a division, in
 * loops over whole arrays that the JIT turns into vector instructions.
 */
final class Tile {
  /** With 70 late subsets in turn against one early subset, 280 KiB are in use at a time. */
  static final int WIDTH = 256;

  static final int HALF = Trials.BLOCKS / 2;
  static final int SUBSETS = 1 << HALF;

  /** Added to every q, so that a trial which stood still scores 0. Real squares absorb it. */
  private static final double STILL = 1e-100;

  private final Trials trials;
  private final int[] members;
  private final double[][] earlySums;
  private final double[][] earlySquares;
  private final double[][] lateSums;
  private final double[][] lateSquares;
  private final double[] margins;
  private int size;

  Tile(Trials trials, int capacity) {
    this.trials = trials;
    members = new int[capacity];
    earlySums = new double[SUBSETS][capacity];
    earlySquares = new double[SUBSETS][capacity];
    lateSums = new double[SUBSETS][capacity];
    lateSquares = new double[SUBSETS][capacity];
    margins = new double[capacity];
  }

  /** Takes every {@code stride}th of the trials, starting at {@code first}. */
  void load(int[] all, int first, int stride) {
    size = 0;
    for (int at = first; at < all.length; at += stride) {
      place(all[at], size++);
    }
    for (double[][] table : new double[][][] {earlySums, earlySquares, lateSums, lateSquares}) {
      for (int subset = 1; subset < SUBSETS; subset++) {
        int last = Integer.highestOneBit(subset);
        if (last != subset) {
          add(table[subset - last], table[last], table[subset], size);
        }
      }
    }
  }

  private void place(int trial, int slot) {
    members[slot] = trial;
    lateSquares[0][slot] = STILL;
    for (int block = 0; block < HALF; block++) {
      earlySums[1 << block][slot] = trials.sum(trial, block);
      earlySquares[1 << block][slot] = trials.squares(trial, block);
      lateSums[1 << block][slot] = trials.sum(trial, HALF + block);
      lateSquares[1 << block][slot] = trials.squares(trial, HALF + block) + STILL;
    }
  }

  private static void add(double[] a, double[] b, double[] sum, int size) {
    for (int i = 0; i < size; i++) {
      sum[i] = a[i] + b[i];
    }
  }

  int size() {
    return size;
  }

  int trial(int slot) {
    return members[slot];
  }

  /** The score's numerator, s·|s|. */
  double signedSquare(int slot, int early, int late) {
    double sum = earlySums[early][slot] + lateSums[late][slot];
    return sum * Math.abs(sum);
  }

  /** The score's denominator, q. */
  double squares(int slot, int early, int late) {
    return earlySquares[early][slot] + lateSquares[late][slot];
  }

  /** Adds something positive to the mark of each trial that scores above a bar, and 0 to others. */
  void markAbove(int early, int late, double bar, double[] marks) {
    double[] s1 = earlySums[early];
    double[] s2 = lateSums[late];
    double[] q1 = earlySquares[early];
    double[] q2 = lateSquares[late];
    int n = size;
    for (int i = 0; i < n; i++) {
      double s = s1[i] + s2[i];
      double margin = s * Math.abs(s) - bar * (q1[i] + q2[i]);
      marks[i] += margin + Math.abs(margin);
    }
  }

  /** How many trials score above a rival, less how many score below. Its copies tie exactly. */
  int aboveLessBelow(int early, int late, double rivalSignedSquare, double rivalSquares) {
    double[] s1 = earlySums[early];
    double[] s2 = lateSums[late];
    double[] q1 = earlySquares[early];
    double[] q2 = lateSquares[late];
    double[] margin = margins;
    int n = size;
    for (int i = 0; i < n; i++) {
      double s = s1[i] + s2[i];
      // Adding zero turns −0 into 0, whose bits have no sign.
      margin[i] = s * Math.abs(s) * rivalSquares - rivalSignedSquare * (q1[i] + q2[i]) + 0.0;
    }
    return sumOfSigns(margin, n);
  }

  private static int sumOfSigns(double[] values, int n) {
    long sum = 0;
    for (int i = 0; i < n; i++) {
      long bits = Double.doubleToRawLongBits(values[i]);
      sum += (bits >> 63) | (-bits >>> 63);
    }
    return (int) sum;
  }
}
