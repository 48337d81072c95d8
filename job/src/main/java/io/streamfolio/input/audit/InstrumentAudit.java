package io.streamfolio.input.audit;

import io.streamfolio.accounting.Values;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.option.Findings;
import io.streamfolio.market.Moves;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Follows one instrument through the bars, for its gaps and suspect values. */
final class InstrumentAudit {
  private static final int KEPT_MOVES = 4;

  private static final int FLAT_DAYS = 10;
  private static final int FLAT_BARS = 500;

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
      if (Moves.isLarge(factor)) {
        judge(time, factor, !dated || Moves.isSudden(last, time));
      }
    }
    previous = value;
    previousBar = bar;
    last = time;
  }

  private void judge(long time, double factor, boolean sudden) {
    Optional<String> unit = Moves.asChangeOfUnit(factor);
    Optional<String> split = Moves.asSplit(factor, kind == Values.PRICES, sudden);
    if (factor == 0) {
      keep(Fault.UNITS, time, "a total loss (--bad-values missing if it is none)");
    } else if (unit.isPresent()) {
      keep(Fault.UNITS, time, unit.get());
    } else if (split.isPresent()) {
      keep(Fault.SPLIT, time, split.get());
    } else if (Moves.size(factor) > (sudden ? Moves.LARGE_RISE : 4)) {
      keep(Fault.JUMP, time, Moves.describe(factor));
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
