package io.streamfolio.input.load;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.layout.TableLayout;
import io.streamfolio.input.layout.TimeColumn;
import io.streamfolio.input.layout.TimeReader;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.table.Body;
import io.streamfolio.input.table.Classifier;
import io.streamfolio.input.table.Table;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one pass over a table's rows, which checks each and stores it as an {@link Entry}. */
final class PartReader {
  private final Loader loader;
  private final Table table;
  private final TableLayout layout;
  private final @Nullable TimeColumn column;
  private final @Nullable TimeReader times;
  private final int[] cells;
  private final int[] ids;
  private final int[] vacant;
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
      List<Integer> cells,
      List<Integer> ids) {
    this.loader = loader;
    this.table = table;
    this.layout = layout;
    this.column = column;
    this.cells = toArray(cells);
    this.ids = toArray(ids);
    vacant = toArray(layout.vacant());
    times = column == null ? null : new TimeReader(table, column, loader.options, loader.findings);
    entry = new long[Entry.HEAD + cells.size() + (layout.sequence() < 0 ? 0 : 1)];
  }

  private static int[] toArray(List<Integer> list) {
    return list.stream().mapToInt(Integer::intValue).toArray();
  }

  Part read(Body body, NumberReader numbers) {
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
        if (loader.options.range.contains(time, times.hasDates())) {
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
    return new Part(table.sheet(), ids, timeline, rowCount, newestFirst, layout.sequence() >= 0);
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
      store(1000 * rowCount++, nextLine - before, 0);
    }
  }

  private void add(Cells row, long time, NumberReader numbers) {
    int symbol = layout.symbol();
    int id =
        symbol < 0
            ? 0
            : loader.instruments.id(
                row.text(symbol), () -> table.sheet().place(row.line(), symbol));
    if (id == Instruments.LEFT_OUT) {
      return;
    }
    for (int k = 0; k < cells.length; k++) {
      entry[Entry.HEAD + k] = Double.doubleToRawLongBits(numbers.read(row, cells[k]));
    }
    if (layout.sequence() >= 0) {
      entry[entry.length - 1] = sequence(row);
    }
    if (id >= lastTimes.length) {
      int known = lastTimes.length;
      lastTimes = Arrays.copyOf(lastTimes, 2 * id + 1);
      Arrays.fill(lastTimes, known, lastTimes.length, Stamp.INVALID);
    }
    rose |= lastTimes[id] != Stamp.INVALID && time > lastTimes[id];
    fell |= time < lastTimes[id];
    lastTimes[id] = time;
    store(time, row.line(), id);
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

  private void store(long time, long line, int id) {
    Entry.head(entry, time, loader.parts.size(), line, id, entry.length - Entry.HEAD);
    loader.store.add(entry);
  }
}
