package io.streamfolio.mandate;

import io.streamfolio.market.Conditions;
import io.streamfolio.market.MarketRow;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Projection;
import java.util.Arrays;

/** Allocates the rest of a book around the holdings that cannot be traded. */
public final class FrozenHoldings {

  /** Closed markets that lack no more than this share of their weight have merely drifted. */
  private static final double DRIFT = 0.1;

  private FrozenHoldings() {}

  /**
   * Gives each frozen instrument the weight that is held. The others make up the difference, each
   * in proportion to its size and within the limits. A target that is not finite stays as it is.
   */
  public static void allocateAround(
      double[] target, double[] held, MarketRow row, WeightLimits limits) {
    if (!Kernels.isFinite(target)) {
      return;
    }
    Conditions conditions = row.conditions();
    double spare = 0;
    double lacking = 0;
    double wantedWhereClosed = 0;
    double frozenGross = 0;
    for (int j : conditions.frozen()) {
      if (conditions.isClosed(j)) {
        lacking += target[j] - held[j];
        wantedWhereClosed += Math.abs(target[j]);
      } else {
        spare += target[j] - held[j];
      }
      frozenGross += Math.abs(held[j]);
      target[j] = held[j];
    }
    // Markets that are never open together could otherwise never pass money between them.
    spare += lacking > DRIFT * wantedWhereClosed ? 0 : lacking;

    int[] free = Arrays.stream(row.members()).filter(j -> !conditions.isFrozen(j)).toArray();
    double[] weights = Arrays.stream(free).mapToDouble(j -> target[j]).toArray();
    spread(spare, weights, limits.maxWeight());
    double room = Math.max(0, limits.maxGross() - frozenGross);
    double gross = gross(weights);
    for (int m = 0; m < free.length; m++) {
      target[free[m]] = gross > room ? weights[m] * room / gross : weights[m];
    }
  }

  /** No position changes its sign for it, and what does not fit is cash. */
  private static void spread(double spare, double[] weights, double maxWeight) {
    double gross = gross(weights);
    if (gross == 0) {
      return;
    }
    boolean shorts = Arrays.stream(weights).anyMatch(weight -> weight < 0);
    double share = Math.max(-1, shorts ? Math.min(1, spare / gross) : spare / gross);
    double sum = 0;
    boolean fits = true;
    for (int m = 0; m < weights.length; m++) {
      weights[m] += share * Math.abs(weights[m]);
      sum += weights[m];
      fits &= Math.abs(weights[m]) <= maxWeight;
    }
    if (!fits && !shorts && sum < weights.length * maxWeight) {
      Projection.ontoSum(weights, 0, maxWeight, sum);
    }
    Arrays.setAll(weights, m -> Math.max(-maxWeight, Math.min(weights[m], maxWeight)));
  }

  private static double gross(double[] weights) {
    double gross = 0;
    for (double weight : weights) {
      gross += Math.abs(weight);
    }
    return gross;
  }
}
