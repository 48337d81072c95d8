package io.streamfolio.market.calendar;

import java.time.LocalDate;

/**
 * A stretch of the civil calendar. Days are counted from 1970-01-01, and a week starts on Monday.
 */
public enum Period {
  WEEK(0, 52),
  MONTH(1, 12),
  QUARTER(3, 4),
  YEAR(12, 1);

  public static final long DAY_MILLIS = 86_400_000;

  private final int months;
  private final int perYear;

  Period(int months, int perYear) {
    this.months = months;
    this.perYear = perYear;
  }

  /** The date of a time, in UTC. */
  public static long day(long millis) {
    return Math.floorDiv(millis, DAY_MILLIS);
  }

  public int perYear() {
    return perYear;
  }

  /** The number of the period that has this day. */
  public long number(long day) {
    if (this == WEEK) {
      return Math.floorDiv(day + 3, 7);
    }
    LocalDate date = LocalDate.ofEpochDay(day);
    return Math.floorDiv(12L * date.getYear() + date.getMonthValue() - 1, months);
  }

  public long firstDay(long number) {
    return this == WEEK
        ? 7 * number - 3
        : LocalDate.of(0, 1, 1).plusMonths(number * months).toEpochDay();
  }

  /** The bit that marks a row as the first of such a period, or as the last. */
  @SuppressWarnings("EnumOrdinal") // The bits are in no state that outlasts a run.
  public int mark(boolean last) {
    return (last ? 2 : 1) << (2 * ordinal());
  }
}
