package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.layout.Names.Field;
import io.streamfolio.input.layout.TableLayout.Group;
import io.streamfolio.input.layout.TableLayout.Naming;
import io.streamfolio.input.layout.TableLayout.Series;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.table.Classifier.Kind;
import io.streamfolio.input.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a table's {@link TableLayout} from its header and its first rows. */
public final class LayoutFinder {
  private static final String NONE = "none";

  private final Table table;
  private final ReadOptions options;
  private final Findings findings;
  private final String file;
  private final List<Column> columns;
  private final TimeColumns timeColumns;

  /** The columns that have no meaning yet. */
  private final List<Column> open;

  private final List<Integer> vacant = new ArrayList<>();
  private final boolean keepsTrading;

  private @Nullable Boolean daily;

  /** Takes whether the volume and the unadjusted close are wanted, beside the true return. */
  public LayoutFinder(Table table, ReadOptions options, Findings findings, boolean keepsTrading) {
    this.keepsTrading = keepsTrading;
    this.table = table;
    this.options = options;
    this.findings = findings;
    file = table.sheet().name();
    columns = Columns.of(table, options, findings);
    open = new ArrayList<>(columns);
    open.removeIf(column -> column.role() == Role.OTHER);
    columns.forEach(column -> column.leaveOut(open.contains(column) ? "not needed" : "by --roles"));
    timeColumns = new TimeColumns(columns, options, table.sheet().countsFrom1904());
  }

  public TableLayout find() {
    try {
      return layout();
    } catch (BadInputException e) {
      if (String.valueOf(e.getMessage()).startsWith(file)) {
        throw e;
      }
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private TableLayout layout() {
    TimeColumn time = time();
    if (time != null) {
      open.removeIf(column -> time.cells().contains(column.index()));
      time.cells().forEach(cell -> columns.get(cell).use().is("time"));
    }
    dropIndex();
    Column symbol = symbol(time);
    open.remove(symbol);
    Naming naming = symbol == null ? null : naming(symbol, time);
    Column sequence = open.stream().filter(c -> c.role() == Role.SEQUENCE).findFirst().orElse(null);
    open.remove(sequence);
    for (Column column : List.copyOf(open)) {
      if (time != null
          && !options.literal
          && column.given() == null
          && isPartOfDate(column)
          && open.size() > 1) {
        open.remove(column);
        column.leaveOut("a part of the date");
      }
    }
    List<Column> otherTimes = open.stream().filter(this::holdsTimes).toList();
    open.removeAll(otherTimes);
    otherTimes.forEach(column -> column.leaveOut("another time"));
    dropTexts(time != null);
    if (open.isEmpty()) {
      throw new BadInputException(
          "no column holds numbers from %s on. Check the cells there, and --delimiter."
              .formatted(table.sheet().line(table.sample().get(0).line())));
    }
    String times = time == null ? "no times" : "times in " + columns.get(time.first()).title();
    List<Series> series = series(symbol, time, times);
    boolean sequenced = sequence != null && series.size() == 1;
    if (sequence != null && sequenced) {
      sequence.use().is(Role.SEQUENCE.meaning());
    }
    findings.columns(file, columns.stream().map(Column::use).toList());
    return new TableLayout(
        columns,
        group(series, time, otherTimes),
        naming,
        sequence != null && sequenced ? sequence.index() : -1,
        vacant,
        !options.literal
            && columns.stream()
                .anyMatch(c -> Role.fold(c.label()).matches("l?permno|permco|(dly|mth)?prc")));
  }

  private Naming naming(Column symbol, @Nullable TimeColumn time) {
    symbol.use().is("identifier");
    Naming naming =
        SymbolColumns.naming(symbol, options.literal ? List.of() : open, () -> isDaily(time));
    for (Column column :
        Stream.concat(Stream.ofNullable(naming.lasting()), naming.qualifiers().stream()).toList()) {
      open.remove(column);
      column
          .use()
          .is(
              column.role() == Role.LASTING
                  ? "lasting identifier"
                  : "identifier, where a symbol has two rows for one date");
    }
    return naming;
  }

  /** Whether the first rows are a day or more apart, where their times differ. */
  private boolean isDaily(@Nullable TimeColumn time) {
    if (daily == null) {
      TimeReader reader =
          time == null ? null : new TimeReader(table, time, options, new Findings());
      daily =
          time == null
              || reader == null
              || time.numeric() == NumericTime.STEPS
              || table.sample().stream()
                      .filter(row -> !time.isEmpty(row))
                      .map(row -> Math.floorMod(reader.read(row), Stamp.DAY))
                      .distinct()
                      .count()
                  <= 2;
    }
    return daily;
  }

  private static boolean isPartOfDate(Column column) {
    String word = Role.fold(column.label());
    boolean small =
        column.largest() <= 366
            && (column.role().isTime()
                || word.matches("quarter|qtr|weekday|dayof\\w+|dow|hour|minute"));
    boolean year =
        Stamp.isYear(column.largest()) && (column.role() == Role.YEAR || word.equals("fyear"));
    // T, DAY and DOW are tickers too.
    boolean ticker = column.label().matches("[A-Z]{1,3}") && small && column.largest() > 31;
    return column.kind() == Kind.NUMBER
        && column.isWhole()
        && word.length() > 1
        && !ticker
        && (small || year);
  }

  private boolean holdsTimes(Column column) {
    return column.kind() == Kind.TIME
        || column.kind() == Kind.CLOCK
        || (column.role().isTime() && column.label().length() > 3);
  }

  private @Nullable TimeColumn time() {
    String wanted = options.text(InputOption.TIME_COLUMN);
    if (wanted == null) {
      return timeColumns.find();
    }
    return wanted.equals(NONE) ? null : timeColumns.of(named(InputOption.TIME_COLUMN, wanted));
  }

  private Column named(InputOption option, String wanted) {
    return columns.stream()
        .filter(column -> column.isCalled(wanted))
        .findFirst()
        .or(
            () ->
                columns.stream()
                    .filter(c -> wanted.equals(Integer.toString(c.index() + 1)))
                    .findFirst())
        .orElseThrow(
            () ->
                new BadInputException(
                    "--%s '%s' matches no column. Choose from %s, by name or number."
                        .formatted(option.key(), wanted, titles(columns))));
  }

  private static String titles(List<Column> some) {
    return Findings.some(some.stream().map(Column::title).toList(), 12);
  }

  private void dropIndex() {
    while (open.size() > 1 && isIndex(open.get(0))) {
      open.get(0).leaveOut("numbers the rows");
      findings.note(file, "left out " + open.remove(0).title() + ", which numbers the rows");
    }
  }

  private boolean isIndex(Column column) {
    if (column.index() > 1 || column.kind() != Kind.NUMBER) {
      return false;
    } else if (table.header().isEmpty()) {
      return column.index() == 0 && table.sample().size() > 3 && column.counts();
    }
    boolean unnamed =
        column.role() != Role.LASTING
            && (Role.fold(column.label()).isEmpty() || column.label().startsWith("Unnamed"));
    return unnamed
        ? column.index() == 0 && column.isWhole()
        : options.layout == null && column.role() == Role.INDEX && column.counts();
  }

  private @Nullable Column symbol(@Nullable TimeColumn time) {
    boolean timed = time != null;
    String wanted = options.text(InputOption.SYMBOL_COLUMN);
    boolean promised = "long".equals(options.layout);
    Column symbol = null;
    if (wanted != null && !wanted.equals(NONE)) {
      symbol = named(InputOption.SYMBOL_COLUMN, wanted);
    } else if (wanted == null && (promised || (options.layout == null && timed))) {
      boolean shared =
          time != null
              && table.sample().stream().map(time::written).distinct().count()
                  < table.sample().size();
      // CRSP's tickers change and are used again, so its number wins wherever it stands.
      symbol =
          open.stream()
              .filter(column -> !options.literal && column.isPermanentNumber())
              .findFirst()
              .orElseGet(() -> SymbolColumns.find(open, promised, shared || options.bar != null));
      if (symbol == null && time != null && !options.literal && !table.header().isEmpty()) {
        Column numeric = SymbolColumns.findNumeric(open, table, time, shared);
        symbol = numeric != null && isDaily(time) ? numeric : null;
      }
    }
    if (promised && symbol == null) {
      throw new BadInputException("no column names the instrument. Give --symbol-column.");
    } else if (symbol != null && !timed) {
      throw new BadInputException("a long table needs times. Give --time-column.");
    }
    return symbol;
  }

  private void dropTexts(boolean timed) {
    for (Column column : List.copyOf(open)) {
      boolean text = column.kind() == Kind.TEXT && column.count(Kind.NUMBER) == 0;
      if (text && !timed && options.text(InputOption.TIME_COLUMN) == null) {
        throw new BadInputException(
            ("%s holds text such as %s, and no column holds times. Give --date-format if these are"
                    + " times, or --time-column none to leave them out.")
                .formatted(column.title(), Findings.quote(column.texts(Kind.TEXT).get(0))));
      } else if (text && isRemark(column)) {
        open.remove(column);
        column.leaveOut("text");
        findings.warn(file, "left out " + column.title() + ", which holds text");
      } else if (column.kind() == Kind.EMPTY
          && column.label().isEmpty()
          && !table.header().isEmpty()) {
        open.remove(column);
        column.leaveOut("empty");
        vacant.add(column.index());
      }
    }
  }

  /** A stray word among missing prices is a fault, and is refused when its cell is read. */
  private static boolean isRemark(Column column) {
    Role role = column.role();
    boolean prose =
        column.count(Kind.EMPTY) + column.count(Kind.MISSING) == 0 && !column.holdsAmounts();
    return !role.isField() && (role != Role.UNKNOWN || column.label().isEmpty() || prose);
  }

  private List<Series> series(@Nullable Column symbol, @Nullable TimeColumn time, String times) {
    List<Field> fields = "wide".equals(options.layout) ? List.of() : fields(symbol != null, time);
    if (fields.isEmpty()) {
      return wide(times);
    }
    List<Series> chosen =
        new PriceColumns(table, options, findings, () -> isDaily(time), keepsTrading)
            .choose(fields);
    Series first = chosen.get(0);

    String values = "values in " + first.slots().get(0).title() + " (--price-column)";
    if (symbol != null) {
      if (chosen.size() > 1) {
        throw new BadInputException(
            "both the header and %s name instruments. Give --symbol-column none."
                .formatted(symbol.title()));
      }
      findings.note(
          file,
          "a long table (--layout), with "
              + times
              + ", instruments in "
              + symbol.title()
              + " and "
              + values);
    } else if (first.name().isEmpty()) {
      findings.note(
          file,
          "one instrument, named after the file (--layout), with " + times + " and " + values);
    } else {
      findings.note(
          file, "fields for each instrument (--layout), with " + times + " and " + values);
    }
    return chosen;
  }

  /** The columns as fields of one or more instruments; nothing if each is an instrument. */
  private List<Field> fields(boolean isLong, @Nullable TimeColumn time) {
    String wanted = options.text(InputOption.PRICE_COLUMN);
    Names names = new Names(columns, open);
    boolean guesses = !isLong && !options.literal && options.layout == null && wanted == null;
    List<Field> paired = guesses ? names.paired() : List.of();
    if (!paired.isEmpty()) {
      return paired;
    }
    List<Field> fields = names.fields(wanted);
    boolean named = !table.header().isEmpty();
    boolean priced =
        fields.stream().anyMatch(field -> field.role().isPrice() || field.role() == Role.BID);
    Candles candles =
        priced || wanted != null ? null : Candles.find(open, named, isNewestFirst(time));
    if (candles != null && candles.close() != null) {
      findings.note(
          file, "four columns move as open, high, low and close do (--layout wide if not)");
      return List.of(new Field(candles.close(), "", "", Role.CLOSE));
    }
    // Trades without a header have sizes and ids, which must not become instruments.
    boolean trades = !named && (options.bar != null || (time != null && time.first() > 1));
    boolean single =
        isLong || trades || candles != null || wanted != null || "single".equals(options.layout);
    if (fields.isEmpty() && (single || (open.size() == 1 && open.get(0).label().isEmpty()))) {
      return open.stream().map(c -> new Field(c, "", c.label(), c.role())).toList();
    }
    return fields;
  }

  private boolean isNewestFirst(@Nullable TimeColumn time) {
    if (time == null || open.size() < 4 || open.size() > Candles.WIDEST) {
      return false;
    }
    List<Cells> rows = table.sample().stream().filter(row -> !time.isEmpty(row)).toList();
    TimeReader reader = new TimeReader(table, time, options, new Findings());
    return rows.size() > 1 && reader.read(rows.get(0)) > reader.read(rows.get(rows.size() - 1));
  }

  private List<Series> wide(String times) {
    WideColumns.sift(open, options, findings, file);
    List<Series> series = new Names(columns, open).instruments();
    Map<String, Integer> seen = new HashMap<>();
    for (Series one : series) {
      Integer other = seen.put(one.name(), one.column().index());
      if (other != null) {
        throw new BadInputException(
            "columns %s and %s are both called %s. Rename or remove one."
                .formatted(other + 1, one.column().index() + 1, Findings.quote(one.name())));
      }
    }
    findings.note(file, "a wide table (--layout), with " + times + " (--time-column)");
    if (table.header().isEmpty()) {
      findings.warn(
          file,
          "has no header, so each column is taken for an instrument (--header-rows,"
              + " --price-column)");
    }
    return series;
  }

  /** Where series stand side by side with their own dates, each takes the nearest on its left. */
  private List<Group> group(List<Series> series, @Nullable TimeColumn time, List<Column> others) {
    List<Group> groups = new ArrayList<>(List.of(new Group(time, new ArrayList<>())));
    int previous = series.get(0).column().index();
    for (Series one : series) {
      for (Column other : time == null ? List.<Column>of() : others) {
        if (other.index() > previous
            && other.index() < one.column().index()
            && other.kind() != Kind.CLOCK) {
          groups.add(new Group(timeColumns.of(other), new ArrayList<>()));
          other.use().is("time");
          findings.note(file, "series have their own columns of times");
          break;
        }
      }
      groups.get(groups.size() - 1).series().add(one);
      previous = one.column().index();
    }
    return groups;
  }
}
