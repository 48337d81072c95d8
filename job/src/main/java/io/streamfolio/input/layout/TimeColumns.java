package io.streamfolio.input.layout;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.table.Classifier.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the column of times, and how numbers in it are to be read. */
final class TimeColumns {
  private static final int ROWS_TO_TRUST = 5;

  private final List<Column> columns;
  private final ReadOptions options;

  private final boolean from1904;

  TimeColumns(List<Column> columns, ReadOptions options, boolean from1904) {
    this.from1904 = from1904 && !options.literal;
    this.columns = columns;
    this.options = options;
  }

  @Nullable TimeColumn find() {
    for (Column column : columns) {
      if (column.given() != null && column.role() == Role.TIME) {
        return of(column);
      }
    }
    List<Column> written = columns.stream().filter(c -> c.kind() == Kind.TIME).toList();
    if (!written.isEmpty()) {
      // An expiry or a listing date may stand before the row's own.
      return of(written.stream().filter(c -> c.role().isTime()).findFirst().orElse(written.get(0)));
    }
    TimeColumn split = split();
    if (split != null) {
      return split;
    }
    for (Column column : columns) {
      // T and DAY are tickers too, and their prices are no times.
      boolean named = column.role().isTime() && column.kind() != Kind.EMPTY && !isOutdone(column);
      boolean ticker = column.label().length() < 4 && column.kind() == Kind.NUMBER;
      if (named && !(ticker && mayBePrices(column))) {
        return of(column);
      }
    }
    for (Column column : columns.size() < 2 ? List.<Column>of() : columns) {
      boolean leads = columns.stream().limit(column.index()).allMatch(TimeColumns::isLabel);
      String word = Role.fold(column.label());
      boolean named = word.contains("time") || word.contains("date");
      if ((leads || named || column.labels().isEmpty()) && looksLikeTimes(column, leads, named)) {
        return of(column);
      }
    }
    boolean promised = options.dateFormat.numeric() != null || options.dateFormat.pattern() != null;
    return columns.stream()
        .filter(c -> promised && !isLabel(c))
        .findFirst()
        .map(this::of)
        .orElse(null);
  }

  /** Whether it is a year or a month beside a whole date. */
  private boolean isOutdone(Column part) {
    return !options.literal
        && part.largest() < 10_000
        && columns.stream()
            .anyMatch(
                other ->
                    other.role().isTime()
                        && other.label().length() > 3
                        && other.largest() > 10_000);
  }

  private static boolean mayBePrices(Column column) {
    double[] numbers = column.present();
    double least = Arrays.stream(numbers).min().orElseThrow();
    boolean counted = column.isWhole() && (least <= 1 || (least > 1600 && isOrdered(numbers)));
    return least < 1e7 && !counted;
  }

  private static boolean isLabel(Column column) {
    return column.kind() != Kind.NUMBER || column.counts() || column.role().isSymbol();
  }

  /** The times that start in this column. */
  TimeColumn of(Column column) {
    List<Integer> cells = new ArrayList<>(List.of(column.index()));
    NumericTime numeric = null;
    if (column.kind() == Kind.NUMBER && options.dateFormat.pattern() == null) {
      numeric = options.dateFormat.numeric();
      if (numeric == null && hasPartsOfYears(column)) {
        return new TimeColumn(cells, DayNumbers.partOfYear(column), false);
      } else if (numeric == null) {
        numeric = counting(column);
        // Days from 1960 or 1970 can be as small as steps, but skip two in seven.
        boolean weekends =
            Arrays.stream(column.present()).map(day -> day % 7).distinct().count() == 5
                && column.present().length >= 10;
        numeric =
            numeric == NumericTime.STEPS && weekends && !options.literal && column.largest() > 1000
                ? NumericTime.EXCEL
                : numeric;
        numeric =
            numeric == NumericTime.EXCEL && !from1904 && !options.literal
                ? DayNumbers.count(column)
                : numeric;
      }
      numeric = numeric == NumericTime.EXCEL && from1904 ? NumericTime.EXCEL_1904 : numeric;
      if (numeric == null) {
        throw new BadInputException(
            "the times in %s, such as %s, are numbers of no known kind. Give --date-format."
                .formatted(column.title(), Findings.quote(column.texts(Kind.NUMBER).get(0))));
      }
    }
    boolean timeless = column.texts(Kind.TIME).stream().allMatch(TimeColumns::hasNoClock);
    if (timeless && (numeric == null || numeric == NumericTime.DIGITS || numeric.countsDays())) {
      columns.stream()
          .filter(other -> other.index() != column.index() && isClock(other, column))
          .findFirst()
          .ifPresent(clock -> cells.add(clock.index()));
    }
    return new TimeColumn(cells, numeric, false);
  }

  private static boolean hasPartsOfYears(Column column) {
    return !column.isWhole() && Arrays.stream(column.present()).allMatch(Stamp::isYear);
  }

  private static boolean hasNoClock(String text) {
    return text.indexOf(':') < 0 || text.endsWith("T00:00");
  }

  private static boolean isClock(Column column, Column date) {
    return column.kind() == Kind.CLOCK
        || (column.index() == date.index() + 1
            && column.isCalled("time")
            && column.kind() == Kind.NUMBER
            && Arrays.stream(column.present()).allMatch(v -> v >= 0 && v <= 240_000));
  }

  private @Nullable TimeColumn split() {
    List<Integer> cells = new ArrayList<>();
    for (Role part : List.of(Role.YEAR, Role.MONTH, Role.TIME)) {
      Column column = columns.stream().filter(c -> c.role() == part).findFirst().orElse(null);
      if (column != null && isOutdone(column)) {
        return null;
      } else if (column == null || !column.isWhole()) {
        break;
      }
      cells.add(column.index());
    }
    return cells.size() < 2 ? null : new TimeColumn(cells, null, true);
  }

  /** Whether numbers that no header calls times are times all the same. */
  private boolean looksLikeTimes(Column column, boolean leads, boolean named) {
    if (column.kind() != Kind.NUMBER || column.role().isField() || column.role().isSymbol()) {
      return false;
    }
    NumericTime numeric = counting(column);
    double[] numbers = column.present();
    if (hasPartsOfYears(column) && !options.literal) {
      // A price can be near 2000 too, but does not rise by a month's worth on every row.
      return named
          || (leads
              && numbers.length >= ROWS_TO_TRUST
              && isOrdered(numbers)
              && Math.abs(numbers[numbers.length - 1] - numbers[0]) < 1 + 0.25 * numbers.length);
    }
    if (numeric == null
        || numeric == NumericTime.STEPS
        || (numeric == NumericTime.MATLAB && !named)) {
      return false;
    } else if (named || (leads && column.label().isEmpty() && !column.labels().isEmpty())) {
      return true;
    }
    boolean large = Math.abs(numbers[0]) > 1e7;
    boolean ordered = isOrdered(numbers) && numbers[0] != numbers[numbers.length - 1];
    if (large) {
      // A long table may start over with each instrument.
      boolean restarts = columns.stream().anyMatch(other -> other.kind() == Kind.TEXT);
      return leads
          ? ordered || restarts || numeric == NumericTime.DIGITS
          : ordered && numbers[0] > 1e12;
    }
    // Years, months and Excel's days are of a size with prices, but keep a steady pace.
    boolean steady = leads && ordered && numbers.length >= ROWS_TO_TRUST && column.isWhole();
    double longest = numeric == NumericTime.EXCEL ? 31 : numbers[0] < 1e4 ? 1 : 89;
    for (int row = 1; row < numbers.length; row++) {
      steady &= Math.abs(numbers[row] - numbers[row - 1]) <= longest;
    }
    return steady;
  }

  private static boolean isOrdered(double[] numbers) {
    boolean rises = true;
    boolean falls = true;
    for (int row = 1; row < numbers.length; row++) {
      rises &= numbers[row] >= numbers[row - 1];
      falls &= numbers[row] <= numbers[row - 1];
    }
    return rises || falls;
  }

  private static @Nullable NumericTime counting(Column column) {
    List<String> texts = column.texts(Kind.NUMBER);
    // A few faulty dates among sound ones are refused later, each with its line.
    if (4 * texts.stream().filter(TimeColumns::isDigitDate).count() >= 3L * texts.size()) {
      return NumericTime.DIGITS;
    }
    double[] sizes = Arrays.stream(column.present()).map(Math::abs).sorted().toArray();
    double size = sizes[sizes.length / 2];
    boolean dateSized = texts.stream().anyMatch(t -> t.length() > 4 && isDigitDate(t));
    if (size >= 1e17) {
      return NumericTime.EPOCH_NANOS;
    } else if (size >= 1e14) {
      return NumericTime.EPOCH_MICROS;
    } else if (size >= 1e10) {
      return NumericTime.EPOCH_MILLIS;
    } else if (size >= 1e8) {
      return NumericTime.EPOCH_SECONDS;
    } else if (dateSized) {
      return NumericTime.DIGITS;
    } else if (sizes[0] > 10_000 && size < 80_000) {
      return NumericTime.EXCEL;
    } else if (sizes[0] > 700_000 && size < 750_000) {
      return NumericTime.MATLAB;
    }
    return size <= 10_000 && column.isWhole() ? NumericTime.STEPS : null;
  }

  private static boolean isDigitDate(String cell) {
    String text = cell.endsWith(".0") ? cell.substring(0, cell.length() - 2) : cell;
    if (!text.chars().allMatch(Character::isDigit)) {
      return false;
    } else if (text.length() == 4) {
      return Stamp.isYear(Integer.parseInt(text));
    }
    // Twelve digits from 16 or 17 on would be a time in 1975 just as well.
    Stamp stamp = new Stamp();
    return stamp.scan(text.toCharArray(), 0, text.length())
        && stamp.isDate()
        && (text.length() <= 8 || text.compareTo("19") > 0);
  }
}
