package io.streamfolio.input.load;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.file.Sheet;
import io.streamfolio.input.option.Findings;
import io.streamfolio.market.BarDetail;
import io.streamfolio.market.LastTicks;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.numerics.Decimals;
import io.streamfolio.operators.SizedTick;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass that lines stored entries up as bars, and refuses impossible or conflicting values. */
public final class Bars {
  private final Loader loader;
  private final List<String> names;
  private final Values values;
  private final BarSize size;
  private final boolean windowed;

  /** The market's column of each instrument's number. */
  private final int[] columns;

  /** Values at or below this need a second look. */
  private final double floor;

  // Where each of the open bar's values came from; an origin of 0 means nowhere yet.
  private final long[] origins;
  private final long[] times;
  private final long[] sequences;
  private double[] bar = new double[0];
  // Of the open bar, if the loader keeps them.
  private double[] closes = new double[0];
  private double[] volumes = new double[0];

  private long start;
  private long end;
  private @Nullable ValueConsumer watcher;

  private final Tally repeats = new Tally();
  private final Tally dropped = new Tally();

  /** Something that happened on some lines, and the first such place. */
  private static final class Tally {
    long count;
    long lastOrigin;
    String first = "";
  }

  /** More than one value for an instrument and a time, where --bar would take the last. */
  public static final class Unaligned extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Unaligned(String message) {
      super(message);
    }
  }

  /** Bars of this size, or without one, a bar for each time. */
  public Bars(Loader loader, List<String> names, Values values, @Nullable BarSize size) {
    this.loader = loader;
    this.names = names;
    this.values = values;
    windowed = size != null;
    this.size = size == null ? BarSize.INSTANT : size;
    Map<String, Integer> byName = new HashMap<>();
    names.forEach(name -> byName.put(name, byName.size()));
    columns =
        loader.instruments.names().stream().mapToInt(n -> byName.getOrDefault(n, -1)).toArray();
    floor =
        switch (values) {
          case PRICES, RELATIVES -> 0;
          case RETURNS -> -1;
          case PERCENT -> -100;
          case LOG_RETURNS -> Double.NEGATIVE_INFINITY;
        };
    origins = new long[names.size()];
    times = new long[names.size()];
    sequences = new long[names.size()];
  }

  /** The market's column of an instrument's number. */
  public int column(int instrument) {
    return columns[instrument];
  }

  /** Gives every bar, even one without any value. */
  public void forEach(BarConsumer consumer) {
    // Rows without times count from 0, but the first return belongs to row 1.
    long shift = loader.parts.get(0).rowCount() > 0 && values != Values.PRICES ? 1 : 0;
    loader
        .store()
        .forEach(
            entry -> {
              if (loader.instrument(entry, part(entry.origin()), 0) == Instruments.LEFT_OUT) {
                return true;
              }
              long time = Math.floorDiv(entry.micros(), 1000);
              if (bar.length == 0 || time >= end) {
                if (bar.length > 0) {
                  consumer.accept(start + shift, bar);
                }
                start = size.start(time);
                end = size.end(time);
                bar = new double[origins.length];
                Arrays.fill(bar, Double.NaN);
                Arrays.fill(origins, 0);
                if (loader.keepsTrading) {
                  closes = bar.clone();
                  volumes = bar.clone();
                }
              }
              add(entry);
              return true;
            });
    if (bar.length > 0) {
      consumer.accept(start + shift, bar);
    }
  }

  /** What is known of the bar that is being given, if each of its values is one row's. */
  public BarDetail detail() {
    return loader.keepsTrading ? BarDetail.NONE.withTrading(closes, volumes) : BarDetail.NONE;
  }

  /** Gives every tick, or without a size, each instrument's one value of each time. */
  public void forEachValue(ValueConsumer consumer) {
    watcher = windowed ? consumer : null;

    forEach(
        (time, row) -> {
          for (int j = 0; j < row.length && !windowed; j++) {
            if (!Double.isNaN(row[j])) {
              boolean dateOnly = part(origins[j]).timeline() == Timeline.DATES;
              consumer.accept(j, 1000 * time, 0, row[j], dateOnly);
              if (loader.keepsTrading) {
                consumer.traded(closes[j], volumes[j]);
              }
            }
          }
        });
  }

  public void forEachTick(Consumer<Tick> consumer) {
    loader
        .store()
        .forEach(
            entry -> {
              Part part = part(entry.origin());
              Instant time = Instant.EPOCH.plus(entry.micros(), ChronoUnit.MICROS);
              for (int k = 0; k < entry.size(part); k++) {
                int id = loader.instrument(entry, part, k);
                if (entry.value(k) > 0 && id != Instruments.LEFT_OUT) {
                  String name = names.get(columns[id]);
                  consumer.accept(
                      SizedTick.of(
                          new Tick(name, time, entry.value(k), entry.sequence(part)), size(entry)));
                }
              }
              return true;
            });
  }

  /** The shares that are worth as much at the adjusted price as those traded were. */
  private double size(Entry entry) {
    return loader.keepsTrading
        ? entry.value(Entry.VOLUME) * (entry.value(Entry.CLOSE) / entry.value(0))
        : Double.NaN;
  }

  private void add(Entry entry) {
    long origin = entry.origin();
    Part part = part(origin);
    long time = entry.micros();
    long sequence = entry.sequence(part);
    for (int k = 0, count = entry.size(part); k < count; k++) {
      int j = columns[loader.instrument(entry, part, k)];
      double value = entry.value(k);
      if (value <= floor) {
        value = screen(value, j, origin);
      }
      if (watcher != null && !Double.isNaN(value)) {
        boolean dateOnly = part.timeline() == Timeline.DATES;
        watcher.accept(j, time, sequence, value, dateOnly);
        if (loader.keepsTrading
            && !(dateOnly && origins[j] != 0 && times[j] == time && !Double.isNaN(bar[j]))) {
          // Rows of one time come in any order, so only a price that differs from the value is
          // passed on.
          watcher.traded(
              entry.value(Entry.CLOSE) == value ? Double.NaN : entry.value(Entry.CLOSE),
              entry.value(Entry.VOLUME));
        }
      }
      if (origins[j] == 0 || replaces(j, value, entry, part)) {
        bar[j] = value;
        origins[j] = origin;
        times[j] = time;
        sequences[j] = sequence;
        if (loader.keepsTrading) {
          closes[j] = entry.value(Entry.CLOSE);
          volumes[j] = entry.value(Entry.VOLUME);
        }
      }
    }
  }

  private boolean replaces(int j, double value, Entry entry, Part part) {
    boolean oneTable = Entry.part(entry.origin()) == Entry.part(origins[j]) && !part.isLong();
    boolean repeated =
        !windowed || (entry.micros() == times[j] && part.timeline() == Timeline.DATES);
    if (repeated && Double.compare(value + 0.0, bar[j] + 0.0) == 0) {
      if (repeats.count == 0) {
        repeats.first = places(origins[j], entry.origin());
      }
      repeats.count += repeats.lastOrigin == entry.origin() ? 0 : 1;
      repeats.lastOrigin = entry.origin();
      return false;
    } else if ((Double.isNaN(value) || Double.isNaN(bar[j])) && !(repeated && oneTable)) {
      return !Double.isNaN(value);
    } else if (repeated) {
      throw conflict(j, value, entry, part);
    }
    return LastTicks.isLater(
        entry.micros(), entry.sequence(part), value, times[j], sequences[j], bar[j]);
  }

  private RuntimeException conflict(int j, double value, Entry entry, Part part) {
    String problem =
        "%s give %s different values (%s and %s) for the same time, %s. "
            .formatted(
                places(origins[j], entry.origin()),
                names.get(j),
                spell(bar[j]),
                spell(value),
                part.timeline().label(Math.floorDiv(entry.micros(), 1000)));
    if (part.timeline() == Timeline.INSTANTS && values == Values.PRICES) {
      return new Unaligned(
          problem + "If these are ticks, give --bar, such as --bar 1m; if not, remove one row.");
    }
    return new BadInputException(
        problem
            + "Remove one row; or if they are two instruments, name them in a column"
            + " (--symbol-column).");
  }

  private static String spell(double value) {
    return Double.isNaN(value) ? "none" : Decimals.format(value);
  }

  private double screen(double value, int j, long origin) {
    if (loader.options.dropsBadValues) {
      if (dropped.count++ == 0) {
        dropped.first = names.get(j) + " at " + place(origin);
      }
      return Double.NaN;
    } else if (value == floor && values != Values.PRICES) {
      return value;
    }
    throw new BadInputException(
        ("%s: %s has %s. Correct it, or give --bad-values missing to treat such values as missing;"
                + " or if the numbers are not %s, say what they are with --values.")
            .formatted(
                place(origin),
                names.get(j),
                values == Values.PRICES
                    ? "the price " + spell(value) + ", but a price must be above 0"
                    : "the value " + spell(value) + ", which is a loss of more than 100%",
                values));
  }

  private Part part(long origin) {
    return loader.parts.get(Entry.part(origin));
  }

  private String place(long origin) {
    return part(origin).sheet().place(origin & Entry.LINE_MASK);
  }

  private String places(long first, long second) {
    Sheet sheet = part(second).sheet();
    boolean oneFile = sheet.equals(part(first).sheet());
    return place(first)
        + " and "
        + (oneFile ? sheet.line(second & Entry.LINE_MASK) : place(second));
  }

  /** Reports what the pass left out. */
  public void warn(Findings findings) {
    if (repeats.count > 0) {
      findings.warn(
          "%s kept once; the first: %s"
              .formatted(Findings.count(repeats.count, "identical duplicate row"), repeats.first));
    }
    if (dropped.count > 0) {
      findings.warn(
          "%s treated as missing; the first: %s"
              .formatted(Findings.count(dropped.count, "impossible value"), dropped.first));
    }
  }
}
