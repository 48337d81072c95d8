package io.streamfolio.trading;

import io.streamfolio.mandate.Restrictions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts a price on spending and on each limit on a sum, so that every instrument has a best order of
 * its own. Those orders nearly keep the limits, and their priced misses add up to a lower bound.
 */
final class LotPrices {
  private static final int MOST_SWEEPS = 40;

  /** A limit on Σ (coefficient·w + turnover·|trade| + gross·|w| + cost·costs). */
  private static final class Sum {
    final double[] coefficients;
    final double limit;
    double turnover;
    double gross;
    double cost;
    double price;

    Sum(double[] coefficients, double limit) {
      this.coefficients = coefficients;
      this.limit = limit;
    }
  }

  /** The orders that the bounds on single weights leave. */
  final long[] least;

  final long[] most;

  /** Each instrument's best order at the prices. */
  final long[] centre;

  private final Lots lots;
  private final double leastCost;
  private final double mostCost;
  private final List<Sum> sums = new ArrayList<>();

  /** All the sums in one, each at its price. */
  private final Sum total;

  /**
   * Limits hold on what is left after costs; these are those of any choice whose costs lie in a
   * range.
   */
  LotPrices(Lots lots, double leastCost, double mostCost) {
    this.lots = lots;
    this.leastCost = leastCost;
    this.mostCost = mostCost;
    least = new long[lots.size];
    most = new long[lots.size];
    centre = new long[lots.size];
    total = new Sum(new double[lots.size], 0);
    for (int j = 0; j < lots.size; j++) {
      least[j] = within(j, Math.ceil(count(j, -ceiling(-lots.limits.least(j)))));
      most[j] = Math.max(least[j], within(j, Math.floor(count(j, ceiling(lots.limits.most(j))))));
    }
    stateSums();
    choose();
    boolean moved = true;
    for (int sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
      moved = false;
      for (Sum sum : sums) {
        moved |= settle(sum);
      }
    }
  }

  /** The most that a weight may be before costs, if it may be so much after them. */
  private double ceiling(double limit) {
    return Double.isFinite(limit)
        ? (limit + Restrictions.TOLERANCE) * (1 - (limit > 0 ? leastCost : mostCost))
            + Lots.ROUNDING
        : limit;
  }

  private double count(int j, double weight) {
    return lots.steps[j] == 0 ? 0 : (weight - lots.position.held()[j]) / lots.steps[j];
  }

  private long within(int j, double count) {
    return Math.max(lots.least[j], Math.min(lots.most[j], (long) count));
  }

  private void stateSums() {
    for (Restrictions.Group group : lots.limits.groups()) {
      double[] members = group.sum().coefficients();
      sums.add(new Sum(members, ceiling(group.limit().upper())));
      sums.add(
          new Sum(
              Arrays.stream(members).map(one -> -one).toArray(), ceiling(-group.limit().lower())));
    }
    double[] zeros = new double[lots.size];
    Sum turnover =
        new Sum(
            zeros,
            lots.position.first()
                ? Double.POSITIVE_INFINITY
                : lots.limits.maxTurnover() + Restrictions.TOLERANCE);
    turnover.turnover = 1;
    Sum gross = new Sum(zeros, ceiling(lots.limits.weights().maxGross()));
    gross.gross = 1;
    Sum spending =
        new Sum(
            Arrays.stream(zeros).map(zero -> 1).toArray(),
            lots.budget + Lots.ROUNDING + Arrays.stream(lots.position.held()).sum());
    spending.cost = 1;
    sums.addAll(List.of(turnover, gross, spending));
    sums.removeIf(sum -> Double.isInfinite(sum.limit));
  }

  /** Gives a sum the least price at which it is kept, and says whether that changed it much. */
  private boolean settle(Sum sum) {
    double before = sum.price;
    if (before == 0 && isKept(sum)) {
      return false;
    }
    double low = 0;
    double high = 0;
    // No weight is worth more than this, so a sum that is still broken cannot be kept.
    while (!isKeptAt(sum, high) && high < 100) {
      low = high;
      high = Math.max(Math.max(1e-10, before / 2), 4 * high);
    }
    for (int round = 0; round < 30 && high > 0; round++) {
      double middle = (low + high) / 2;
      boolean kept = isKeptAt(sum, middle);
      low = kept ? low : middle;
      high = kept ? middle : high;
    }
    if (!isKeptAt(sum, high)) {
      sum.price = 0;
      choose();
    }
    return Math.abs(sum.price - before) > 1e-4 * sum.price;
  }

  private boolean isKeptAt(Sum sum, double price) {
    sum.price = price;
    choose();
    return isKept(sum);
  }

  private boolean isKept(Sum sum) {
    double used = 0;
    for (int j = 0; j < lots.size; j++) {
      used += use(sum, j, centre[j]);
    }
    return used <= sum.limit;
  }

  private double use(Sum sum, int j, long count) {
    double weight = lots.weight(j, count);
    return sum.coefficients[j] * weight
        + sum.turnover * Math.abs((double) count * lots.steps[j])
        + sum.gross * Math.abs(weight)
        + (sum.cost == 0 ? 0 : sum.cost * lots.cost(j, count));
  }

  private void choose() {
    Arrays.fill(total.coefficients, 0);
    total.turnover = 0;
    total.gross = 0;
    total.cost = 0;
    for (Sum sum : sums) {
      for (int j = 0; sum.price > 0 && j < lots.size; j++) {
        total.coefficients[j] += sum.price * sum.coefficients[j];
      }
      total.turnover += sum.price * sum.turnover;
      total.gross += sum.price * sum.gross;
      total.cost += sum.price * sum.cost;
    }
    Arrays.setAll(centre, this::cheapest);
  }

  /**
   * The priced miss is convex, and with costs of under 100% its least is within reach of the
   * target.
   */
  private long cheapest(int j) {
    double reach =
        lots.steps[j] == 0
            ? 0
            : 2
                + (Math.abs(total.coefficients[j]) + total.turnover + total.gross + total.cost)
                    / lots.steps[j];
    long low = Math.max(least[j], Math.min(most[j], (long) (lots.ideal(j) - reach)));
    long high = Math.min(most[j], Math.max(low, (long) (lots.ideal(j) + reach)));
    while (low < high) {
      long middle = low + (high - low) / 2;
      boolean falls = priced(j, middle + 1) < priced(j, middle);
      low = falls ? middle + 1 : low;
      high = falls ? high : middle;
    }
    return low;
  }

  double priced(int j, long count) {
    return lots.miss(j, count) + use(total, j, count);
  }

  /** No choice within the limits misses by less. */
  double bound() {
    return IntStream.range(0, lots.size).mapToDouble(j -> priced(j, centre[j])).sum()
        - sums.stream().mapToDouble(sum -> sum.price * sum.limit).sum();
  }
}
