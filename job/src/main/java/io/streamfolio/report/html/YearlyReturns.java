package io.streamfolio.report.html;

import io.streamfolio.report.RunInfo;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/**
 * The compound return of each calendar year in UTC; without dates, of each year's worth of rows.
 */
final class YearlyReturns {
  private static final class Year {
    final int number;
    double growth = 1;
    long rows;

    Year(int number) {
      this.number = number;
    }
  }

  private final RunInfo run;
  private final List<Year> years = new ArrayList<>();
  private long nextYearStarts = Long.MIN_VALUE;

  YearlyReturns(RunInfo run) {
    this.run = run;
  }

  void add(long time, double value) {
    if (time >= nextYearStarts) {
      open(time);
    }
    Year year = years.get(years.size() - 1);
    year.growth *= Math.max(0, 1 + value);
    year.rows++;
  }

  private void open(long time) {
    if (run.dated()) {
      int year = Instant.ofEpochMilli(time).atZone(ZoneOffset.UTC).getYear();
      years.add(new Year(year));
      nextYearStarts =
          LocalDate.of(year + 1, 1, 1).atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
    } else {
      years.add(new Year(years.size() + 1));
      nextYearStarts = time + Math.max(1, Math.round(run.periodsPerYear()));
    }
  }

  void write(PageData json) {
    json.ints("numbers", years.size(), i -> years.get(i).number)
        .floats("returns", years.size(), i -> years.get(i).growth - 1)
        .floats("rows", years.size(), i -> (double) years.get(i).rows);
  }
}
