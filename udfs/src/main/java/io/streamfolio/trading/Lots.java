package io.streamfolio.trading;

import io.streamfolio.mandate.Restrictions;
import io.streamfolio.market.companion.Backdrop;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * The choice of whole lots that takes a book of shares towards a target. A choice is a number of
 * lots to buy (+) or sell (−) of each instrument, and sums of money are shares of the book's value.
 */
public final class Lots {
  /** What the sums of money may be off by. */
  static final double ROUNDING = 1e-13;

  private static final long MOST = 1L << 52;

  final int size;

  /** The weight of one lot; 0 for an instrument that cannot be traded. */
  final double[] steps;

  final long[] least;
  final long[] most;

  /** The cash, and whatever the target itself borrows. */
  final double budget;

  final Restrictions limits;
  final Dealer.Position position;

  private final Costs costs;
  private final double[] target;
  private final double[] shares;
  private final double[] lots;

  /**
   * States the choice on a row with prices.
   *
   * @param shares those that are held
   * @param lots the shares in one lot
   */
  public Lots(
      Dealer dealer, Dealer.Position position, double[] target, double[] shares, double[] lots) {
    this.position = position;
    this.target = target;
    this.shares = shares;
    this.lots = lots;
    limits = dealer.limits();
    costs = dealer.costs();
    size = target.length;
    steps = new double[size];
    least = new long[size];
    most = new long[size];
    double borrowed = Arrays.stream(target).sum() - 1;
    budget =
        1
            - Arrays.stream(position.held()).sum()
            + (borrowed > Restrictions.TOLERANCE ? borrowed : 0);
    for (int j = 0; j < size; j++) {
      double price = backdrop().prices()[j];
      if (price > 0 && !position.row().conditions().isFrozen(j)) {
        steps[j] = price * lots[j] / position.money();
        confine(j);
      }
    }
  }

  private Backdrop backdrop() {
    return position.row().conditions().backdrop();
  }

  /** Rounding opens no short position, and buys nothing that may not be held. */
  private void confine(int j) {
    double held = position.held()[j];
    boolean member = position.row().mayHold(j);
    double cap = member ? costs.cap(j, position.money(), backdrop()) : Double.POSITIVE_INFINITY;
    double low = target[j] < 0 ? Math.min(0, limits.least(j)) : Math.min(0, held);
    double high = member ? Math.max(0, limits.most(j)) : Math.max(0, held);
    // Staying put is always a choice, since it spends nothing.
    least[j] = -whole(Math.min(cap, held - low) / steps[j]);
    most[j] = whole(Math.min(cap, high - held) / steps[j]);
  }

  private static long whole(double count) {
    return (long) Math.max(0, Math.min(MOST, Math.floor(count * (1 + 1e-13) + 1e-9)));
  }

  /** The shares of an order. */
  public double order(int j, long count) {
    return BigDecimal.valueOf(lots[j]).multiply(BigDecimal.valueOf(count)).doubleValue();
  }

  /** An instrument's weight after an order, before its costs. */
  double weight(int j, long count) {
    return count != 0
            && Math.abs(shares[j] + (double) count * lots[j]) <= 1e-12 * Math.abs(shares[j])
        ? 0
        : position.held()[j] + (double) count * steps[j];
  }

  /** The lots that would meet the target exactly. */
  double ideal(int j) {
    return steps[j] == 0 ? 0 : (target[j] - position.held()[j]) / steps[j];
  }

  /** The square of the distance from the target. */
  double miss(int j, long count) {
    double miss = weight(j, count) - target[j];
    return miss * miss;
  }

  public double cost(int j, long count) {
    return count == 0 ? 0 : costs.of(j, (double) count * steps[j], position.money(), backdrop());
  }

  double spending(int j, long count) {
    return (double) count * steps[j] + cost(j, count);
  }

  double cost(long[] counts) {
    return sum(j -> cost(j, counts[j]));
  }

  /** The cost of meeting the target exactly. */
  double idealCost() {
    return sum(this::idealCost);
  }

  private double idealCost(int j) {
    return costs.of(j, ideal(j) * steps[j], position.money(), backdrop());
  }

  /** The most that costs can differ from that, within a distance of the target. They are convex. */
  double costSpread(double distance) {
    return distance
        * Math.sqrt(
            sum(
                j -> {
                  double far = Math.abs(ideal(j) * steps[j]) + distance;
                  return Math.pow(
                      far == 0 ? 0 : 1.5 * costs.of(j, far, position.money(), backdrop()) / far, 2);
                }));
  }

  double miss(long[] counts) {
    return sum(j -> miss(j, counts[j]));
  }

  /** What a choice spends above the budget; 0 if it can be paid. */
  double overdraft(long[] counts) {
    double over = sum(j -> spending(j, counts[j])) - budget;
    return over > ROUNDING ? over : 0;
  }

  private double sum(IntToDoubleFunction term) {
    double sum = 0;
    for (int j = 0; j < size; j++) {
      sum += term.applyAsDouble(j);
    }
    return sum;
  }

  /** The weights after a choice, in what is left once its costs are paid. */
  public double[] weightsAfter(long[] counts) {
    double left = 1 - cost(counts);
    double[] weights = new double[size];
    Arrays.setAll(weights, j -> weight(j, counts[j]) / left);
    return weights;
  }

  /** By how much a choice misses each limit that it does not keep. */
  public Map<String, Double> breaches(long[] counts) {
    double[] traded = new double[size];
    Arrays.setAll(traded, j -> weight(j, counts[j]));
    Map<String, Double> breaches = limits.breaches(weightsAfter(counts));
    breaches.putAll(limits.breachesOfTrade(position.held(), traded, position.first()));
    return breaches;
  }

  /**
   * 0 for a choice that can be paid and keeps every limit. Nothing weighs as much as an overdraft.
   */
  double fault(long[] counts) {
    double fault = 1e6 * overdraft(counts);
    for (double excess : breaches(counts).values()) {
      fault += excess;
    }
    return fault;
  }
}
