package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Terms;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The rows on which some lanes decide. It follows from the rows' numbers, and so has no state. */
final class Schedule {
  /** Terms for each distinct interval. */
  private final Terms[] intervals;

  /** For each interval, a bit for each lane that has it. Lanes past the 32nd share the bits. */
  private final int[] lanes;

  private long soonest;

  Schedule(List<Terms> terms) {
    Map<Terms, Integer> byInterval = new TreeMap<>(Comparator.comparingInt(Terms::rebalance));
    for (int lane = 0; lane < terms.size(); lane++) {
      byInterval.merge(terms.get(lane), 1 << lane, (a, b) -> a | b);
    }
    intervals = byInterval.keySet().toArray(Terms[]::new);
    lanes = byInterval.values().stream().mapToInt(bits -> bits).toArray();
  }

  /** A bit for each lane that decides on a row. Rows must come in order, and each once. */
  int due(long row) {
    if (row < soonest) {
      return 0;
    }
    int due = 0;
    long wait = Long.MAX_VALUE;
    for (int i = 0; i < intervals.length; i++) {
      long ahead = intervals[i].rowsToDecision(row);
      due |= ahead == 0 ? lanes[i] : 0;
      wait = Math.min(wait, ahead == 0 ? intervals[i].rebalance() : ahead);
    }
    soonest = row + wait;
    return due;
  }
}
