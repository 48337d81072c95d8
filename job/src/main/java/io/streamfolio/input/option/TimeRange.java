package io.streamfolio.input.option;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.DateOrder;
import io.streamfolio.input.cell.Stamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The times that {@code --from} and {@code --to} let through, both ends included. */
public record TimeRange(TimeRange.End from, TimeRange.End to) {
  /** One end in microseconds: on the calendar, for dates, and since the epoch, for instants. */
  record End(long local, long instant) {}

  static TimeRange of(@Nullable String from, @Nullable String to, ZoneId zone) {
    End first = from == null ? new End(Long.MIN_VALUE, Long.MIN_VALUE) : end(from, false, zone);
    End last = to == null ? new End(Long.MAX_VALUE, Long.MAX_VALUE) : end(to, true, zone);
    if (first.instant > last.instant) {
      throw new BadInputException("--from " + from + " is after --to " + to + ". Swap them.");
    }
    return new TimeRange(first, last);
  }

  private static End end(String text, boolean last, ZoneId zone) {
    Stamp stamp = new Stamp();
    String date = text.length() == 4 ? text + "-01" : text;
    boolean read = stamp.scan(date.toCharArray(), 0, date.length()) && !stamp.dependsOnOrder();
    long local = read ? stamp.localMicros(DateOrder.YEAR_FIRST) : Stamp.INVALID;
    if (local == Stamp.INVALID) {
      throw new BadInputException(
          "--%s: '%s' is not a time. Write it as 2020, 2020-03, 2020-03-31 or 2020-03-31T16:00."
              .formatted(last ? "to" : "from", text));
    }
    int before = 0;
    if (last && !stamp.hasClock()) {
      Period unit =
          text.length() == 4
              ? Period.ofYears(1)
              : stamp.hasDay() ? Period.ofDays(1) : Period.ofMonths(1);
      local = LocalDate.ofEpochDay(local / Stamp.DAY).plus(unit).toEpochDay() * Stamp.DAY;
      before = 1;
    }
    LocalDateTime time = Stamp.dateTime(local);
    int offset =
        stamp.hasOffset() ? stamp.offsetSeconds() : time.atZone(zone).getOffset().getTotalSeconds();
    return new End(local - before, local - offset * Stamp.SECOND - before);
  }

  public boolean isOpen() {
    return from.local == Long.MIN_VALUE && to.local == Long.MAX_VALUE;
  }

  public boolean contains(long micros, boolean isDate) {
    return isDate
        ? from.local <= micros && micros <= to.local
        : from.instant <= micros && micros <= to.instant;
  }
}
