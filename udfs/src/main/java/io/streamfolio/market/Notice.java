package io.streamfolio.market;

/**
 * Something about a bar that a person should know.
 *
 * @param factor the move that it is about, or 1
 */
public record Notice(Kind kind, String instrument, double factor, String detail) {

  /** What it is about. */
  public enum Kind {
    /** A price beyond the largest jump: doubted, or in the end believed. */
    OUTLIER,
    /** A move that was booked, though it looks like a split or a change of unit. */
    UNEXPLAINED,
    /** A split that the prices seem to have had already. */
    ADJUSTED,
    /** A rate of exchange that is missing or old. */
    RATE
  }
}
