package io.streamfolio.trading;

import io.streamfolio.mandate.Compliance;
import io.streamfolio.mandate.Fitting;
import io.streamfolio.mandate.FrozenHoldings;
import io.streamfolio.mandate.Mandate;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.mandate.Restrictions;
import io.streamfolio.market.MarketRow;
import io.streamfolio.numerics.Kernels;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.hipparchus.exception.MathRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * Takes a portfolio from what is wanted to what is traded, under limits and costs that depend on
 * what it holds. It has no state.
 *
 * @param fits whether there are limits that {@link Compliance} does not know
 */
public record Dealer(Mandate mandate, Restrictions limits, Costs costs, boolean fits) {
  /** How a diagnostic starts that says by how much a limit is missed. */
  public static final String BREACH = "breach:";

  public static final String NO_VOLUME = "no-volume:";

  /**
   * A portfolio on a row.
   *
   * @param money what it is worth; infinite if that is not known
   * @param first whether it has only ever held cash
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Position(MarketRow row, double[] held, double money, boolean first) {}

  /**
   * The target for what an allocator wants, or for its problem; NaN if there is none.
   *
   * @param wanted is replaced by the problem's solution, if there is a problem
   * @param now whether it is traded at once; if not, {@link #settle} comes first
   */
  public double[] decide(
      double[] wanted,
      @Nullable Optimiser optimiser,
      Compliance compliance,
      Position position,
      boolean now) {
    double[] target = wanted.clone();
    if (!fits && optimiser == null) {
      compliance.adjust(target, position.row, mandate);
      return now ? settle(target, position) : target;
    }
    return attempt(
        wanted,
        () -> {
          Consumer<double[]> scale =
              mandate.targetsVolatility() ? weights -> compliance.scale(weights, mandate) : null;
          double[] fitted = fitting(position).decide(wanted, optimiser, scale, now);
          return now ? cap(fitted, position) : fitted;
        });
  }

  /** What becomes of an earlier target when it is traded. */
  public double[] settle(double[] earlier, Position position) {
    return attempt(
        earlier,
        () -> {
          if (fits) {
            return cap(fitting(position).refit(earlier, true), position);
          }
          double[] target = earlier.clone();
          if (position.row.conditions().anyFrozen()) {
            FrozenHoldings.allocateAround(target, position.held, position.row, mandate.limits());
          }
          return cap(target, position);
        });
  }

  private static double[] attempt(double[] weights, Supplier<double[]> step) {
    try {
      if (Kernels.isFinite(weights)) {
        return step.get();
      }
    } catch (ArithmeticException | MathRuntimeException e) {
      // The ledger gives the portfolio its status.
    }
    return Arrays.stream(weights).map(weight -> Double.NaN).toArray();
  }

  private Fitting fitting(Position position) {
    return new Fitting(limits, position.row, position.held, costs.spreads(), position.first);
  }

  /** A leaver has no market to be capped by, and goes at its last price. */
  private double[] cap(double[] target, Position position) {
    if (!costs.needsVolume() || !Kernels.isFinite(target)) {
      return target;
    }
    MarketRow row = position.row;
    double[] caps = new double[target.length];
    Arrays.setAll(
        caps,
        j ->
            row.mayHold(j)
                ? costs.cap(j, position.money, row.conditions().backdrop())
                : Double.POSITIVE_INFINITY);
    return fitting(position).cap(target, caps);
  }

  /** The cost of trading to a target, as a share of the portfolio. */
  public double cost(double[] target, Position position) {
    double cost = 0;
    for (int j = 0; j < target.length; j++) {
      cost +=
          costs.of(
              j,
              target[j] - position.held[j],
              position.money,
              position.row.conditions().backdrop());
    }
    return cost;
  }

  /**
   * A diagnostic for each member that cannot be traded, because its volume has never been known.
   */
  public Map<String, Double> unsized(MarketRow row) {
    Map<String, Double> unsized = new TreeMap<>();
    double[] traded = row.conditions().backdrop().traded();
    for (int j : costs.needsVolume() ? row.members() : new int[0]) {
      if (j >= traded.length || Double.isNaN(traded[j])) {
        unsized.put(NO_VOLUME + limits.instruments().get(j), 1.0);
      }
    }
    return unsized;
  }

  /** By how much a trade to a target misses each limit that it does not keep, as diagnostics. */
  public Map<String, Double> breaches(double[] target, Position position) {
    Map<String, Double> breaches = new TreeMap<>();
    limits
        .breaches(position.held, target, position.first)
        .forEach((name, excess) -> breaches.put(BREACH + name, excess));
    return breaches;
  }
}
