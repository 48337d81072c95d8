package io.streamfolio.input.reference;

import io.streamfolio.BadInputException;
import io.streamfolio.market.calendar.Hours;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingCalendar;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A calendar from a table with the columns session, open and close, and perhaps a break. */
final class SessionFile {

  /** A file that comes so near to the turn of a year is taken to cover the holidays there. */
  private static final int HOLIDAYS = 7;

  private SessionFile() {}

  static TradingCalendar read(String file, SideTable table) {
    if (table.lines.isEmpty()) {
      throw new BadInputException(file + " lists no session; add a row for each");
    }
    TreeMap<Long, SideTable.Line> byDay = new TreeMap<>();
    for (SideTable.Line line : table.lines) {
      if (byDay.put(Period.day(line.time("session", ZoneOffset.UTC)), line) != null) {
        throw line.refusal(
            "this session is listed twice; keep one, with break_start and break_end");
      }
    }
    List<Hours> hours = new ArrayList<>();
    byDay.forEach((day, line) -> add(day, line, hours));
    long first = byDay.firstKey();
    long last = byDay.lastKey();
    long yearStart = Period.YEAR.firstDay(Period.YEAR.number(first));
    long yearEnd = Period.YEAR.firstDay(Period.YEAR.number(last) + 1) - 1;
    return new TradingCalendar(
        file,
        first - yearStart < HOLIDAYS ? yearStart : first,
        yearEnd - last < HOLIDAYS ? yearEnd : last,
        hours);
  }

  private static void add(long day, SideTable.Line line, List<Hours> hours) {
    boolean breaks = !(line.text("break_start") + line.text("break_end")).isEmpty();
    long[] times =
        (breaks
                ? Stream.of("open", "break_start", "break_end", "close")
                : Stream.of("open", "close"))
            .mapToLong(column -> line.time(column, ZoneOffset.UTC))
            .toArray();
    long close = times[times.length - 1];
    if (Period.day(times[0]) < day - 1 || Period.day(close) < day || Period.day(close) > day + 1) {
      throw line.refusal("these times are not those of the session's date; correct one of them");
    }
    for (int i = 0; i < times.length; i += 2) {
      if (times[i] >= times[i + 1]
          || (!hours.isEmpty() && times[i] < hours.get(hours.size() - 1).close())) {
        throw line.refusal(
            "the times must rise from the last close to the open, any break and the close");
      }
      hours.add(new Hours(day, times[i], times[i + 1]));
    }
  }
}
