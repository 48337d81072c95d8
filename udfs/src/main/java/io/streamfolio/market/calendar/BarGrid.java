package io.streamfolio.market.calendar;

import static io.streamfolio.market.calendar.Period.DAY_MILLIS;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One portfolio's bars, in a file and live alike. A bar is named by the start that its size gives
 * it. With calendars it ends just after the last trading in it, and one of whole days has the
 * sessions of its dates.
 *
 * @param calendars those of the portfolio's instruments, each once; empty for none
 */
public record BarGrid(BarSize size, List<TradingCalendar> calendars) implements Serializable {

  /**
   * A bar.
   *
   * @param from with {@code to}, some times [from, to) that are known to go to the same bar
   */
  public record Span(long start, long end, long from, long to) {

    public static final Span NONE = new Span(0, 0, 0, 0);

    public boolean takes(long millis) {
      return millis >= from && millis < to;
    }
  }

  private static final long SHUT = Long.MIN_VALUE;

  public BarGrid {
    calendars = calendars.stream().distinct().toList();
  }

  /** The bar of a price, or null outside its session. One without a calendar counts at any time. */
  public @Nullable Span place(long millis, @Nullable TradingCalendar calendar) {
    if (calendar == null) {
      return firstEndingAfter(millis);
    }
    Hours hours = calendar.hoursAt(millis);
    if (hours == null) {
      return null;
    } else if (size.isWholeDays()) {
      long start = size.start(hours.day() * DAY_MILLIS);
      return new Span(start, end(start), hours.open(), hours.close());
    }
    // The closing price makes no bar of its own.
    long start = size.start(millis == hours.close() && !isTable() ? millis - 1 : millis);
    return new Span(
        start, end(start), Math.max(start, hours.open()), Math.min(size.end(start), hours.close()));
  }

  private boolean isTable() {
    return size.equals(BarSize.INSTANT);
  }

  /** The bar that is the first to know of something that happens at this time. */
  public Span firstEndingAfter(long millis) {
    long start = size.start(millis);
    if (calendars.isEmpty()) {
      return new Span(start, size.end(start), start, size.end(start));
    }
    start = size.start(start - 1);
    while (end(start) <= millis) {
      start = size.end(start);
    }
    return new Span(start, end(start), millis, end(start));
  }

  public long end(long start) {
    long end = SHUT;
    for (TradingCalendar calendar : calendars) {
      end = Math.max(end, endOfTrading(start, calendar));
    }
    return end == SHUT ? size.end(start) : end;
  }

  private long endOfTrading(long start, TradingCalendar calendar) {
    List<Hours> all = hoursIn(start, calendar);
    if (all.isEmpty()) {
      return SHUT;
    }
    long close = all.get(all.size() - 1).close();
    long end = size.end(start);
    return size.isWholeDays() || (close <= end && !isTable()) ? close + 1 : end;
  }

  private List<Hours> hoursIn(long start, TradingCalendar calendar) {
    long end = size.end(start);
    int margin = size.isWholeDays() ? 0 : 1;
    List<Hours> found = new ArrayList<>(2);
    for (long day = Period.day(start) - margin; day <= Period.day(end - 1) + margin; day++) {
      for (Hours hours : calendar.on(day)) {
        if (size.isWholeDays()
            || (hours.open() < end && hours.close() > (isTable() ? start - 1 : start))) {
          found.add(hours);
        }
      }
    }
    return found;
  }

  /** Whether a market can trade at a bar's end or, in a bar of whole days, at its own close. */
  public boolean isOpen(long start, TradingCalendar calendar) {
    long own = endOfTrading(start, calendar);
    return own != SHUT && (size.isWholeDays() || own >= end(start) - 1);
  }

  /** The date that a bar counts for. */
  public long day(long start) {
    if (calendars.isEmpty() || size.isWholeDays()) {
      return Period.day(start);
    }
    return calendars.stream()
        .flatMap(calendar -> hoursIn(start, calendar).stream())
        .mapToLong(Hours::day)
        .min()
        .orElse(Period.day(start));
  }

  /** Whether the calendars say when the next bar comes. */
  public boolean foresees() {
    return !calendars.isEmpty() && !isTable();
  }

  /** The date of the next bar with a session, or else the first that a calendar does not know. */
  public long nextDay(long start) {
    long end = size.end(start);
    for (long day = size.isWholeDays() ? Period.day(end) : day(start); ; day++) {
      for (TradingCalendar calendar : calendars) {
        if (day > calendar.lastDay()
            || calendar.on(day).stream()
                .anyMatch(hours -> size.isWholeDays() || hours.close() > end)) {
          return size.isWholeDays() ? Period.day(size.start(day * DAY_MILLIS)) : day;
        }
      }
    }
  }

  /**
   * The time up to which bars are complete, if no tick follows this one and the clock shows {@code
   * now}. Only the end of trading completes a bar so; later bars stay open, as old data may go on.
   */
  public OptionalLong completeAfter(long lastTick, long now) {
    Span last = firstEndingAfter(lastTick);
    long over = SHUT;
    for (TradingCalendar calendar : calendars) {
      for (Hours hours : hoursIn(last.start(), calendar)) {
        over = hours.open() <= lastTick ? Math.max(over, hours.close() + 1) : over;
      }
    }
    if (over == SHUT) {
      return OptionalLong.of(Math.min(lastTick, now));
    }
    return Math.max(over, last.end()) <= now ? OptionalLong.of(last.end()) : OptionalLong.empty();
  }
}
