package io.streamfolio.input.cell;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Locale;

/** The ways in which a plain number stands for a time. */
public enum NumericTime {
  /** yyyy, yyyymm, yyyymmdd, and the last with hhmm or hhmmss. */
  DIGITS(0),
  EXCEL(0),
  EXCEL_1904(0),
  /** Days from 1960, as SAS counts too. */
  STATA(0),
  /** Days from 1970, as R counts. */
  EPOCH_DAYS(0),
  MATLAB(0),
  /** 2021.01 to 2021.12, so that 2021.1 is October. */
  YEAR_MONTH(0),
  /** 2021.1 to 2021.4. */
  YEAR_QUARTER(0),
  /** The month in which 2021.083 falls. */
  YEAR_FRACTION(0),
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
    return this == EPOCH_SECONDS
        || this == EPOCH_MILLIS
        || this == EPOCH_MICROS
        || this == EPOCH_NANOS;
  }

  /** Whether it counts days, with the time of day as their fraction. */
  public boolean countsDays() {
    return this == EXCEL
        || this == EXCEL_1904
        || this == STATA
        || this == EPOCH_DAYS
        || this == MATLAB;
  }

  /** Whether it names a month or a quarter. */
  public boolean isPeriod() {
    return this == YEAR_MONTH || this == YEAR_QUARTER || this == YEAR_FRACTION;
  }

  /** The same day in Excel's count, if this {@link #countsDays}. */
  public double toExcel(double days) {
    return days
        + switch (this) {
          case EXCEL_1904 -> 1462;
          case STATA -> 21_916;
          case EPOCH_DAYS -> EXCEL_1970;
          case MATLAB -> -693_960;
          default -> 0;
        };
  }

  /** From 1 to 12, if this {@link #isPeriod}; 0 if the number names none. */
  public int month(double value) {
    double fraction = value - Math.floor(value);
    if (this == YEAR_FRACTION) {
      // A month's start may have been rounded down.
      return Math.min(12, 1 + (int) (12 * fraction + 0.1));
    }
    double digits = fraction * (this == YEAR_MONTH ? 100 : 10);
    int count = (int) Math.round(digits);
    int month = this == YEAR_MONTH ? count : 3 * count - 2;
    return Math.abs(digits - count) < 0.02 && count >= 1 && month <= 12 ? month : 0;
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
    if (countsDays()) {
      double days = toExcel(value);
      return days > 60 && days < 150_000 ? excelMicros(days) : Stamp.INVALID;
    } else if (isPeriod()) {
      return Stamp.isYear(value) && month(value) > 0
          ? LocalDate.of((int) value, month(value), 1).toEpochDay() * Stamp.DAY
          : Stamp.INVALID;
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
