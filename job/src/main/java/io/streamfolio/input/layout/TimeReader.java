package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.DateOrder;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.table.Body;
import io.streamfolio.input.table.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one column of times. What a cell leaves open is settled by the rest of the column. */
public final class TimeReader {
  private static final long EARLIEST = LocalDate.of(1600, 1, 1).toEpochDay() * Stamp.DAY;
  private static final long LATEST = LocalDate.of(2300, 1, 1).toEpochDay() * Stamp.DAY;

  private final int first;
  private final boolean alone;
  private final Table table;
  private final TimeColumn column;
  private final ReadOptions options;
  private final Findings findings;
  private final Stamp stamp = new Stamp();
  private final boolean dates;
  private @Nullable DateOrder order;
  private boolean sawTyped;
  private boolean sawShortYear;
  private boolean sawMonth;
  private boolean sawClock;
  private boolean sawZoneless;

  /** The offset that the last cell stated, or else the zone's at that time, in seconds. */
  private int offset;

  public TimeReader(Table table, TimeColumn column, ReadOptions options, Findings findings) {
    this.table = table;
    this.column = column;
    this.options = options;
    this.findings = findings;
    first = column.first();
    alone = column.cells().size() == 1;
    order = options.dateFormat.order();
    dates = column.numeric() != NumericTime.STEPS && hasOnlyMidnights();
  }

  /** Whether the column holds dates, which are the same in every zone. */
  public boolean hasDates() {
    return dates;
  }

  /** Daily exports often write a date as the exchange's midnight, with its offset. */
  private boolean hasOnlyMidnights() {
    boolean local = true;
    boolean utc = true;
    for (Cells row : table.sample()) {
      long time = column.isEmpty(row) ? 0 : local(row);
      local &= time % Stamp.DAY == 0;
      utc &= offset == 0;
    }
    if (!local || (utc && options.zone.equals(ZoneOffset.UTC) && !sawClock)) {
      return local;
    }
    try (Body body = table.open()) {
      for (Cells row = body.next(); row != null && local; row = body.next()) {
        local = column.isEmpty(row) || local(row) % Stamp.DAY == 0;
      }
    }
    return local;
  }

  /** Microseconds since the epoch; for a date, of its midnight in UTC. */
  public long read(Cells row) {
    long local = local(row);
    return dates && local % Stamp.DAY == 0 ? local : local - offset * Stamp.SECOND;
  }

  private long local(Cells row) {
    NumericTime numeric = column.numeric();
    if (row.isBinaryTime(first) && alone) {
      return stored(row);
    } else if (numeric != null && numeric != NumericTime.DIGITS) {
      return counted(row, numeric);
    }
    if (!scan(row, stamp)) {
      throw notATime(row);
    }
    sawTyped |= row.isTyped(column.first());
    if (order == null && stamp.dependsOnOrder()) {
      order = settleOrder(row);
    }
    long local = stamp.localMicros(order == null ? DateOrder.DAY_FIRST : order);
    if (local == Stamp.INVALID) {
      throw notATime(row);
    }
    sawShortYear |= stamp.hasShortYear();
    sawMonth |= !stamp.hasDay();
    sawClock |= stamp.hasClock();
    sawZoneless |= !stamp.hasOffset();
    offset = stamp.hasOffset() ? stamp.offsetSeconds() : zoneOffset(local);
    return local;
  }

  private long stored(Cells row) {
    long local = row.localMicros(first);
    int stated = row.offset(first);
    boolean zoneless = stated == Cells.NO_OFFSET || stated == Cells.NO_CLOCK;
    if (local < EARLIEST || local >= LATEST) {
      throw notATime(row);
    }
    sawClock |= stated != Cells.NO_CLOCK;
    sawZoneless |= zoneless;
    offset = zoneless ? zoneOffset(local) : stated;
    return local;
  }

  private long counted(Cells row, NumericTime numeric) {
    long time = numeric.micros(row, column.first());
    if (time == Stamp.INVALID) {
      throw notATime(row);
    }
    sawClock = true;
    sawMonth |= numeric.isPeriod();
    if (numeric.countsDays() || numeric.isPeriod()) {
      time += column.cells().size() > 1 ? clock(row) : 0;
      sawZoneless = true;
      offset = zoneOffset(time);
      return time;
    } else if (numeric.isEpoch() && !options.zone.equals(ZoneOffset.UTC)) {
      Instant instant = Instant.ofEpochSecond(Math.floorDiv(time, Stamp.SECOND));
      offset = options.zone.getRules().getOffset(instant).getTotalSeconds();
    }
    return time + offset * Stamp.SECOND;
  }

  private long clock(Cells row) {
    char[] text = ("1970-01-01 " + row.text(column.cells().get(1))).toCharArray();
    if (!stamp.scan(text, 0, text.length)) {
      throw notATime(row);
    }
    return stamp.localMicros(DateOrder.YEAR_FIRST);
  }

  private int zoneOffset(long local) {
    if (options.zone instanceof ZoneOffset fixed) {
      return fixed.getTotalSeconds();
    }
    LocalDateTime time = Stamp.dateTime(local);
    List<ZoneOffset> offsets = options.zone.getRules().getValidOffsets(time);
    if (offsets.size() != 1 && local % Stamp.DAY != 0) {
      findings.warn(
          table.sheet().name(),
          "the clocks of %s change on %s, and times in that hour keep the earlier offset"
              .formatted(options.zone, time.toLocalDate()));
    }
    return options.zone.getRules().getOffset(time).getTotalSeconds();
  }

  private boolean scan(Cells row, Stamp into) {
    int cell = column.first();
    if (column.cells().size() == 1 && column.numeric() == null) {
      return options.dateFormat.scan(into, row.chars(), row.from(cell), row.to(cell));
    }
    char[] text = column.text(row, options.dateFormat).toCharArray();
    return column.isRewritten(options.dateFormat)
        ? into.scan(text, 0, text.length)
        : options.dateFormat.scan(into, text, 0, text.length);
  }

  /** The one order in which every date of the column is valid. */
  private DateOrder settleOrder(Cells asking) {
    Map<DateOrder, Walk> walks = new EnumMap<>(DateOrder.class);
    for (DateOrder candidate : DateOrder.values()) {
      walks.put(candidate, new Walk());
    }
    Stamp other = new Stamp();
    try (Body body = table.open()) {
      for (Cells row = body.next(); row != null && walks.size() > 1; row = body.next()) {
        sawTyped |= row.isTyped(column.first());
        if (scan(row, other) && other.dependsOnOrder() && other.isDate()) {
          walks.entrySet().removeIf(e -> !e.getValue().step(other.localMicros(e.getKey())));
        }
      }
    }
    // Read year first, 13/01/20 and 14/01/20 would be a year apart.
    Walk yearly = walks.get(DateOrder.YEAR_FIRST);
    if (yearly != null && walks.values().stream().anyMatch(walk -> walk.length < yearly.length)) {
      walks.remove(DateOrder.YEAR_FIRST);
    }
    if (!stamp.isDate() || walks.isEmpty()) {
      throw notATime(asking);
    } else if (walks.values().stream().mapToLong(walk -> walk.print).distinct().count() > 1) {
      List<String> fits = walks.keySet().stream().map(o -> "--date-format " + o).toList();
      throw refusal(
          asking,
          "is ambiguous, and no other date in the column settles the order of day and month. Give "
              + String.join(" or ", fits)
              + ".");
    }
    DateOrder settled = walks.keySet().iterator().next();
    findings.note(table.sheet().name(), "dates are " + settled + " (--date-format)");
    return settled;
  }

  /** The dates of the column in one order: how far they travel, and a fingerprint. */
  private static final class Walk {
    private long previous = Stamp.INVALID;
    private long length;
    private long print;

    boolean step(long micros) {
      long day = micros / Stamp.DAY;
      length += previous == Stamp.INVALID ? 0 : Math.abs(day - previous);
      print = 1_000_003 * print + day;
      previous = day;
      return micros != Stamp.INVALID;
    }
  }

  /** Reports what was assumed, once the column has been read. */
  public void finish() {
    String file = table.sheet().name();
    if (sawTyped && order != null && options.dateFormat.order() == null) {
      throw new BadInputException(
          file
              + ": some dates are stored as dates and others as text, so the spreadsheet may have"
              + " swapped day and month. Check them, and then give --date-format "
              + order
              + ".");
    }
    NumericTime numeric = column.numeric();
    if (numeric != null && options.dateFormat.numeric() == null && numeric != NumericTime.DIGITS) {
      findings.note(file, "times are read as " + numeric + " (--date-format)");
    }
    findings.chose(
        InputOption.DATE_FORMAT,
        numeric != null ? numeric.toString() : order != null ? order.toString() : "");
    if (sawShortYear) {
      findings.note(file, "two-digit years are read as 1950 to 2049; write four digits for others");
    }
    if (sawMonth) {
      findings.note(file, "a month, quarter or year is labelled with its first day");
    }
    if (sawZoneless && !dates && options.text(InputOption.ZONE) == null) {
      findings.note(file, "times name no zone, and are read as UTC (--zone)");
    }
  }

  private BadInputException notATime(Cells row) {
    return refusal(
        row,
        "is not a %s. Correct or remove the row, or give --date-format or --time-column."
            .formatted(order == null ? "valid date or time" : order + " date like the others"));
  }

  private BadInputException refusal(Cells row, String problem) {
    return new BadInputException(
        table.sheet().place(row.line(), column.first())
            + ": "
            + Findings.quote(column.written(row))
            + " "
            + problem);
  }
}
