package io.streamfolio.input.meaning;

import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.load.Loader;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;

/** Finds daily rows that are stamped with their exchange's midnight, but written in UTC. */
final class Midnights {
  private static final long HOUR = Stamp.DAY / 24;

  /** One instrument's times. */
  private static final class Stamps {
    long last = Stamp.INVALID;
    int rows;
    int west;
    int east;
    int londonSummer;
    int weekendsBefore;
    int weekendsAfter;
    int firstsAfter;

    boolean areMidnights() {
      if (east == 0) {
        return west == 0 || (west == rows && rows >= 5);
      }
      // At 16:00 UTC a day begins in Shanghai and ends in London. The weekends tell which.
      return west == 0
          && ((weekendsAfter < weekendsBefore && 20 * weekendsAfter <= rows)
              || (east == londonSummer && east < rows)
              || (firstsAfter == rows && rows >= 3));
    }
  }

  private Midnights() {}

  /** The date that such a time stands for. */
  static long date(long micros) {
    return Math.floorDiv(micros + 13 * HOUR, Stamp.DAY) * Stamp.DAY;
  }

  static LocalDate day(long micros) {
    return LocalDate.ofEpochDay(Math.floorDiv(micros, Stamp.DAY));
  }

  static boolean areIn(Loader loader) {
    if (!loader.options.align.equals("auto")
        || loader.parts.stream().noneMatch(part -> part.timeline() == Timeline.INSTANTS)) {
      return false;
    }
    Map<Integer, Stamps> all = new HashMap<>();
    boolean daily =
        StoredTimes.forEach(
            loader, (id, micros) -> see(all.computeIfAbsent(id, key -> new Stamps()), micros));
    boolean found =
        daily
            && all.values().stream().allMatch(Stamps::areMidnights)
            && all.values().stream().anyMatch(stamps -> stamps.west + stamps.east > 0);
    if (found) {
      loader.findings.note(
          "the times are local midnights written in UTC, and are read as dates (--align none)");
    }
    return found;
  }

  private static boolean see(Stamps stamps, long micros) {
    long clock = Math.floorMod(micros, Stamp.DAY);
    boolean west = clock >= 3 * HOUR && clock <= 8 * HOUR;
    boolean east = clock >= 11 * HOUR;
    if (micros == stamps.last) {
      return true;
    } else if (clock % (HOUR / 4) != 0
        || !(west || east || clock == 0)
        || (stamps.rows > 0 && micros - stamps.last < 22 * HOUR)) {
      return false;
    }
    stamps.last = micros;
    stamps.rows++;
    stamps.west += west ? 1 : 0;
    stamps.east += east ? 1 : 0;
    stamps.londonSummer += clock == 23 * HOUR ? 1 : 0;
    stamps.weekendsBefore += day(micros).getDayOfWeek().getValue() > 5 ? 1 : 0;
    stamps.weekendsAfter += day(date(micros)).getDayOfWeek().getValue() > 5 ? 1 : 0;
    stamps.firstsAfter += day(date(micros)).getDayOfMonth() == 1 ? 1 : 0;
    return true;
  }
}
