package io.streamfolio.sweep.run;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The rows on which some lanes decide. It follows from the rows alone, and so has no state. */
final class Schedule {

  /** Terms for each distinct cadence. */
  private final Terms[] cadences;

  /** For each cadence, a bit for each lane that has it. Lanes past the 32nd share the bits. */
  private final int[] lanes;

  /** The marks of the rows on which any of them decides by the calendar. */
  private final int marks;

  /** The next row on which any decides by counting. */
  private long soonest;

  Schedule(List<Terms> terms) {
    Map<Terms, Integer> byCadence =
        new TreeMap<>(Comparator.comparing(each -> each.text(OptionKey.REBALANCE)));
    int all = 0;
    for (int lane = 0; lane < terms.size(); lane++) {
      byCadence.merge(terms.get(lane), 1 << lane, (a, b) -> a | b);
      all |= terms.get(lane).marks();
    }
    cadences = byCadence.keySet().toArray(Terms[]::new);
    lanes = byCadence.values().stream().mapToInt(bits -> bits).toArray();
    marks = all;
  }

  /** A bit for each lane that decides on a row. Rows must come in order, and each once. */
  int due(Row row) {
    long number = row.number();
    if (number < soonest && (marks == 0 || (row.conditions().marks() & marks) == 0)) {
      return 0;
    }
    int due = 0;
    long wait = Long.MAX_VALUE;
    for (int i = 0; i < cadences.length; i++) {
      due |= cadences[i].decidesOn(row) ? lanes[i] : 0;
      wait = Math.min(wait, 1 + cadences[i].rowsToDecision(number + 1));
    }
    soonest = number + wait;
    return due;
  }
}
