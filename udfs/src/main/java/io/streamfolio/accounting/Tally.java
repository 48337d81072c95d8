package io.streamfolio.accounting;

/**
 * The running sums kept for one portfolio, as positions in an array. State stores the array with
 * its size, so a new sum goes last, and keeps its opening value in older state.
 */
final class Tally {
  /** The share of wealth left by the costs that the next row bears. */
  static final int KEPT = 0;

  /** Interest and fees over the next row. */
  static final int CARRY = 1;

  /** The return that counts as neither upside nor downside. */
  static final int HURDLE = 2;

  /** The first return. Powers are summed about it, so that a steady series has no variance. */
  static final int SHIFT = 3;

  static final int SUM = 4;
  static final int SQUARES = 5;
  static final int CUBES = 6;
  static final int FOURTHS = 7;
  static final int GAINS = 8;
  static final int GAIN_COUNT = 9;
  static final int LOSSES = 10;
  static final int LOSS_COUNT = 11;
  static final int DOWNSIDE = 12;

  /** The running sum of returns, less its peak. */
  static final int FALL = 13;

  static final int WORST_FALL = 14;
  static final int WEALTH = 15;

  /** Wealth over its peak, which stays finite when wealth does not. */
  static final int OF_PEAK = 16;

  static final int WORST_OF_PEAK = 17;
  static final int LAST_RETURN = 18;
  static final int TRADES = 19;

  /** Summed over the trades after the first. */
  static final int TURNOVER = 20;

  /** Of a trade that no row has followed yet; negative if there is none. */
  static final int OPEN_TURNOVER = 21;

  /** The money that a wealth of 1 stands for, if a book of shares has settled it; else 0. */
  static final int CAPITAL = 22;

  /** The trades that missed a limit. */
  static final int BREACHES = 23;

  /** Where the nine sums of {@link Comparisons} start. */
  static final int COMPARISONS = 24;

  static final int SIZE = COMPARISONS + 9;

  /** The size in release 0.1.0, which did not store it. */
  static final int FIRST_SIZE = 22;

  private Tally() {}

  /** The tally of a portfolio that has yet to trade. */
  static double[] opening(double cashReturn) {
    double[] tally = new double[SIZE];
    for (int item : new int[] {KEPT, WEALTH, OF_PEAK, WORST_OF_PEAK}) {
      tally[item] = 1;
    }
    tally[HURDLE] = cashReturn;
    tally[OPEN_TURNOVER] = -1;
    return tally;
  }

  /** A stored tally, with the sums that were added since. */
  static double[] completed(double[] stored, double cashReturn) {
    double[] tally = opening(cashReturn);
    System.arraycopy(stored, 0, tally, 0, stored.length);
    return tally;
  }
}
