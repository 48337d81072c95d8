package io.streamfolio.market.companion;

import java.io.Serializable;
import java.util.Arrays;
import java.util.NavigableMap;

/** Values by rising time. The arrays are never changed. */
@SuppressWarnings("ArrayRecordComponent")
public record Series(long[] times, double[][] values) implements Serializable {
  public static final Series NONE = new Series(new long[0], new double[0][]);

  /** The time of a value that holds from the start. */
  public static final long ALWAYS = Long.MIN_VALUE;

  public static Series of(NavigableMap<Long, double[]> values) {
    return new Series(
        values.keySet().stream().mapToLong(time -> time).toArray(),
        values.values().toArray(double[][]::new));
  }

  public boolean isEmpty() {
    return times.length == 0;
  }

  /** The place of the last value at or before a time; −1 if there is none. */
  public int upTo(long time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : -found - 2;
  }
}
