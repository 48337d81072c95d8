package io.streamfolio.mandate;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Drops the trades under the minimum. What they would have bought stays in cash, and the other
 * trades change only to pay their way or to keep a limit. A trade that a limit needs is raised to
 * the minimum instead.
 */
final class SmallTrades {
  private final Restrictions limits;
  private final double[] held;
  private Region region;
  private double[] target;

  private SmallTrades(Restrictions limits, Region within, double[] target) {
    this.limits = limits;
    this.target = target;
    held = within.held();
    region = new Region(within);
    region.allowCash();
    for (int j = 0; j < held.length && Double.isFinite(limits.maxHoldings()); j++) {
      if (target[j] == 0) {
        region.confine(j, 0, 0);
      }
    }
  }

  /** Takes a target of the region. */
  static double[] drop(Restrictions limits, Region region, double[] target) {
    return limits.minTrade() == 0 ? target : new SmallTrades(limits, region, target).settle();
  }

  private double[] settle() {
    BitSet settled = new BitSet();
    while (true) {
      List<Integer> small =
          IntStream.range(0, held.length)
              .filter(j -> !settled.get(j) && limits.isSmall(held[j], target[j]))
              .boxed()
              .sorted(Comparator.comparingDouble(j -> Math.abs(target[j] - held[j])))
              .toList();
      if (small.isEmpty()) {
        return target;
      }
      List<Integer> needed =
          small.stream()
              .filter(j -> held[j] < region.least(j) || held[j] > region.most(j))
              .toList();
      int batch = needed.isEmpty() ? small.size() : 0;
      while (batch > 0 && !skip(small.subList(0, batch))) {
        batch /= 2;
      }
      small.subList(0, batch).forEach(settled::set);
      if (batch == 0) {
        // The largest first, which may spare the others.
        int j = needed.isEmpty() ? small.get(small.size() - 1) : needed.get(0);
        raise(j);
        settled.set(j);
      }
    }
  }

  private boolean skip(List<Integer> instruments) {
    Region narrower = new Region(region);
    double[] wanted = target.clone();
    for (int j : instruments) {
      narrower.confine(j, held[j], held[j]);
      wanted[j] = held[j];
    }
    return adopt(narrower, wanted);
  }

  private void raise(int j) {
    Region narrower = new Region(region);
    boolean buys = target[j] > held[j];
    double low = buys ? Math.max(held[j] + limits.minTrade(), region.least(j)) : region.least(j);
    double high = buys ? region.most(j) : Math.min(held[j] - limits.minTrade(), region.most(j));
    // Closing a position is never too small a trade.
    boolean closes = !buys && low == 0 && high < 0;
    narrower.confine(j, low, closes ? 0 : high);
    if (low <= high || closes) {
      var unused = adopt(narrower, target);
    }
  }

  private boolean adopt(Region narrower, double[] wanted) {
    double[] found = narrower.minimise(Objective.nearest(wanted));
    if (found != null) {
      region = narrower;
      target = found;
    }
    return found != null;
  }
}
