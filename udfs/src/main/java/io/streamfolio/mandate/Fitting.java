package io.streamfolio.mandate;

import io.streamfolio.market.MarketRow;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits one decision to all of a portfolio's limits, given what it holds. Where they cannot all be
 * kept, it comes as close as it can; {@link Restrictions#breaches} tells.
 */
public final class Fitting {
  private final Restrictions limits;
  private final MarketRow row;
  private final double[] held;
  private final double[] costs;
  private final boolean first;

  /**
   * Starts a decision on a row.
   *
   * @param costs of trading each instrument, as fractions
   * @param first whether it is a first purchase from cash, on which turnover is free
   */
  public Fitting(Restrictions limits, MarketRow row, double[] held, double[] costs, boolean first) {
    this.limits = limits;
    this.row = row;
    this.held = held;
    this.costs = costs;
    this.first = first;
  }

  /** Solves a problem outside any portfolio, into {@code weights}. */
  public static void solveFromCash(Optimiser optimiser, WeightLimits limits, double[] weights) {
    double[] zeros = new double[weights.length];
    Region region = new Region(Restrictions.of(limits, weights.length), zeros, zeros);
    Function<Objective, double[]> solver =
        objective -> within(region, objective).minimiseAnyhow(objective);
    System.arraycopy(solver.apply(optimiser.objective(solver)), 0, weights, 0, weights.length);
    optimiser.solved(weights);
  }

  /**
   * The target for what an allocator wants, or for its problem.
   *
   * @param wanted is replaced by the problem's solution, if there is a problem
   * @param scale takes weights to the target volatility, in place
   * @param now false if the trade is delayed, and so meets what is frozen only later
   */
  public double[] decide(
      double[] wanted,
      @Nullable Optimiser optimiser,
      @Nullable Consumer<double[]> scale,
      boolean now) {
    boolean frozen = now && row.conditions().anyFrozen();
    boolean last = scale == null && !frozen;
    double[] target = holdable(wanted);
    Region region = region(target, false, last);

    if (optimiser == null || !row.investable()) {
      target = positions(region, Objective.nearest(target), last);
      return last ? target : scaled(target, scale, now);
    }
    // A problem's weights sum to 1, so it compares them with the holdings as they were before
    // scaling.
    double invested = Arrays.stream(held).sum();
    if (scale != null && invested > 0) {
      double[] unscaled = Arrays.stream(held).map(weight -> weight / invested).toArray();
      region = new Fitting(limits, row, unscaled, costs, first).region(target, false, false);
    }
    region.budget(1, 1);
    Objective objective = ask(optimiser, region);
    target = positions(region, objective, last);
    optimiser.solved(Objective.gather(target, row.members()));
    System.arraycopy(target, 0, wanted, 0, target.length);
    if (scale != null || !frozen) {
      return last ? target : scaled(target, scale, now);
    }
    FrozenHoldings.allocateAround(target, held, row, limits.weights());
    Region around = region(target, true, true);
    double budget = Arrays.stream(target).sum();
    around.budget(budget, budget);
    return positions(around, objective, true);
  }

  private double[] scaled(double[] target, @Nullable Consumer<double[]> scale, boolean now) {
    if (scale != null) {
      scale.accept(target);
    }
    return refit(target, now);
  }

  /** The nearest target to an earlier one that can be traded to. */
  public double[] refit(double[] earlier, boolean now) {
    double[] target = holdable(earlier);
    boolean frozen = now && row.conditions().anyFrozen();
    if (frozen) {
      FrozenHoldings.allocateAround(target, held, row, limits.weights());
    }
    return positions(region(target, frozen, true), Objective.nearest(target), true);
  }

  /**
   * Cuts each trade to its cap. If that breaks a limit or leaves a trade too small, the others
   * change too.
   */
  public double[] cap(double[] target, double[] caps) {
    double[] cut = new double[held.length];
    Arrays.setAll(cut, j -> Math.max(held[j] - caps[j], Math.min(target[j], held[j] + caps[j])));
    if (Arrays.equals(cut, target) || limits.breaches(held, cut, first).isEmpty()) {
      return cut;
    }
    Region region = region(cut, true, false);
    for (int j = 0; j < held.length; j++) {
      if (row.mayHold(j) && !row.conditions().isFrozen(j)) {
        region.confine(j, held[j] - caps[j], held[j] + caps[j]);
      }
    }
    limitTurnover(region);
    return positions(region, Objective.nearest(cut), true);
  }

  private double[] holdable(double[] wanted) {
    double[] target = new double[wanted.length];
    Arrays.setAll(target, j -> row.mayHold(j) ? wanted[j] : 0);
    return target;
  }

  /** Fully invested weights stay so. Others leave cash, and borrow no more than they asked to. */
  private Region region(double[] target, boolean frozen, boolean withTurnover) {
    Region region = new Region(limits, held, costs);
    double sum = Arrays.stream(target).sum();
    if (Math.abs(sum - 1) > Restrictions.TOLERANCE) {
      region.budget(
          Double.NEGATIVE_INFINITY,
          Math.max(1, Arrays.stream(target).filter(weight -> weight > 0).sum()));
    }
    for (int j = 0; j < held.length; j++) {
      if (frozen && row.conditions().isFrozen(j)) {
        region.confine(j, held[j], held[j]);
      } else if (!row.mayHold(j)) {
        region.confine(j, 0, 0);
      }
    }
    if (row.investable() && !row.mayHoldAll()) {
      region.keepTo(
          IntStream.range(0, held.length).filter(j -> held[j] != 0 || row.mayHold(j)).toArray());
    }
    if (withTurnover) {
      limitTurnover(region);
    }
    return region;
  }

  private void limitTurnover(Region region) {
    region.limitTurnover(first ? Double.POSITIVE_INFINITY : limits.maxTurnover());
  }

  private Objective ask(Optimiser optimiser, Region region) {
    int[] members = row.members();
    return optimiser
        .objective(
            trial ->
                Objective.gather(
                    within(region, trial).minimiseAnyhow(trial.spread(members, held.length)),
                    members))
        .spread(members, held.length);
  }

  private static Region within(Region region, Objective objective) {
    Region narrower = new Region(region);
    WeightLimits own = objective.own();
    if (own != null) {
      narrower.limit(own);
    }
    Arrays.stream(objective.shunned()).forEach(j -> narrower.bound(j, 0, 0));
    return narrower;
  }

  private double[] positions(Region asked, Objective objective, boolean traded) {
    Region region = within(asked, objective);
    double[] target = region.minimiseAnyhow(objective);
    if (Double.isFinite(limits.maxHoldings())) {
      FewHoldings few = new FewHoldings(region, objective, target, (int) limits.maxHoldings());
      target = few.target();
      region = few.region();
    }
    return traded ? SmallTrades.drop(limits, region, target) : target;
  }
}
