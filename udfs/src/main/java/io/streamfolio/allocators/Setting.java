package io.streamfolio.allocators;

/**
 * What an allocator knows about the portfolio it serves.
 *
 * @param instruments how many it allocates among; at least one
 * @param listed how many the portfolio has in all, with those that are yet to join or have left
 * @param training rows before the first decision
 * @param rebalance rows between decisions
 * @param logSignal whether to learn from log(1+x), for the allocators that offer it
 * @param limits what the portfolio may hold; targets outside them are projected afterwards
 * @param further what other limits it has, such as on groups or on turnover
 * @param cost of trading, as a fraction of turnover; the mean, if instruments differ
 */
public record Setting(
    int instruments,
    int listed,
    int training,
    int rebalance,
    boolean logSignal,
    Limits limits,
    Further further,
    double cost) {
  /** The limits that only the mandate knows. */
  public enum Further {
    NONE,
    SOME,
    /** They include a lower bound on every weight, or an upper bound on every one. */
    BOUNDS
  }

  public Setting {
    if (instruments < 1 || training < 0 || rebalance < 1) {
      throw new IllegalArgumentException("need instruments >= 1, training >= 0 and rebalance >= 1");
    }
  }

  /** A setting with no limits but these. */
  public Setting(
      int instruments, int listed, int training, int rebalance, boolean logSignal, Limits limits) {
    this(instruments, listed, training, rebalance, logSignal, limits, Further.NONE, 0);
  }

  /** A setting in which every instrument is a member. */
  public Setting(int instruments, int training, int rebalance, boolean logSignal, Limits limits) {
    this(instruments, instruments, training, rebalance, logSignal, limits);
  }

  public static Setting of(int instruments, int training, int rebalance) {
    return new Setting(instruments, training, rebalance, false, Limits.NONE);
  }

  public Setting withInstruments(int count) {
    return new Setting(
        count, Math.max(count, listed), training, rebalance, logSignal, limits, further, cost);
  }

  /** The same without costs, which no check depends on. */
  public Setting free() {
    return new Setting(instruments, listed, training, rebalance, logSignal, limits, further, 0);
  }

  public boolean mandated() {
    return further != Further.NONE;
  }

  /** Whether the limits keep fully invested weights finite. */
  public boolean isBounded() {
    return limits.restricts() || further == Further.BOUNDS;
  }

  /** The row to learn from: {@code returns} itself, or its logarithms in {@code scratch}. */
  public double[] signal(double[] returns, double[] scratch) {
    if (!logSignal) {
      return returns;
    }
    for (int j = 0; j < returns.length; j++) {
      scratch[j] = StrictMath.log1p(returns[j]);
    }
    return scratch;
  }
}
