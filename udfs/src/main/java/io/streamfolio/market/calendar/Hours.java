package io.streamfolio.market.calendar;

/**
 * An unbroken stretch of trading, in epoch milliseconds. A price at the close itself is within it.
 *
 * @param day the date of its session
 */
public record Hours(long day, long open, long close) {

  public boolean contains(long millis) {
    return millis >= open && millis <= close;
  }
}
