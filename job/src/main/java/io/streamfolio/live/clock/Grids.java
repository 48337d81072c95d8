package io.streamfolio.live.clock;

import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.Hours;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingCalendar;
import java.util.List;
import java.util.Set;

/**
 * The bars of all portfolios together: where any of them can end, and which dates all their
 * calendars know.
 */
public final class Grids {
  private static final long SECOND = 1000;

  final Set<BarGrid> all;

  /** A bar ends on a multiple of this, or within one of its market's close. */
  final long step;

  private final List<TradingCalendar> calendars;
  private final long knownFrom;
  private final long knownTo;

  public Grids(Set<BarGrid> all) {
    this.all = all;
    calendars = all.stream().flatMap(grid -> grid.calendars().stream()).distinct().toList();
    step =
        Math.max(
            1,
            all.stream()
                .mapToLong(grid -> grid.size().shortestStep())
                .reduce(calendars.isEmpty() ? 0 : SECOND, Grids::gcd));
    knownFrom =
        calendars.stream()
            .mapToLong(each -> each.firstDay() * Period.DAY_MILLIS)
            .max()
            .orElse(Long.MIN_VALUE);
    knownTo =
        calendars.stream()
            .mapToLong(each -> (each.lastDay() + 1) * Period.DAY_MILLIS)
            .min()
            .orElse(Long.MAX_VALUE);
  }

  private static long gcd(long one, long other) {
    return other == 0 ? one : gcd(other, one % other);
  }

  /** The slice for a {@link Reducer}. If other bars may come, it suits any of whole seconds. */
  public long slice(boolean mayChange) {
    return mayChange ? gcd(step, SECOND) : step;
  }

  boolean knows(long time) {
    return time >= knownFrom && time < knownTo;
  }

  /** Whether no bar or session begins or ends inside one of a digest's slices. */
  boolean suit(TickRun.Digest digest) {
    long slice = digest.slice();
    if (step % slice != 0 || !knows(digest.earliest()) || !knows(digest.latest())) {
      return false;
    }
    for (TradingCalendar calendar : calendars) {
      for (long day = Period.day(digest.earliest()) - 1;
          day <= Period.day(digest.latest()) + 1;
          day++) {
        for (Hours hours : calendar.on(day)) {
          if (hours.open() % slice != 0
              || (hours.close() % slice != 0 && (hours.close() + 1) % slice != 0)) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
