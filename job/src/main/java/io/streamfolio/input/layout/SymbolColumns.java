package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.CalendarWords;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.table.Classifier.Kind;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the column that names the instrument of each row, which makes a table a long one. */
final class SymbolColumns {
  private static final Set<String> FLAGS = Set.of("buy", "sell", "bid", "ask", "true", "false");

  private SymbolColumns() {}

  /**
   * Looks among the columns that hold no time.
   *
   * @param promised whether the user said that the table is long
   * @param shared whether rows share times, or are said to be ticks
   */
  static @Nullable Column find(List<Column> columns, boolean promised, boolean shared) {
    for (Role role : List.of(Role.SYMBOL, Role.NAME)) {
      for (Column column : columns) {
        if (column.role() == role && (column.kind() == Kind.TEXT || isCode(column, columns))) {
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
    if (column.kind() != Kind.TEXT || role == Role.REMARK || role.isField() || role.isTime()) {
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

  /** Prices with faults among them are not names. */
  private static boolean mixesNumbers(Column column) {
    return column.count(Kind.NUMBER) > 0 && !column.isWhole();
  }
}
