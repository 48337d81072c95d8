package io.streamfolio.market.calendar;

import static io.streamfolio.market.calendar.Period.DAY_MILLIS;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A market's sessions, over the dates for which they are known. */
public final class TradingCalendar implements Serializable {

  private static final long serialVersionUID = 1;

  /** Whole days in UTC. */
  public static final TradingCalendar ALWAYS = new TradingCalendar("always", 7);

  public static final TradingCalendar WEEKDAYS = new TradingCalendar("weekdays", 5);

  private final String name;
  private final long firstDay;
  private final long lastDay;

  /** 0 unless it trades round the clock. */
  private final int daysPerWeek;

  /** For each day from the first, and one more, where its hours begin in {@link #times}. */
  private final int[] starts;

  /** Pairs of an open and a close, each from its own day's midnight. */
  private final int[] times;

  private TradingCalendar(String name, int daysPerWeek) {
    this.name = name;
    this.daysPerWeek = daysPerWeek;
    firstDay = Integer.MIN_VALUE;
    lastDay = Integer.MAX_VALUE;
    starts = new int[0];
    times = new int[0];
  }

  /**
   * A calendar that is closed but for these hours.
   *
   * @param hours in order of time and apart, each less than a day from its date
   */
  public TradingCalendar(String name, long firstDay, long lastDay, List<Hours> hours) {
    this.name = name;
    this.firstDay = firstDay;
    this.lastDay = lastDay;
    daysPerWeek = 0;
    starts = new int[Math.toIntExact(lastDay - firstDay + 2)];
    times = new int[2 * hours.size()];
    int at = 0;
    for (Hours each : hours) {
      times[at++] = Math.toIntExact(each.open() - each.day() * DAY_MILLIS);
      times[at++] = Math.toIntExact(each.close() - each.day() * DAY_MILLIS);
      starts[(int) (each.day() - firstDay + 1)] = at;
    }
    Arrays.parallelPrefix(starts, Math::max);
  }

  public String name() {
    return name;
  }

  public long firstDay() {
    return firstDay;
  }

  public long lastDay() {
    return lastDay;
  }

  public boolean knows(long day) {
    return day >= firstDay && day <= lastDay;
  }

  /** Whether it can say if the market is open at this time. */
  public boolean covers(long millis) {
    return knows(Period.day(millis)) || hoursAt(millis) != null;
  }

  /** Why a time that it does not {@link #covers cover} cannot be used, and what to do. */
  public String describeRange() {
    return "the calendar %s knows only %s to %s; give a file of sessions that covers it"
        .formatted(name, LocalDate.ofEpochDay(firstDay), LocalDate.ofEpochDay(lastDay));
  }

  /** A day's session, in two parts if it has a break; none if it is closed or not known. */
  public List<Hours> on(long day) {
    long midnight = day * DAY_MILLIS;
    if (daysPerWeek > 0) {
      return Math.floorMod(day + 3, 7) < daysPerWeek
          ? List.of(new Hours(day, midnight, midnight + DAY_MILLIS - 1))
          : List.of();
    } else if (!knows(day)) {
      return List.of();
    }
    List<Hours> hours = new ArrayList<>(2);
    int index = (int) (day - firstDay);
    for (int at = starts[index]; at < starts[index + 1]; at += 2) {
      hours.add(new Hours(day, midnight + times[at], midnight + times[at + 1]));
    }
    return hours;
  }

  /** The hours that have this time; the later, if one closes as the next opens. */
  public @Nullable Hours hoursAt(long millis) {
    Hours found = null;
    for (long day = Period.day(millis) - 1; day <= Period.day(millis) + 1; day++) {
      for (Hours hours : on(day)) {
        found = hours.contains(millis) ? hours : found;
      }
    }
    return found;
  }

  /** When a price that has only a date held: at that day's close, if there is one. */
  public OptionalLong timeOfDate(long day) {
    List<Hours> hours = on(day);
    if (hours.isEmpty()) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        daysPerWeek > 0 ? day * DAY_MILLIS : hours.get(hours.size() - 1).close());
  }

  /** Whether it has at least so many sessions after one day, up to and including another. */
  public boolean hasSessions(int count, long after, long through) {
    int found = 0;
    for (long day = after + 1; day <= through && found < count; day++) {
      found += on(day).isEmpty() ? 0 : 1;
    }
    return found == count;
  }
}
