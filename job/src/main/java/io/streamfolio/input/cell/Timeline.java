package io.streamfolio.input.cell;

import io.streamfolio.accounting.Row;
import java.time.Instant;
import java.time.LocalDate;

/** How the times of a market's rows are written. */
public enum Timeline {
  /** The data has no times, and a row's time is its number. */
  ROWS,
  /** Every time is a midnight in UTC. */
  DATES,
  INSTANTS;

  public static final long DAY_MILLIS = 86_400_000;

  /** ISO 8601, or the row's number. */
  public String label(long epochMillis) {
    if (epochMillis == Row.NO_TIME) {
      return "0";
    }
    return switch (this) {
      case ROWS -> Long.toString(epochMillis);
      case DATES -> LocalDate.ofEpochDay(Math.floorDiv(epochMillis, DAY_MILLIS)).toString();
      case INSTANTS -> Instant.ofEpochMilli(epochMillis).toString();
    };
  }

  /** Whether times are real ones, and not row numbers. */
  public boolean dated() {
    return this != ROWS;
  }
}
