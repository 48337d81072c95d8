package io.streamfolio.market.calendar;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;

/** How many of a grid's bars make a year. */
public final class TradingYear {

  private static final int BUSINESS_DAYS = 252;

  // The same years for every calendar that knows them, so that a longer one changes no figure.
  private static final long FIRST_DAY = LocalDate.of(2024, 1, 1).toEpochDay();
  private static final long LAST_DAY = LocalDate.of(2027, 12, 31).toEpochDay();

  private static final int SAMPLED_SESSIONS = 21;

  private TradingYear() {}

  /** Without a calendar: business days, whole weeks, or else a market that never closes. */
  public static double bars(BarGrid grid) {
    BarSize size = grid.size();
    double days = (double) size.millis() / Period.DAY_MILLIS;
    if (size.period() != null) {
      return size.period().perYear();
    } else if (days == 7) {
      return Period.WEEK.perYear();
    }
    double endless = 365.0 * Period.DAY_MILLIS / (double) size.millis();
    List<TradingCalendar> calendars = grid.calendars();
    if (calendars.isEmpty()) {
      return days == 1 ? BUSINESS_DAYS : endless;
    }
    long first = calendars.stream().mapToLong(TradingCalendar::firstDay).max().orElseThrow();
    long last = calendars.stream().mapToLong(TradingCalendar::lastDay).min().orElseThrow();
    if (first <= FIRST_DAY && last >= LAST_DAY) {
      first = FIRST_DAY;
      last = LAST_DAY;
    }
    List<List<Hours>> open =
        LongStream.rangeClosed(first, last)
            .mapToObj(day -> calendars.stream().flatMap(each -> each.on(day).stream()).toList())
            .filter(hours -> !hours.isEmpty())
            .toList();
    if (open.isEmpty()) {
      return endless;
    }
    double sessions = Math.min(365, Math.rint(open.size() * 365.25 / (double) (last - first + 1)));
    sessions = Math.abs(sessions - BUSINESS_DAYS) <= 2 ? BUSINESS_DAYS : sessions;
    return Math.min(endless, sessions * (days >= 1 ? 1 : usualBars(open, size.millis())));
  }

  /** The median over the latest sessions, which leaves early closes out. */
  private static double usualBars(List<List<Hours>> days, long barMillis) {
    long[] counts =
        days.stream()
            .skip(Math.max(0, days.size() - SAMPLED_SESSIONS))
            .mapToLong(hours -> count(hours, barMillis))
            .sorted()
            .toArray();
    return (double) counts[counts.length / 2];
  }

  private static long count(List<Hours> day, long barMillis) {
    long count = 0;
    long counted = Long.MIN_VALUE;
    for (Hours hours : day.stream().sorted(Comparator.comparingLong(Hours::open)).toList()) {
      long from = Math.max(counted + 1, Math.floorDiv(hours.open(), barMillis));
      counted = Math.max(counted, Math.floorDiv(hours.close() - 1, barMillis));
      count += Math.max(0, counted - from + 1);
    }
    return count;
  }
}
