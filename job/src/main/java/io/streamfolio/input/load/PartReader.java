package io.streamfolio.input.load;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.layout.Column;
import io.streamfolio.input.layout.TableLayout;
import io.streamfolio.input.layout.TableLayout.Naming;
import io.streamfolio.input.layout.TableLayout.Series;
import io.streamfolio.input.layout.TableLayout.Slot;
import io.streamfolio.input.layout.TimeColumn;
import io.streamfolio.input.layout.TimeReader;
import io.streamfolio.input.load.Listings.Listing;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.TimeRange;
import io.streamfolio.input.option.Unit;
import io.streamfolio.input.table.Body;
import io.streamfolio.input.table.Classifier;
import io.streamfolio.input.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The one pass over a table's rows, which checks each and stores it as an {@link Entry}. Series of
 * one column share an entry; if any has more, each is a {@link Part} with entries of its own.
 */
final class PartReader {
  /** A local midnight is at most so far from that of its date in UTC. */
  private static final long MARGIN = Stamp.DAY * 14 / 24;

  private static final Pattern AMOUNT_MARKS =
      Pattern.compile("(?<=\\d)[,.'\\h](?=\\d{3})|[,.]0{1,2}$");

  private final Loader loader;
  private final Table table;
  private final TableLayout layout;
  private final @Nullable Naming naming;
  private final @Nullable TimeColumn column;
  private final @Nullable TimeReader times;
  private final List<Series> series;
  private final int[] cells;
  private final int[] ids;
  private final int[] vacant;
  private final boolean apart;
  private final boolean listed;
  private final boolean linkable;
  private final boolean exclusive;
  private final boolean numbered;
  private final @Nullable Unit[] units;
  private final long[] entry;

  /** Each instrument's last time, since a long table may list one after the other. */
  private long[] lastTimes = new long[0];

  private boolean rose;
  private boolean fell;
  private long rowCount;

  PartReader(
      Loader loader,
      Table table,
      TableLayout layout,
      @Nullable TimeColumn column,
      List<Series> series,
      List<Integer> ids) {
    this.loader = loader;
    this.table = table;
    this.layout = layout;
    this.column = column;
    this.series = series;
    this.ids = ids.stream().mapToInt(Integer::intValue).toArray();
    naming = layout.naming();
    cells = series.stream().mapToInt(each -> each.column().index()).toArray();
    vacant = layout.vacant().stream().mapToInt(Integer::intValue).toArray();
    times = column == null ? null : new TimeReader(table, column, loader.options, loader.findings);
    int widest = series.stream().mapToInt(each -> each.slots().size()).max().orElseThrow();
    apart = naming != null || widest > 1;
    Column lasting = naming == null ? null : naming.lasting();
    linkable =
        naming != null
            && (lasting != null
                || series.get(0).slots().stream().anyMatch(slot -> slot.role() == Role.PREVIOUS));
    listed = linkable || (naming != null && !naming.qualifiers().isEmpty());
    exclusive =
        lasting != null
            && Role.fold(lasting.label()).matches("l?permno|gvkey|figi|secid|permaticker");
    numbered =
        naming != null
            && !loader.options.literal
            && layout.columns().get(naming.symbol()).isPermanentNumber();
    units = new Unit[cells.length];
    Arrays.setAll(
        units, k -> unit(naming != null ? "" : loader.instruments.names().get(this.ids[k]), k));
    entry = new long[Entry.HEAD + Math.max(widest, cells.length) + 1];
  }

  private @Nullable Unit unit(String instrument, int k) {
    return loader.options.values.of(Loader.namesOf(instrument, series.get(k), table.sheet()));
  }

  List<Part> read(Body body, NumberReader numbers) {
    boolean dated = column != null && column.numeric() != NumericTime.STEPS;
    if (!dated && (loader.options.bar != null || !loader.options.range.isOpen())) {
      throw new BadInputException(
          table.sheet().name()
              + " has no dates, which --bar, --from and --to need. Leave those out, or give"
              + " --time-column and --date-format.");
    }
    for (Cells row = body.next(); row != null; row = body.next()) {
      checkWidth(row);
      if (times == null) {
        addEmptyRows(body.emptyRows(), row.line());
        add(row, 1000 * rowCount++, numbers);
      } else if (!hasEnded(row)) {
        long time = times.read(row);
        if (loader.options.range.contains(time, times.hasDates())
            || mayMoveIn(time, times.hasDates())) {
          add(row, time, numbers);
        }
      }
    }
    boolean newestFirst = fell && !rose;
    if (fell) {
      loader.findings.note(
          table.sheet().name(),
          (newestFirst ? "the newest row is first" : "rows are out of order")
              + ", so they are sorted");
    }
    if (times != null) {
      times.finish();
    }
    Timeline timeline =
        times == null || !dated
            ? Timeline.ROWS
            : times.hasDates() ? Timeline.DATES : Timeline.INSTANTS;
    List<List<Series>> contents = apart ? series.stream().map(List::of).toList() : List.of(series);
    int[] fixed = apart ? new int[0] : ids;
    boolean sequenced = layout.sequence() >= 0;
    return contents.stream()
        .map(
            own ->
                new Part(
                    table.sheet(),
                    layout,
                    own,
                    fixed,
                    listed,
                    timeline,
                    rowCount,
                    newestFirst,
                    sequenced))
        .toList();
  }

  private boolean mayMoveIn(long time, boolean isDate) {
    TimeRange range = loader.options.range;
    boolean near =
        !isDate
            && loader.options.align.equals("auto")
            && time % (Stamp.DAY / 96) == 0
            && (range.contains(time + MARGIN, true)
                || range.contains(time - MARGIN, true)
                || range.contains(time, true));
    loader.overshoots |= near;
    return near;
  }

  /** Of series that stand side by side, one may be shorter. */
  private boolean hasEnded(Cells row) {
    return column != null && column.isEmpty(row) && Arrays.stream(cells).allMatch(row::isEmpty);
  }

  private void checkWidth(Cells row) {
    int width = layout.columns().size();
    boolean ragged = table.sheet().isRagged();
    boolean remark = ragged && row.size() > width && !Classifier.isNumber(row, width);
    if (row.size() != width && (row.size() < width ? !ragged : row.width() > width && !remark)) {
      throw new BadInputException(
          ("%s has %s, but the %s has %s: %s. Give every row one cell for each column, and quote"
                  + " cells that hold the delimiter.")
              .formatted(
                  table.sheet().place(row.line()),
                  Findings.count(row.size(), "cell"),
                  table.header().isEmpty() ? "first row" : "header",
                  width,
                  Findings.quote(row.joined())));
    }
    for (int cell : vacant) {
      if (!row.isEmpty(cell) && Classifier.isNumber(row, cell)) {
        throw new BadInputException(
            table.sheet().place(row.line(), cell) + " holds a number but has no name. Name it.");
      }
    }
  }

  private void addEmptyRows(int count, long nextLine) {
    for (int before = count; before > 0; before--) {
      Arrays.fill(entry, Double.doubleToRawLongBits(Double.NaN));
      int values = apart ? series.get(0).slots().size() : cells.length;
      store(
          1000 * rowCount++,
          0,
          nextLine - before,
          ids[0],
          values + (layout.sequence() < 0 ? 0 : 1));
    }
  }

  private void add(Cells row, long time, NumberReader numbers) {
    int named = naming == null ? 0 : name(row, naming);
    if (named == Instruments.LEFT_OUT) {
      return;
    }
    for (int k = 0; k < cells.length; k++) {
      List<Slot> slots = series.get(k).slots();
      boolean byRow = naming != null && !loader.options.values.named().isEmpty();
      Unit unit = byRow ? unit(row.text(requireNonNull(naming).symbol()), k) : units[k];
      entry[Entry.HEAD + (apart ? 0 : k)] =
          Double.doubleToRawLongBits(numbers.value(row, slots.get(0), unit));
      if (apart) {
        for (int s = 1; s < slots.size(); s++) {
          entry[Entry.HEAD + s] = Double.doubleToRawLongBits(numbers.companion(row, slots.get(s)));
        }
        store(row, time, k, naming == null ? ids[k] : named, slots.size());
      }
    }
    if (!apart) {
      store(row, time, 0, 0, cells.length);
    }
    follow(named, time);
  }

  private int name(Cells row, Naming cellsOf) {
    String symbol = row.text(cellsOf.symbol());
    if (numbered && symbol.length() > 5) {
      // A spreadsheet has taken it for an amount.
      symbol = AMOUNT_MARKS.matcher(symbol).replaceAll("");
    }
    Supplier<String> place = () -> table.sheet().place(row.line(), cellsOf.symbol());
    if (!listed) {
      return loader.instruments.id(symbol, place);
    }
    Column identifier = cellsOf.lasting();
    String lasting = identifier == null ? "" : row.text(identifier.index());
    lasting = Classifier.isMissing(lasting) ? "" : lasting;
    List<String> qualifiers = new ArrayList<>(cellsOf.qualifiers().size());
    cellsOf.qualifiers().forEach(qualifier -> qualifiers.add(row.text(qualifier.index())));
    // An instrument that is asked for may have had another symbol before.
    if (!linkable && !loader.instruments.mayWant(symbol)) {
      return loader.instruments.id(symbol, place) == Instruments.LEFT_OUT
          ? Instruments.LEFT_OUT
          : loader.listings.number(new Listing(symbol, "", false, qualifiers), place);
    }
    return loader.listings.number(
        new Listing(symbol.isEmpty() ? lasting : symbol, lasting, exclusive, qualifiers), place);
  }

  private void follow(int id, long time) {
    if (id >= lastTimes.length) {
      int known = lastTimes.length;
      lastTimes = Arrays.copyOf(lastTimes, 2 * id + 1);
      Arrays.fill(lastTimes, known, lastTimes.length, Stamp.INVALID);
    }
    rose |= lastTimes[id] != Stamp.INVALID && time > lastTimes[id];
    fell |= time < lastTimes[id];
    lastTimes[id] = time;
  }

  private void store(Cells row, long time, int part, int id, int values) {
    if (layout.sequence() >= 0) {
      entry[Entry.HEAD + values] = sequence(row);
    }
    store(time, part, row.line(), id, values + (layout.sequence() < 0 ? 0 : 1));
  }

  private long sequence(Cells row) {
    String text = row.text(layout.sequence());
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "%s: the sequence %s is not a whole number. Correct it, or rename the column."
              .formatted(table.sheet().place(row.line(), layout.sequence()), Findings.quote(text)),
          e);
    }
  }

  private void store(long time, int part, long line, int id, int words) {
    Entry.head(entry, time, loader.parts.size() + part, line, id, words);
    loader.store().add(entry);
  }
}
