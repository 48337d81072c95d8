package io.streamfolio.trading;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Mends a choice of lots one instrument at a time, and then improves it by one or two at a time.
 */
final class LotExchanges {
  /** Each stride is so many times the last, so that a large book does not go lot by lot. */
  private static final int STRIDE = 8;

  private record Move(int instrument, long count, double miss, double spending) {}

  private final Lots lots;
  private final long[] counts;
  private int checks;

  /**
   * Takes the choice to change, and how often the limits may be checked in each of the two stages.
   */
  LotExchanges(Lots lots, long[] counts, int checks) {
    this.lots = lots;
    this.counts = counts;
    this.checks = checks;
  }

  long[] run() {
    int allowed = checks;
    double fault = lots.fault(counts);
    for (double before = Double.POSITIVE_INFINITY; fault > 0 && fault < before && checks > 0; ) {
      before = fault;
      fault = mend(fault);
    }
    checks = allowed;
    boolean improved = true;
    while (improved && checks > 0) {
      improved = improve(fault);
    }
    return counts;
  }

  /**
   * Steps of several lengths, and the orders that leave a holding as it is or sell it. Best first.
   */
  private List<Move> moves() {
    List<Move> moves = new ArrayList<>();
    for (int j = 0; j < lots.size; j++) {
      Set<Long> others = new TreeSet<>(List.of(0L, lots.least[j]));
      for (long stride = 1;
          lots.steps[j] > 0 && (stride == 1 || (double) stride * lots.steps[j] < 0.01);
          stride *= STRIDE) {
        others.addAll(List.of(counts[j] - stride, counts[j] + stride));
      }
      if (lots.steps[j] > 0 && lots.limits.minTrade() > 0) {
        long smallest = (long) Math.ceil(lots.limits.minTrade() / lots.steps[j]);
        others.addAll(List.of(-smallest, smallest));
      }
      for (long count : others) {
        if (count != counts[j] && count >= lots.least[j] && count <= lots.most[j]) {
          moves.add(
              new Move(
                  j,
                  count,
                  lots.miss(j, count) - lots.miss(j, counts[j]),
                  lots.spending(j, count) - lots.spending(j, counts[j])));
        }
      }
    }
    moves.sort(Comparator.comparingDouble(Move::miss));
    return moves;
  }

  /**
   * Takes each move that lessens the fault, the cheapest first; failing that, a sale with a
   * purchase.
   */
  private double mend(double start) {
    double fault = start;
    List<Move> moves = moves();
    BitSet moved = new BitSet();
    double dearest = Double.POSITIVE_INFINITY;
    for (Move move : moves) {
      // A dear move waits for the next round, in which a cheap one may have come up again.
      boolean cheap = move.miss <= dearest + 4 * Math.pow(lots.steps[move.instrument], 2);
      if (fault > 0 && cheap && !moved.get(move.instrument)) {
        double after = attempt(List.of(move), fault * (1 - 1e-9));
        if (after < fault) {
          moved.set(move.instrument);
          fault = after;
          dearest = Math.min(dearest, 4 * Math.abs(move.miss));
        }
      }
    }
    for (int a = 0; moved.isEmpty() && a < moves.size() && checks > 0; a++) {
      for (Move other : moves.subList(0, a)) {
        if (other.instrument != moves.get(a).instrument
            && other.spending * moves.get(a).spending < 0) {
          double after = attempt(List.of(moves.get(a), other), fault * (1 - 1e-9));
          if (after < fault) {
            return after;
          }
        }
      }
    }
    return fault;
  }

  private boolean improve(double fault) {
    List<Move> moves = moves();
    double room =
        lots.budget
            + Lots.ROUNDING
            - IntStream.range(0, lots.size).mapToDouble(j -> lots.spending(j, counts[j])).sum();
    double least = 1e-12 * lots.miss(counts);
    for (int a = 0; a < moves.size() && moves.get(a).miss < -least && checks > 0; a++) {
      Move first = moves.get(a);
      if (first.spending <= room && attempt(List.of(first), fault) <= fault) {
        return true;
      }
      for (int b = 0; b < moves.size() && first.miss + moves.get(b).miss < -least; b++) {
        Move second = moves.get(b);
        if (second.instrument != first.instrument
            && first.spending + second.spending <= room
            && attempt(List.of(first, second), fault) <= fault) {
          return true;
        }
      }
    }
    return false;
  }

  /** Makes the moves if they leave at most so much fault, and gives that; else infinity. */
  private double attempt(List<Move> moves, double mostFault) {
    if (checks-- <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    long[] trial = counts.clone();
    moves.forEach(move -> trial[move.instrument] = move.count);
    double fault = lots.fault(trial);
    if (fault > mostFault) {
      return Double.POSITIVE_INFINITY;
    }
    System.arraycopy(trial, 0, counts, 0, counts.length);
    return fault;
  }
}
