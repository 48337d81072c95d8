package io.streamfolio.market.calendar;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Tells which periods each row opens or ends. */
public final class PeriodMarks {

  private static final Period[] PERIODS = Period.values();
  private static final long NONE = Long.MIN_VALUE;

  private long lastDay = NONE;

  /** Every period that is over before this day has had its last row marked. */
  private long awaited = NONE;

  /**
   * The {@link Period#mark marks} of the next row. If a period's last row never came, the row after
   * it has that mark.
   *
   * @param nextDay the date of the row that follows; its own if that is not known
   */
  public int next(long day, long nextDay) {
    long before = lastDay == NONE ? day : lastDay;
    long expected = awaited == NONE ? day : awaited;
    int marks = 0;
    for (Period period : PERIODS) {
      marks |= day > before && period.number(day) > period.number(before) ? period.mark(false) : 0;
      marks |=
          nextDay > expected && period.number(nextDay) > period.number(expected)
              ? period.mark(true)
              : 0;
    }
    lastDay = Math.max(before, day);
    awaited = Math.max(expected, nextDay);
    return marks;
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(lastDay);
    out.writeLong(awaited);
  }

  public void read(DataInput in) throws IOException {
    lastDay = in.readLong();
    awaited = in.readLong();
  }
}
