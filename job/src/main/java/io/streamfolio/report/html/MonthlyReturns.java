package io.streamfolio.report.html;

import io.streamfolio.market.calendar.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The compound return of each calendar month in UTC that has a row. */
final class MonthlyReturns {
  /** Counted from the year 0. */
  private final List<Integer> months = new ArrayList<>();

  private double[] growths = new double[12];
  private long nextMonthStarts = Long.MIN_VALUE;

  void add(long time, double value) {
    if (time >= nextMonthStarts) {
      long month = Period.MONTH.number(Period.day(time));
      growths =
          months.size() < growths.length ? growths : Arrays.copyOf(growths, 2 * growths.length);
      growths[months.size()] = 1;
      months.add((int) month);
      nextMonthStarts = Period.MONTH.firstDay(month + 1) * Period.DAY_MILLIS;
    }
    growths[months.size() - 1] *= Math.max(0, 1 + value);
  }

  void write(PageData json) {
    json.ints("numbers", months.size(), months::get)
        .floats("returns", months.size(), i -> growths[i] - 1);
  }
}
