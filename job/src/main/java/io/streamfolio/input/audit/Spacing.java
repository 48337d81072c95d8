package io.streamfolio.input.audit;

import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.option.Findings;
import java.util.Arrays;

/** How far apart rows are, and so how many make a year. Its memory is fixed. */
public final class Spacing {
  private static final long DAY = Timeline.DAY_MILLIS;
  private static final int BUSINESS_DAYS = 252;

  /** Gaps are counted in classes of about 3%: the leading bits of their float. */
  private static final int CLASS_SHIFT = 18;

  private final long[] counts = new long[1 << 13];
  private final long[] examples = new long[counts.length];
  private final long[] weekdays = new long[7];
  private long rows;
  private long first;
  private long last;
  private long longest;
  private long afterLongest;
  private long firstWeekend;
  private boolean midnights = true;

  /** A number of rows a year, and why. */
  public record Rate(double periodsPerYear, String description) {}

  public void add(long millis) {
    if (rows++ == 0) {
      first = millis;
    } else {
      long gap = millis - last;
      int kind = Float.floatToIntBits((float) gap) >>> CLASS_SHIFT;
      counts[kind]++;
      examples[kind] = gap;
      if (gap > longest) {
        longest = gap;
        afterLongest = millis;
      }
    }
    last = millis;
    midnights &= millis % DAY == 0;
    // Monday is 0, and 1970 began on a Thursday.
    int weekday = Math.floorMod(Math.floorDiv(millis, DAY) + 3, 7);
    if (weekday >= 5 && weekendRows() == 0) {
      firstWeekend = millis;
    }
    weekdays[weekday]++;
  }

  public long rows() {
    return rows;
  }

  public long first() {
    return first;
  }

  public long last() {
    return last;
  }

  boolean hasOnlyMidnights() {
    return midnights;
  }

  /** The median gap, in milliseconds; 0 if there is none. */
  public long usualGap() {
    long seen = 0;
    for (int kind = 0; kind < counts.length; kind++) {
      seen += counts[kind];
      if (seen > 0 && 2 * seen >= rows - 1) {
        return examples[kind];
      }
    }
    return 0;
  }

  private long weekendRows() {
    return weekdays[5] + weekdays[6];
  }

  private boolean isDaily() {
    double days = (double) usualGap() / DAY;
    return rows < 2 || (days > 0.8 && days < (rows < 5 && weekendRows() == 0 ? 4.5 : 1.2));
  }

  public Rate rate(boolean dated) {
    double days = (double) usualGap() / DAY;
    if (!dated) {
      return new Rate(BUSINESS_DAYS, "the rows have no dates, and are taken for business days");
    } else if (isDaily()) {
      long busy = Arrays.stream(weekdays).filter(count -> 14 * count >= rows).count();
      if (busy == 7 || (weekendRows() > 0 && longest < 1.2 * DAY)) {
        return new Rate(365, "the rows are daily, weekends included");
      }
      return busy == 6 && rows > 30
          ? new Rate(312, "the rows are daily, six days a week")
          : new Rate(BUSINESS_DAYS, "the rows are business days");
    } else if (days > 5.5 && days < 8.5) {
      return new Rate(52, "the rows are weekly");
    } else if (days > 27 && days < 34) {
      return new Rate(12, "the rows are monthly");
    } else if (days > 86 && days < 96) {
      return new Rate(4, "the rows are quarterly");
    } else if (days > 355 && days < 375) {
      return new Rate(1, "the rows are yearly");
    }
    double observed = (rows - 1) * 365.0 * DAY / (double) (last - first);
    return new Rate(
        observed > 100 ? Math.rint(observed) : observed,
        "that is the observed rate from the first row to the last");
  }

  void warn(Timeline timeline, Findings findings) {
    if (!timeline.dated()) {
      return;
    }
    if (isDaily() && weekendRows() > 0 && rate(true).periodsPerYear() == BUSINESS_DAYS) {
      findings.warn(
          "%s on a weekend among business days, the first on %s"
              .formatted(Findings.count(weekendRows(), "row"), timeline.label(firstWeekend)));
    }
    long usual = usualGap();
    if (longest > Math.max(10 * DAY, 5 * usual / 2)) {
      findings.warn(
          "the longest gap has no row between %s and %s, and counts as one period"
              .formatted(timeline.label(afterLongest - longest), timeline.label(afterLongest)));
    }
  }

  /** The observed rate of a few hours takes no account of nights and weekends. */
  public void warnOfSessions(Timeline timeline, Findings findings) {
    long usual = usualGap();
    if (timeline.dated() && usual < 0.8 * DAY && rows > 1 && last - first < 7 * DAY - usual) {
      findings.warn(
          "under a week of rows cannot show how often the market is closed; unless it trades round"
              + " the clock, set --periods-per-year");
    }
  }
}
