package io.streamfolio.market;

import io.streamfolio.market.calendar.Period;
import java.util.Locale;
import java.util.Optional;

/** What a large move of a price looks like. */
public final class Moves {

  /** Factors between these are ordinary. */
  public static final double LARGE_FALL = 0.68;

  public static final double LARGE_RISE = 1.9;

  private static final int[] SPLITS = {2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50};

  private Moves() {}

  public static boolean isLarge(double factor) {
    return factor > LARGE_RISE || factor < LARGE_FALL;
  }

  /** Whether rows of these times are so close that the market alone seldom moves a price far. */
  public static boolean isSudden(long from, long to) {
    return to - from <= 5 * Period.DAY_MILLIS;
  }

  public static double size(double factor) {
    return Math.max(factor, 1 / factor);
  }

  public static String describe(double factor) {
    return String.format(
        Locale.ROOT, "a %s by a factor of %.2f", factor > 1 ? "rise" : "fall", size(factor));
  }

  /** A factor near 100, in words. */
  public static Optional<String> asChangeOfUnit(double factor) {
    return size(factor) > 70 && size(factor) < 140
        ? Optional.of(describe(factor) + " (a 100x jump, as between pence and pounds)")
        : Optional.empty();
  }

  /** A factor near the ratio of a usual split, in words. */
  public static Optional<String> asSplit(double factor, boolean prices, boolean sudden) {
    for (int ratio : SPLITS) {
      // A month's return may well be 100%.
      if ((prices || sudden) && Math.abs(size(factor) / ratio - 1) < (ratio == 2 ? 0.05 : 0.08)) {
        String split = factor < 1 ? ratio + "-for-1 split" : "1-for-" + ratio + " reverse split";
        return Optional.of(describe(factor) + " (likely an unadjusted " + split + ")");
      }
    }
    return prices && sudden && Math.abs(size(factor) / 1.5 - 1) < 0.015
        ? Optional.of(describe(factor) + " (perhaps an unadjusted 3-for-2 split)")
        : Optional.empty();
  }
}
