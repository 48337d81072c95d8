package io.streamfolio.market.calendar;

import java.util.List;

/**
 * How often a portfolio decides: every so many rows, or once in each period of the calendar.
 *
 * @param rows 0 if it follows the calendar, and −1 if it follows the user's dated targets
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

  /** The word for the rows on which one of the user's targets comes due. */
  public static final String DATED = "dated";

  /** The mark of those rows, beside those of {@link Period#mark}. */
  public static final int TARGET = 1 << 8;

  /** Takes one of the {@link #WORDS}, {@link #DATED}, or a number. */
  public static Cadence parse(String text) {
    if (text.equals(DATED)) {
      return new Cadence(-1, Period.MONTH, false);
    }
    int word = WORDS.indexOf(text);
    Period[] periods = Period.values();
    return word < 0
        ? new Cadence(Integer.parseInt(text), Period.YEAR, false)
        : new Cadence(0, periods[word % periods.length], word < periods.length);
  }

  public boolean followsCalendar() {
    return rows == 0;
  }

  /** Whether its rows can be counted to. */
  public boolean counts() {
    return rows > 0;
  }

  /** The {@link Period#mark} of the rows that it decides on; 0 if it counts rows. */
  public int mark() {
    return counts() ? 0 : followsCalendar() ? period.mark(atEnd) : TARGET;
  }

  /** The rows between two decisions, on average. */
  public int usualRows(double periodsPerYear) {
    return counts() ? rows : (int) Math.max(1, Math.rint(periodsPerYear / period.perYear()));
  }
}
