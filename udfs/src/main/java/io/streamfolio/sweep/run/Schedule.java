package io.streamfolio.sweep.run;


import io.streamfolio.accounting.Terms;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The rows on which some lanes decide. It follows from the rows' numbers, and so has no state. */
final class Schedule {
  private final long training;
  private final int[] intervals;

  /** For each interval, a bit for each lane that has it. Lanes past the 32nd share the bits. */
  private final int[] lanes;

  private long soonest;

  Schedule(List<Terms> terms) {
    Map<Integer, Integer> byInterval = new TreeMap<>();
    for (int lane = 0; lane < terms.size(); lane++) {
      byInterval.merge(terms.get(lane).rebalance(), 1 << lane, (a, b) -> a | b);
    }
    intervals = byInterval.keySet().stream().mapToInt(interval -> interval).toArray();
    lanes = byInterval.values().stream().mapToInt(bits -> bits).toArray();
    training = terms.get(0).training();
    soonest = training;
  }

  /** A bit for each lane that decides on a row. Rows must come in order, and each once. */
  int due(long row) {
    if (row < soonest) {
      return 0;
    }
    int due = 0;
    long wait = Long.MAX_VALUE;
    for (int i = 0; i < intervals.length; i++) {
      long since = intervals[i] == 1 ? 0 : (row - training) % intervals[i];
      due |= since == 0 ? lanes[i] : 0;
      wait = Math.min(wait, intervals[i] - since);
    }
    soonest = row + wait;
    return due;
  }
}
