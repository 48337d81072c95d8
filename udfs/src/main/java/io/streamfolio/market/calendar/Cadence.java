package io.streamfolio.market.calendar;

import java.util.List;

/**
 * How often a portfolio decides: every so many rows, or once in each period of the calendar.
 *
 * @param rows 0 if it follows the calendar
 * @param atEnd whether on a period's last row, and not its first
 */
public record Cadence(int rows, Period period, boolean atEnd) {

  /** For each period in turn, at its end, and then at its start. */
  public static final List<String> WORDS =
      List.of(
          "weekly",
          "monthly",
          "quarterly",
          "yearly",
          "week-start",
          "month-start",
          "quarter-start",
          "year-start");

  /** Takes one of the {@link #WORDS}, or a number. */
  public static Cadence parse(String text) {
    int word = WORDS.indexOf(text);
    Period[] periods = Period.values();
    return word < 0
        ? new Cadence(Integer.parseInt(text), Period.YEAR, false)
        : new Cadence(0, periods[word % periods.length], word < periods.length);
  }

  public boolean followsCalendar() {
    return rows == 0;
  }

  /** The {@link Period#mark} of the rows that it decides on; 0 if it counts rows. */
  public int mark() {
    return followsCalendar() ? period.mark(atEnd) : 0;
  }

  /** The rows between two decisions, on average. */
  public int usualRows(double periodsPerYear) {
    return followsCalendar()
        ? (int) Math.max(1, Math.rint(periodsPerYear / period.perYear()))
        : rows;
  }
}
