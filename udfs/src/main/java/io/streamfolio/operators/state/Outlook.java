package io.streamfolio.operators.state;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.Cadence;
import io.streamfolio.market.calendar.Hours;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.operators.Statement;
import java.util.OptionalLong;

/** Tells when a live portfolio decides next, if no bar is missing until then. */
public final class Outlook {
  /** A longer wait is taken to be at the same pace. */
  private static final int MOST_BARS = 2000;

  private Outlook() {}

  /** The end of the next deciding bar, after a row that has this number and starts at this time. */
  static long nextDecision(BarGrid grid, Terms terms, long row, long time) {
    Cadence cadence = terms.get(OptionKey.REBALANCE);
    long end = grid.end(time);
    if (cadence.counts() || row < terms.training()) {
      return after(grid, end, 1 + terms.rowsToDecision(row + 1));
    }
    if (!cadence.followsCalendar()) {
      return Statement.NEVER;
    }
    Period period = cadence.period();
    long day = cadence.atEnd() && grid.foresees() ? grid.nextDay(time) : grid.day(time);
    long turn = period.firstDay(period.number(day) + 1) * Period.DAY_MILLIS;
    return cadence.atEnd() ? turn : after(grid, turn, 1);
  }

  /** The end of so many bars from a time on, not counting those for which the market is closed. */
  public static long after(BarGrid grid, long from, long bars) {
    if (grid.calendars().isEmpty() && grid.size().period() == null) {
      return (double) bars * (double) grid.size().millis() > 1e14
          ? Statement.NEVER
          : from + bars * grid.size().millis();
    }
    long end = from;
    long counted = Math.min(bars, MOST_BARS);
    for (long left = counted; left > 0; left--) {
      long start = grid.firstEndingAfter(end).start();
      end = grid.foresees() && !isTraded(grid, start) ? nextTraded(grid, start) : grid.end(start);
      if (end == Statement.NEVER) {
        return end;
      }
    }
    return from
        + Math.min((long) 1e14, (long) ((double) (end - from) * (double) bars / (double) counted));
  }

  private static boolean isTraded(BarGrid grid, long start) {
    return grid.calendars().stream().anyMatch(calendar -> grid.isOpen(start, calendar));
  }

  /** The end of the first bar with a session in it, after one without. */
  private static long nextTraded(BarGrid grid, long start) {
    for (long day = Period.day(start) - 1; day < Period.day(start) + 400; day++) {
      long today = day;
      OptionalLong open =
          grid.calendars().stream()
              .filter(calendar -> calendar.knows(today))
              .flatMap(calendar -> calendar.on(today).stream())
              .mapToLong(Hours::open)
              .filter(time -> time > start)
              .min();
      if (open.isPresent()) {
        return grid.firstEndingAfter(open.getAsLong()).end();
      }
    }
    return Statement.NEVER;
  }
}
