package io.streamfolio.market;

/** Instruments joining or leaving between two rows. */
public interface MemberChange {
  /** The number of instruments after the change. */
  int instruments();

  /**
   * Re-indexes a past row of returns.
   *
   * @param age 0 for the last row observed
   * @param logs whether the row holds log returns
   */
  double[] row(double[] former, int age, boolean logs);
}
