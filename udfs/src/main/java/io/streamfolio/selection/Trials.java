package io.streamfolio.selection;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * What the overfitting statistics need to know of each backtest in a sweep: the sum and the sum of
 * squares of its returns above cash, in each of {@link #BLOCKS} consecutive blocks of rows.
 */
public final class Trials {
  public static final int BLOCKS = 16;

  /** A return is rounded to about 1e-16, so a mean square this small is no movement at all. */
  private static final double NO_MOVEMENT = 1e-30;

  /** A difference of sums of squares is rounding error when it is this small a share of them. */
  private static final double ROUNDING = 1e-13;

  private final long rows;
  private final int count;
  private final double[] sums;
  private final double[] squares;
  private final BitSet counted = new BitSet();

  /** Room for {@code count} trials. One that is never set has failed, and is left out. */
  public Trials(int count, long scoredRows) {
    this.count = count;
    rows = scoredRows;
    sums = new double[Math.multiplyExact(count, BLOCKS)];
    squares = new double[sums.length];
  }

  /** The scored rows up to and including a block. Blocks differ in length by one row at most. */
  public static long blockEnd(int block, long scoredRows) {
    return (block + 1) * scoredRows / BLOCKS;
  }

  /**
   * Records a trial. One without a Sharpe ratio, because its returns never vary or are not finite,
   * could not have won and is left out.
   */
  public void set(int trial, double[] blockSums, double[] blockSquares) {
    if (blockSums.length != BLOCKS || blockSquares.length != BLOCKS) {
      throw new IllegalArgumentException("a trial has " + BLOCKS + " blocks");
    }
    double sum = total(blockSums, 0);
    double square = total(blockSquares, 0);
    double negligible = Math.max(ROUNDING * square, NO_MOVEMENT * (double) rows);
    counted.set(trial, rows > 1 && square - sum * sum / (double) rows > negligible);
    for (int block = 0; block < BLOCKS; block++) {
      boolean moved = blockSquares[block] > negligible;
      sums[trial * BLOCKS + block] = moved ? blockSums[block] : 0;
      squares[trial * BLOCKS + block] = moved ? blockSquares[block] : 0;
    }
  }

  private static double total(double[] blocks, int from) {
    double total = 0;
    for (int block = 0; block < BLOCKS; block++) {
      total += blocks[from + block];
    }
    return total;
  }

  int count() {
    return count;
  }

  long rows() {
    return rows;
  }

  /** The trials that have a Sharpe ratio, in order. */
  int[] counted() {
    return counted.stream().toArray();
  }

  boolean counts(int trial) {
    return trial >= 0 && counted.get(trial);
  }

  double sum(int trial, int block) {
    return sums[trial * BLOCKS + block];
  }

  double squares(int trial, int block) {
    return squares[trial * BLOCKS + block];
  }

  /** Whether the counted trials offer a choice, which copies of one backtest do not. */
  boolean differ() {
    int first = counted.nextSetBit(0);
    return counted.stream().anyMatch(trial -> !areCopies(first, trial));
  }

  /** The counted trials in order, less copies of an earlier one. A clash of hashes keeps a copy. */
  int[] originals() {
    Map<Long, Integer> firsts = new HashMap<>();
    BitSet kept = new BitSet();
    for (int trial : counted()) {
      Integer first = firsts.putIfAbsent(hash(trial), trial);
      kept.set(trial, first == null || !areCopies(first, trial));
    }
    return kept.stream().toArray();
  }

  private long hash(int trial) {
    long hash = 0;
    for (int block = 0; block < BLOCKS; block++) {
      hash = 31 * hash + Double.doubleToRawLongBits(sum(trial, block));
    }
    return hash;
  }

  private boolean areCopies(int one, int other) {
    int a = one * BLOCKS;
    int b = other * BLOCKS;
    return Arrays.equals(sums, a, a + BLOCKS, sums, b, b + BLOCKS)
        && Arrays.equals(squares, a, a + BLOCKS, squares, b, b + BLOCKS);
  }

  /** The Sharpe ratio per row, over all rows. */
  double sharpe(int trial) {
    return ratio(total(sums, trial * BLOCKS), total(squares, trial * BLOCKS), (double) rows);
  }

  /** The Sharpe ratio per row, over the blocks whose bits are set; 0 if nothing moved in them. */
  double sharpe(int trial, int blocks) {
    double sum = 0;
    double square = 0;
    long length = 0;
    for (int left = blocks; left != 0; left &= left - 1) {
      int block = Integer.numberOfTrailingZeros(left);
      sum += sum(trial, block);
      square += squares(trial, block);
      length += blockEnd(block, rows) - blockEnd(block - 1, rows);
    }
    return square == 0 ? 0 : ratio(sum, square, (double) length);
  }

  private static double ratio(double sum, double squares, double n) {
    return sum / n / Math.sqrt(Math.max(0, squares - sum * sum / n) / (n - 1));
  }
}
