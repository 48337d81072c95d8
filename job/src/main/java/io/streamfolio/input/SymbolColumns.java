package io.streamfolio.input;

import io.streamfolio.BadInputException;
import io.streamfolio.input.Classifier.Kind;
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
   */
  static @Nullable Column find(List<Column> columns, boolean promised) {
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
    if (texts.size() > 1 && (oneValue || promised)) {
      throw new BadInputException(
          "it is not clear which column names the instrument. Give --symbol-column with one of %s, or none."
              .formatted(Findings.some(texts.stream().map(Column::title).toList(), 8)));
    }
    return !texts.isEmpty() && (oneValue || promised) ? texts.get(0) : null;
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
    boolean amounts = texts.stream().allMatch(text -> text.matches("[\\d.,]+ ?[KMBkmb]"));
    boolean filled = column.count(Kind.EMPTY) <= texts.size() / 2;
    return filled && !constantUnit && !flags && !amounts && !mixesNumbers(column);
  }

  /** Prices with faults among them are not names. */
  private static boolean mixesNumbers(Column column) {
    return column.count(Kind.NUMBER) > 0 && !column.isWhole();
  }
}
