package io.streamfolio.market.calendar;

import static io.streamfolio.market.calendar.Period.DAY_MILLIS;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How long a bar is: a fixed time, counted from the epoch, or a period of the calendar in UTC.
 *
 * @param millis for a period, its greatest length
 */
public record BarSize(long millis, @Nullable Period period) implements Serializable {

  /** Each time is a bar of its own, as in a table. */
  public static final BarSize INSTANT = of(1);

  public static final BarSize DAY = of(DAY_MILLIS);

  public BarSize {
    if (millis <= 0) {
      throw new IllegalArgumentException("a bar must last at least a millisecond: " + millis);
    }
  }

  public static BarSize of(long millis) {
    return new BarSize(millis, null);
  }

  public static BarSize of(Period period) {
    int days =
        switch (period) {
          case WEEK -> 7;
          case MONTH -> 31;
          case QUARTER -> 92;
          case YEAR -> 366;
        };
    return new BarSize(days * DAY_MILLIS, period);
  }

  /** The start of the bar that has this time. A bar covers [start, end). */
  public long start(long time) {
    return period == null
        ? time - Math.floorMod(time, millis)
        : period.firstDay(period.number(Period.day(time))) * DAY_MILLIS;
  }

  public long end(long time) {
    return period == null
        ? start(time) + millis
        : period.firstDay(period.number(Period.day(time)) + 1) * DAY_MILLIS;
  }

  /** Every start is a multiple of this. */
  public long shortestStep() {
    return period == null ? millis : DAY_MILLIS;
  }

  public boolean isWholeDays() {
    return millis % DAY_MILLIS == 0;
  }

  public boolean isUnderAWeek() {
    return millis < 7 * DAY_MILLIS;
  }
}
