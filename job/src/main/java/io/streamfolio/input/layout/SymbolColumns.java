package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.CalendarWords;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.layout.TableLayout.Naming;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.table.Body;
import io.streamfolio.input.table.Classifier.Kind;
import io.streamfolio.input.table.Table;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the column that names the instrument of each row, which makes a table a long one. */
final class SymbolColumns {
  private static final Set<String> FLAGS = Set.of("buy", "sell", "bid", "ask", "true", "false");

  private static final int PROBED_ROWS = 60_000;
  private static final int MOST_PROBED = 4;

  private SymbolColumns() {}

  /**
   * Looks among the columns that hold no time.
   *
   * @param promised whether the user said that the table is long
   * @param shared whether rows share times, or are said to be ticks
   */
  static @Nullable Column find(List<Column> columns, boolean promised, boolean shared) {
    for (Set<Role> roles : List.of(Set.of(Role.SYMBOL, Role.LASTING), Set.of(Role.NAME))) {
      for (Column column : columns) {
        if (roles.contains(column.role())
            && (column.kind() == Kind.TEXT || isCode(column, columns))) {
          return column;
        }
      }
    }
    List<Column> numbers = columns.stream().filter(c -> c.kind() == Kind.NUMBER).toList();
    List<Column> texts = columns.stream().filter(SymbolColumns::mayHoldSymbols).toList();
    boolean oneValue =
        numbers.size() == 1
            || numbers.stream().anyMatch(c -> c.role().isPrice() || c.labels().isEmpty());
    if (texts.isEmpty() || !(oneValue || promised)) {
      return null;
    }
    // Beside one instrument's prices, a column of remarks looks much like a column of symbols.
    boolean likely =
        promised
            || shared
            || standsInRuns(texts.get(0))
            || numbers.stream().anyMatch(c -> c.role() != Role.UNKNOWN || c.labels().isEmpty());
    if (texts.size() > 1 || !likely) {
      throw new BadInputException(
          "it is not clear which column names the instrument. Give --symbol-column with %s, or none."
              .formatted(Findings.some(texts.stream().map(Column::title).toList(), 8)));
    }
    return texts.get(0);
  }

  /**
   * Finds whole numbers that name instruments under an unknown heading: rows share dates, and it is
   * this column that tells them apart.
   */
  static @Nullable Column findNumeric(
      List<Column> columns, Table table, TimeColumn time, boolean shared) {
    List<Column> candidates =
        columns.stream()
            .filter(
                c ->
                    c.kind() == Kind.NUMBER
                        && c.count(Kind.NUMBER) == table.sample().size()
                        && c.isWhole())
            .filter(c -> (c.role() == Role.UNKNOWN || c.role() == Role.INDEX) && columns.size() > 1)
            .filter(c -> shared || Set.copyOf(c.texts(Kind.NUMBER)).size() == 1)
            .limit(MOST_PROBED)
            .toList();
    for (Column column : candidates) {
      Set<String> times = new HashSet<>();
      Set<String> values = new HashSet<>();
      Set<String> pairs = new HashSet<>();
      int rows = 0;
      try (Body body = table.open()) {
        for (Cells row = body.next();
            row != null && rows < PROBED_ROWS;
            row = body.next(), rows++) {
          times.add(time.written(row));
          values.add(row.text(column.index()));
          pairs.add(time.written(row) + "\n" + row.text(column.index()));
        }
      }
      boolean tellsApart = 4 * times.size() <= 3 * pairs.size() && 20 * pairs.size() >= 19 * rows;
      boolean lone =
          values.size() == 1 && column.index() < time.first() && column.largest() >= 1000;
      if (lone || (tellsApart && 2 * values.size() <= rows)) {
        return column;
      }
    }
    return null;
  }

  /** What else bears on a row's instrument, among the columns that hold no values. */
  static Naming naming(Column symbol, List<Column> columns, BooleanSupplier daily) {
    Column lasting =
        symbol.role() == Role.LASTING
            ? null
            : columns.stream()
                .filter(column -> column.role() == Role.LASTING)
                .findFirst()
                .orElse(null);
    List<Column> qualifiers =
        Stream.concat(
                columns.stream().filter(column -> column.role() == Role.BOARD),
                columns.stream()
                    .filter(column -> column.role() == Role.NAME || column.role() == Role.UNKNOWN)
                    .filter(SymbolColumns::mayHoldSymbols))
            // In a melted table the rows of one symbol are its fields.
            .filter(
                column ->
                    column.texts(Kind.TEXT).stream().noneMatch(text -> Role.of(text).isField()))
            .limit(MOST_PROBED)
            .toList();
    // A symbol's trades at several venues are one instrument's.
    return (lasting != null || !qualifiers.isEmpty()) && daily.getAsBoolean()
        ? new Naming(symbol.index(), lasting, qualifiers)
        : new Naming(symbol.index(), null, List.of());
  }

  /** Whether it lists one instrument after the other. */
  private static boolean standsInRuns(Column column) {
    List<String> texts = column.texts(Kind.TEXT);
    int runs = 1;
    for (int row = 1; row < texts.size(); row++) {
      runs += texts.get(row).equals(texts.get(row - 1)) ? 0 : 1;
    }
    return runs == Set.copyOf(texts).size()
        && 2 * runs <= texts.size()
        && column.count(Kind.NUMBER) == 0;
  }

  /** Symbols may be numbers, or read like missing values, as NA does. */
  private static boolean isCode(Column column, List<Column> columns) {
    return columns.size() > 1
        && column.count(Kind.EMPTY) == 0
        && column.isWhole()
        && (columns.size() < 30 || columns.stream().anyMatch(other -> other.role().isPrice()));
  }

  private static boolean mayHoldSymbols(Column column) {
    Role role = column.role();
    if (column.kind() != Kind.TEXT
        || role == Role.REMARK
        || isVenue(column)
        || role.isField()
        || role.isTime()) {
      return false;
    }
    List<String> texts = column.texts(Kind.TEXT);
    boolean constantUnit = column.isCalled("currency") && Set.copyOf(texts).size() == 1;
    boolean flags =
        texts.stream()
            .map(Role::fold)
            .allMatch(w -> FLAGS.contains(w) || CalendarWords.isWeekday(w));

    boolean filled = column.count(Kind.EMPTY) <= texts.size() / 2;
    return filled && !constantUnit && !flags && !column.holdsAmounts() && !mixesNumbers(column);
  }

  /** A market or a currency may be all that names an instrument, but an exchange never is. */
  private static boolean isVenue(Column column) {
    return column.role() == Role.BOARD
        && !Role.fold(column.label()).matches("market|currency|class|segment");
  }

  /** Prices with faults among them are not names. */
  private static boolean mixesNumbers(Column column) {
    return column.count(Kind.NUMBER) > 0 && !column.isWhole();
  }
}
