package io.streamfolio.input.cell;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/** The ways in which a plain number stands for a time. */
public enum NumericTime {
  /** yyyy, yyyymm, yyyymmdd, and the last with hhmm or hhmmss. */
  DIGITS(0),
  EXCEL(0),
  EPOCH_SECONDS(6),
  EPOCH_MILLIS(3),
  EPOCH_MICROS(0),
  EPOCH_NANOS(-3),
  /** 1, 2, 3: an order without a calendar. */
  STEPS(3);

  private static final int EXCEL_1970 = 25_569;
  private static final double LARGEST_MICROS = 1e16;

  /** The power of ten that makes microseconds of it. */
  private final int power;

  NumericTime(int power) {
    this.power = power;
  }

  public boolean isEpoch() {
    return this != DIGITS && this != EXCEL && this != STEPS;
  }

  /** To the millisecond, since a double holds a time of day no better. */
  public static long excelMicros(double days) {
    return Math.round((days - EXCEL_1970) * Timeline.DAY_MILLIS) * 1000;
  }

  /** The cell's time in microseconds, or {@link Stamp#INVALID}. Not for {@link #DIGITS}. */
  public long micros(Cells row, int cell) {
    char[] chars = row.chars();
    int from = row.from(cell);
    int to = row.to(cell);
    double value = Doubles.parse(chars, from, to, '.');
    value = Double.isNaN(value) ? Doubles.parse(chars, from, to, ',') : value;
    if (this == EXCEL) {
      return value > 60 && value < 150_000 ? excelMicros(value) : Stamp.INVALID;
    }
    long factor = power == 6 ? 1_000_000 : power == 3 ? 1000 : 1;
    if (!(Math.abs(power < 0 ? value / 1000 : value * (double) factor) < LARGEST_MICROS)) {
      return Stamp.INVALID;
    }
    long whole = 0;
    int i = from;
    for (; i < to && chars[i] >= '0' && chars[i] <= '9'; i++) {
      whole = 10 * whole + (chars[i] - '0');
    }
    if (i == to && whole >= 0) {
      return power < 0 ? whole / 1000 : whole * factor;
    }
    BigDecimal exact = new BigDecimal(row.text(cell).replace(',', '.'));
    // 1.7699E+12 is what a spreadsheet leaves of a time.
    boolean rounded = exact.scale() < 0 && exact.precision() < 7 && !row.isTyped(cell);
    return rounded || (this == STEPS && value != Math.rint(value))
        ? Stamp.INVALID
        : exact.scaleByPowerOfTen(power).setScale(0, RoundingMode.FLOOR).longValue();
  }

  /** As written after {@code --date-format}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
