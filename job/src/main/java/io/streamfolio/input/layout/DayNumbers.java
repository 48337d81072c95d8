package io.streamfolio.input.layout;

import static java.util.stream.Collectors.joining;

import io.streamfolio.BadInputException;
import io.streamfolio.input.cell.NumericTime;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.table.Classifier.Kind;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells whose count of days a column has, and what a year with decimals stands for. */
final class DayNumbers {
  private static final List<NumericTime> COUNTS =
      List.of(NumericTime.EXCEL, NumericTime.STATA, NumericTime.EXCEL_1904, NumericTime.EPOCH_DAYS);

  /** No market's prices are from after this year. A fixed one keeps the reading repeatable. */
  private static final int LAST_YEAR = 2045;

  private static final int FIRST_USUAL_YEAR = 1970;

  private DayNumbers() {}

  private static LocalDate date(NumericTime count, double days) {
    return Stamp.dateTime(NumericTime.excelMicros(count.toExcel(Math.floor(days)))).toLocalDate();
  }

  /** The count in which the rows fall on business days, or on the turns of months. */
  static NumericTime count(Column column) {
    double[] days = Arrays.stream(column.present()).map(Math::floor).distinct().sorted().toArray();
    double middle = days[days.length / 2];
    List<NumericTime> possible =
        COUNTS.stream()
            .filter(
                count -> count == NumericTime.EXCEL || date(count, middle).getYear() <= LAST_YEAR)
            .toList();
    double excel = misfit(NumericTime.EXCEL, days);
    List<NumericTime> fitting =
        possible.stream().filter(count -> misfit(count, days) < 0.03).toList();
    boolean recent = date(NumericTime.EXCEL, middle).getYear() >= FIRST_USUAL_YEAR;
    boolean telling =
        days.length >= 5 && possible.stream().anyMatch(count -> misfit(count, days) > 0.1);
    boolean oneWeek = days[days.length - 1] - days[0] < 7;
    if (telling && fitting.contains(NumericTime.EXCEL)) {
      // A weekly series misses the weekends in several counts.
      if (recent || fitting.size() == 1) {
        return NumericTime.EXCEL;
      }
    } else if (telling
        && excel > 0.1
        && !fitting.isEmpty()
        && !(recent && (oneWeek || isWeekly(days)))) {
      // Stata's days and those from 1904 have the same weekdays, but 1904's would be old.
      if (fitting.size() == 1
          || (!recent && fitting.equals(List.of(NumericTime.STATA, NumericTime.EXCEL_1904)))) {
        return fitting.get(0);
      }
    } else if (recent) {
      return NumericTime.EXCEL;
    }
    throw new BadInputException(
        "the times in %s count days, but from when is not clear: %.0f is %s. Give --date-format with one of these."
            .formatted(
                column.title(),
                days[0],
                possible.stream()
                    .map(count -> date(count, days[0]) + " as " + count)
                    .collect(joining(", or "))));
  }

  private static boolean isWeekly(double[] days) {
    return Arrays.stream(days).allMatch(day -> (day - days[0]) % 7 == 0);
  }

  /** The share of rows on weekends, or for rows a month apart, of those within a month. */
  private static double misfit(NumericTime count, double[] days) {
    boolean monthly = days.length > 1 && (days[days.length - 1] - days[0]) / (days.length - 1) > 25;
    List<LocalDate> dates = Arrays.stream(days).mapToObj(day -> date(count, day)).toList();
    double weekends = dates.stream().filter(date -> date.getDayOfWeek().getValue() > 5).count();
    if (!monthly) {
      return weekends / days.length;
    }
    double firsts = dates.stream().filter(date -> date.getDayOfMonth() == 1).count();
    double lasts = dates.stream().filter(date -> date.plusDays(1).getDayOfMonth() == 1).count();
    return Math.min(weekends, days.length - Math.max(firsts, lasts)) / days.length;
  }

  /**
   * How years with decimals are read; null if they are written as text would be, 2021.1 to 2021.12.
   */
  static @Nullable NumericTime partOfYear(Column column) {
    double[] years = column.present();
    List<String> texts = column.texts(Kind.NUMBER);
    if (Arrays.stream(years).allMatch(year -> NumericTime.YEAR_MONTH.month(year) > 0)) {
      return NumericTime.YEAR_MONTH;
    } else if (Arrays.stream(years).allMatch(year -> NumericTime.YEAR_QUARTER.month(year) > 0)) {
      return NumericTime.YEAR_QUARTER;
    } else if (texts.stream().allMatch(text -> text.matches("\\d{4}[.,]([1-9]|1[012])"))) {
      return null;
    }
    long months =
        Arrays.stream(years)
            .mapToLong(year -> 12L * (int) year + NumericTime.YEAR_FRACTION.month(year))
            .distinct()
            .count();
    if (months < Arrays.stream(years).distinct().count()) {
      throw new BadInputException(
          "the times in %s are fractions of a year, finer than months, and so name no exact day. Write them as dates."
              .formatted(column.title()));
    }
    return NumericTime.YEAR_FRACTION;
  }
}
