package io.streamfolio.input.audit;

import io.streamfolio.accounting.Values;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.option.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Follows one instrument through the bars, for its gaps and suspect values. */
final class InstrumentAudit {
  private static final int KEPT_MOVES = 4;
  private static final double LARGE_RISE = 1.9;
  private static final double LARGE_FALL = 0.68;
  private static final int FLAT_DAYS = 10;
  private static final int FLAT_BARS = 500;
  private static final int[] SPLITS = {2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50};

  /** How suspect a move is, the worst first. */
  private enum Fault {
    UNITS,
    SPLIT,
    JUMP
  }

  private record Move(long time, String description) {}

  private final Values kind;
  private final boolean dated;
  private final List<Move> moves = new ArrayList<>();
  private final long[] faults = new long[Fault.values().length];
  private double previous = Double.NaN;
  private long previousBar;
  private long flat;
  private long flatStart;
  private long longestFlat;
  private long longestFlatStart;

  long values;
  long first;
  long last;
  long gaps;

  /** The time of the last value before the first gap. */
  long beforeGap;

  /** Its values in bars where another instrument has one too. */
  long shared;

  InstrumentAudit(Values kind, boolean dated) {
    this.kind = kind;
    this.dated = dated;
  }

  void add(long bar, long time, double value) {
    if (values++ == 0) {
      first = time;
      last = time;
    } else if (bar > previousBar + 1) {
      beforeGap = gaps == 0 ? last : beforeGap;
      gaps += bar - previousBar - 1;
    }
    double factor = 1 + kind.toReturn(value, previous);
    if (factor == 1) {
      flatStart = flat++ == 0 ? last : flatStart;
      boolean days = !dated || time - flatStart >= FLAT_DAYS * Timeline.DAY_MILLIS;
      if (flat > longestFlat && flat >= (days ? FLAT_DAYS : FLAT_BARS)) {
        longestFlat = flat;
        longestFlatStart = flatStart;
      }
    } else {
      flat = 0;
      if (factor > LARGE_RISE || factor < LARGE_FALL) {
        judge(time, factor, !dated || time - last <= 5 * Timeline.DAY_MILLIS);
      }
    }
    previous = value;
    previousBar = bar;
    last = time;
  }

  private void judge(long time, double factor, boolean sudden) {
    double size = Math.max(factor, 1 / factor);
    if (factor == 0) {
      keep(Fault.UNITS, time, "a total loss (--bad-values missing if it is none)");
      return;
    }
    String move =
        String.format(Locale.ROOT, "a %s by a factor of %.2f", factor > 1 ? "rise" : "fall", size);
    if (size > 70 && size < 140) {
      keep(Fault.UNITS, time, move + " (a 100x jump, as between pence and pounds)");
      return;
    }
    boolean prices = kind == Values.PRICES;
    for (int ratio : SPLITS) {
      // A month's return may well be 100%.
      if ((prices || sudden) && Math.abs(size / ratio - 1) < (ratio == 2 ? 0.05 : 0.08)) {
        String split = factor < 1 ? ratio + "-for-1 split" : "1-for-" + ratio + " reverse split";
        keep(Fault.SPLIT, time, move + " (likely an unadjusted " + split + ")");
        return;
      }
    }
    if (prices && sudden && Math.abs(size / 1.5 - 1) < 0.015) {
      keep(Fault.SPLIT, time, move + " (perhaps an unadjusted 3-for-2 split)");
    } else if (size > (sudden ? LARGE_RISE : 4)) {
      keep(Fault.JUMP, time, move);
    }
  }

  @SuppressWarnings("EnumOrdinal") // A private counter for each kind.
  private void keep(Fault fault, long time, String description) {
    if (faults[fault.ordinal()]++ < KEPT_MOVES) {
      moves.add(new Move(time, description));
    }
  }

  /** Lower for an instrument whose faults are worse. */
  int rank() {
    int rank = 0;
    while (rank < faults.length && faults[rank] == 0) {
      rank++;
    }
    return rank;
  }

  List<String> suspects(Timeline timeline) {
    List<String> suspects = new ArrayList<>();
    long total = 0;
    for (long count : faults) {
      total += count;
    }
    moves.forEach(move -> suspects.add(timeline.label(move.time()) + " " + move.description()));
    if (total > moves.size()) {
      suspects.add(Findings.count(total - moves.size(), "more such move"));
    }
    if (longestFlat > 0) {
      suspects.add("flat for " + longestFlat + " bars from " + timeline.label(longestFlatStart));
    }
    return List.copyOf(suspects);
  }
}
