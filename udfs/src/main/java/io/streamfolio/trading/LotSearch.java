package io.streamfolio.trading;

import io.streamfolio.mandate.Restrictions;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Finds the whole lots that are nearest a target, by the sum of the squared differences in weight.
 *
 * <p>{@link LotPrices} give a start, which {@link LotExchanges} mend and improve. Branch and bound
 * follows, and proves the result best unless it runs out of steps.
 */
public final class LotSearch {
  /** Steps that take about a second, for one book. */
  public static final int THOROUGH = 40_000_000;

  /** Steps for each of a live job's many decisions. */
  public static final int BRISK = 2_000_000;

  /**
   * A choice.
   *
   * @param distance from the target, as the root of the sum of squares
   * @param gap the most by which another choice within the limits could be nearer; 0 if none is
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Found(long[] counts, double distance, double gap) {}

  private final Lots lots;
  private final int size;
  private final int[] order;
  private long[] best;
  private double bestMiss;
  private double bestFault;
  private long steps;

  private LotSearch(Lots lots, int mostSteps) {
    steps = mostSteps;
    this.lots = lots;
    size = lots.size;
    order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -lots.steps[j]))
            .mapToInt(j -> j)
            .toArray();
    best = new long[size];
  }

  public static Found run(Lots lots, int mostSteps) {
    return new LotSearch(lots, mostSteps).run();
  }

  private Found run() {
    keep(new long[size]);
    double cost = lots.idealCost();
    cost = lots.cost(new LotPrices(lots, cost, cost).centre);
    exchange(new LotPrices(lots, cost, cost).centre);
    if (bestFault > 0 || lots.miss(new long[size]) == bestMiss) {
      exchange(new long[size]);
    }
    double spread = bestFault > 0 ? 1 : lots.costSpread(Math.sqrt(bestMiss));
    LotPrices prices =
        new LotPrices(
            lots, Math.max(0, lots.idealCost() - spread), Math.min(1, lots.idealCost() + spread));
    double bound = prices.bound();

    branch(prices, 0, prices.centre.clone(), bound, 0);
    double distance = Math.sqrt(bestMiss);
    return new Found(
        best, distance, steps > 0 ? 0 : Math.max(0, distance - Math.sqrt(Math.max(0, bound))));
  }

  private void exchange(long[] start) {
    long[] mended =
        new LotExchanges(lots, start, (int) Math.max(20L * size, steps / 2 / size)).run();
    offer(mended, lots.fault(mended));
  }

  private void keep(long[] counts) {
    best = counts.clone();
    bestMiss = lots.miss(counts);
    bestFault = lots.fault(counts);
  }

  private void offer(long[] counts, double fault) {
    if (fault < bestFault || (fault == bestFault && lots.miss(counts) < bestMiss)) {
      keep(counts);
    }
  }

  /** Tries the orders of one instrument outwards from its own best, while the bound allows. */
  private void branch(LotPrices prices, int depth, long[] counts, double bound, double turnover) {
    if (depth == size) {
      steps -= size;
      if (lots.overdraft(counts) == 0 && (bestFault > 0 || lots.miss(counts) < bestMiss)) {
        steps -= 10L * size;
        offer(counts, lots.fault(counts));
      }
      return;
    }
    int j = order[depth];
    long centre = prices.centre[j];
    double own = prices.priced(j, centre);
    long down = centre;
    long up = centre + 1;
    while (--steps > 0) {
      double below = down < prices.least[j] ? Double.POSITIVE_INFINITY : prices.priced(j, down);
      double above = up > prices.most[j] ? Double.POSITIVE_INFINITY : prices.priced(j, up);
      double raised = bound + Math.min(below, above) - own;
      if (!(raised < (bestFault > 0 ? reach() : bestMiss + 1e-15))) {
        break;
      }
      counts[j] = below <= above ? down-- : up++;
      double traded = turnover + Math.abs((double) counts[j] * lots.steps[j]);
      if (lots.position.first() || traded <= lots.limits.maxTurnover() + Restrictions.TOLERANCE) {
        branch(prices, depth + 1, counts, raised, traded);
      }
    }
  }

  /** While no choice keeps the limits, one is sought among all that are not absurdly far. */
  private double reach() {
    return 4 + 4 * bestMiss;
  }
}
