package io.streamfolio.market;

/** Which bar a tick is in, and which tick gives a bar its price, in a file and live alike. */
public final class BarRule {
  private BarRule() {}

  /** A bar covers [start, end), counted from the epoch. */
  public static long start(long millis, long barMillis) {
    return millis - Math.floorMod(millis, barMillis);
  }

  public static long end(long millis, long barMillis) {
    return start(millis, barMillis) + barMillis;
  }

  /** Whether a tick is later than the one kept: by time, then by sequence, then by price. */
  public static boolean isLater(
      long time, long sequence, double price, long keptTime, long keptSequence, double keptPrice) {
    if (time != keptTime) {
      return time > keptTime;
    }
    return sequence != keptSequence ? sequence > keptSequence : price > keptPrice;
  }
}
