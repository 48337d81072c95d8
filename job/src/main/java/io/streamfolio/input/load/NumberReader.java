package io.streamfolio.input.load;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.Cells;
import io.streamfolio.input.cell.Codes;
import io.streamfolio.input.cell.Doubles;
import io.streamfolio.input.cell.Numeral;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.layout.TableLayout;
import io.streamfolio.input.layout.TableLayout.Slot;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.option.Unit;
import io.streamfolio.input.table.Body;
import io.streamfolio.input.table.Classifier;
import io.streamfolio.input.table.Table;
import io.streamfolio.numerics.Decimals;
import java.math.BigDecimal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads one table's numbers. Its decimal mark is settled by the first cell that allows only one.
 */
public final class NumberReader {
  /** A digit, which no parser takes for a mark, so that only whole numbers pass. */
  private static final char UNSETTLED = '0';

  private final Table table;
  private final TableLayout layout;
  private final ReadOptions options;
  private final Findings findings;
  private final Signs signs;
  private char mark;

  /** Of the cell that is being read: its given unit, and whether it is a series' own value. */
  private @Nullable Unit unit;

  private boolean primary;

  /** What the cells of all tables said about the kind of their numbers, and where first. */
  public static final class Signs {
    public @Nullable String percent;
    public @Nullable String bare;
    public boolean money;

    /** Whether any number was one of {@link Codes}. */
    public boolean coded;
  }

  NumberReader(
      Table table, TableLayout layout, ReadOptions options, Findings findings, Signs signs) {
    this.table = table;
    this.layout = layout;
    this.options = options;
    this.findings = findings;
    this.signs = signs;
    mark = options.decimal == null ? UNSETTLED : options.decimal;
  }

  /** A series' own value, or NaN if it is missing. */
  double value(Cells row, Slot slot, @Nullable Unit given) {
    unit = given;
    primary = true;
    double value = read(row, slot);
    boolean midpoints =
        options.dropsSigns
            || (layout.crsp()
                && slot.role().isPrice()
                && options.text(InputOption.BAD_VALUES) == null);
    if (value <= 0
        && midpoints
        && !slot.role().isReturn()
        && (given == null || given == Unit.PRICES || slot.role().isPrice())) {
      findings.note(
          table.sheet().name(),
          "a negative price is the middle of bid and ask, and one of 0 is missing, as CRSP has it"
              + " (--bad-values refuse)");
      return value == 0 ? Double.NaN : -value;
    }
    return value;
  }

  /** Another of a series' numbers. One that is only being tried may hold anything. */
  double companion(Cells row, Slot slot) {
    unit = null;
    primary = false;
    int cell = slot.column().index();
    if (row.isEmpty(cell)) {
      return Double.NaN;
    } else if (slot.role() == Role.SPLIT
        && !Classifier.isNumber(row, cell)
        && Codes.ratio(row.text(cell)) >= 0) {
      return Codes.ratio(row.text(cell));
    }
    boolean optional = slot.role() == Role.UNKNOWN || slot.role() == Role.VOLUME;
    return optional && !Classifier.isNumber(row, cell) ? Double.NaN : read(row, slot);
  }

  private double read(Cells row, Slot slot) {
    int cell = slot.column().index();
    boolean returns = slot.role().isReturn() || slot.role() == Role.DELISTING;
    if (returns && !row.hasDigit(cell) && Codes.isLetter(row.text(cell))) {
      findings.note(table.sheet().name(), "a letter in place of a return is read as missing");
      return Double.NaN;
    }
    return read(row, cell);
  }

  private double read(Cells row, int cell) {
    if (row.isBinaryNumber(cell) && options.missing.isEmpty()) {
      return bare(row.number(cell), row, cell);
    }
    int from = row.from(cell);
    int to = row.to(cell);
    if (from == to || (!options.missing.isEmpty() && options.missing.contains(row.text(cell)))) {
      return Double.NaN;
    }
    double value = Doubles.parse(row.chars(), from, to, row.isTyped(cell) ? '.' : mark);
    return Double.isFinite(value) ? bare(value, row, cell) : readDecorated(row, cell);
  }

  private double bare(double value, Cells row, int cell) {
    if (value < -99 && isMarker(value)) {
      findings.note(table.sheet().name(), Decimals.format(value) + " is read as missing");
      return Double.NaN;
    }
    signs.coded |= value < -43 && Codes.isNumber(value);
    if (signs.bare == null && value != 0 && primary && unit == null) {
      signs.bare = table.sheet().place(row.line(), cell);
    }
    return value;
  }

  private static boolean isMarker(double value) {
    return value == -99.99 || value == -999 || value == -999.99 || value == -9999;
  }

  private double readDecorated(Cells row, int cell) {
    String text = row.text(cell);
    if (Classifier.isMissing(text)) {
      return Double.NaN;
    }
    Numeral numeral = Numeral.parse(text);
    if (numeral == null) {
      throw refusal(
          row,
          cell,
          "is not a number. Correct it, list it in --missing, or leave it out with --instruments.");
    }
    if (mark == UNSETTLED && !row.isTyped(cell) && numeral.value('.') != numeral.value(',')) {
      settle(row, cell, numeral);
    }
    double value = numeral.value(row.isTyped(cell) || mark == UNSETTLED ? '.' : mark);
    if (Double.isNaN(value)) {
      throw refusal(
          row,
          cell,
          "is not a number with a decimal %s, as the others are. Correct it, or set --decimal."
              .formatted(markName()));
    } else if (Double.isInfinite(value)) {
      throw refusal(row, cell, "is too large. Correct it, or list it in --missing.");
    }
    signs.money |= numeral.money() && primary && unit == null;
    return numeral.percent() ? percent(value, row, cell) : bare(value, row, cell);
  }

  private double percent(double value, Cells row, int cell) {
    if (unit == Unit.PRICES) {
      throw refusal(row, cell, "is a percentage, not a price. Give --values percent.");
    } else if (isMarker(value)) {
      return bare(value, row, cell);
    } else if (unit != null && !unit.isPercent()) {
      return BigDecimal.valueOf(value).scaleByPowerOfTen(-2).doubleValue();
    }
    if (signs.percent == null && primary && (unit == null || options.values.isPlain())) {
      signs.percent = table.sheet().place(row.line(), cell);
    }
    return value;
  }

  private void settle(Cells row, int cell, Numeral numeral) {
    mark = onlyMark(numeral);
    if (mark == UNSETTLED) {
      mark = searchMark(numeral.body().indexOf('.') >= 0 ? '.' : ',');
    }
    if (mark == UNSETTLED) {
      throw refusal(
          row,
          cell,
          "could have decimals or thousands, and no other cell tells. Give --decimal point or"
              + " --decimal comma.");
    }
    findings.chose(InputOption.DECIMAL, markName());
    if (mark == ',' || table.sheet().delimiter() == ';') {
      findings.note(table.sheet().name(), "numbers have a decimal " + markName() + " (--decimal)");
    }
  }

  private static char onlyMark(Numeral numeral) {
    return Double.isNaN(numeral.value(','))
        ? '.'
        : Double.isNaN(numeral.value('.')) ? ',' : UNSETTLED;
  }

  /**
   * Looks through the table for a cell that tells, given that {@code seen} stood before 3 digits.
   */
  private char searchMark(char seen) {
    Set<Integer> columns = layout.valueCells();
    boolean uniform = true;
    try (Body body = table.open()) {
      for (Cells row = body.next(); row != null; row = body.next()) {
        for (int cell : columns) {
          Numeral numeral = row.isTyped(cell) ? null : Numeral.parse(row.text(cell));
          if (numeral != null && onlyMark(numeral) != UNSETTLED) {
            return onlyMark(numeral);
          }
          uniform &= numeral == null ? !row.isTyped(cell) : numeral.body().indexOf(seen) >= 0;
        }
      }
    }
    if (seen == '.' && table.sheet().delimiter() == ',') {
      return seen;
    }
    // If every number is written alike, prices have the same returns either way, and nothing else
    // runs into thousands.
    return uniform ? seen : UNSETTLED;
  }

  private String markName() {
    return mark == ',' ? "comma" : "point";
  }

  private BadInputException refusal(Cells row, int cell, String problem) {
    return new BadInputException(
        table.sheet().place(row.line(), cell)
            + layout.labelOf(cell)
            + ": "
            + Findings.quote(row.text(cell))
            + " "
            + problem);
  }
}
