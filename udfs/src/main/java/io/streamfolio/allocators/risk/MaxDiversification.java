package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.variance.solver.ConstrainedVariance;
import io.streamfolio.allocators.variance.solver.PackedRisk;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.symmetric.SymmetricLanes;
import java.util.stream.IntStream;

/**
 * Choueifaty and Coignard's most diversified portfolio: the long-only weights with the greatest w'σ
 * over √(w'Σw). They are y/σ, scaled, where y has the least variance under the correlations.
 */
public final class MaxDiversification implements RiskModel {
  public static final AllocatorType TYPE =
      new RollingRisk((instruments, width) -> new MaxDiversification(), false)
          .type("max-diversification", "The long-only weights whose risks cancel most");

  /** Picks the most even of several optima. */
  private static final double RIDGE = 1e-8;

  private static final Limits LONG_ONLY =
      new Limits(true, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  private MaxDiversification() {}

  @Override
  public void weigh(CentredSample[] samples, Lanes weights) {
    for (int lane = 0; lane < samples.length; lane++) {
      if (samples[lane].needsModel()) {
        weights.set(
            lane,
            weigh(samples[lane], InverseVolatility.inverses(samples[lane], weights.length())));
      }
    }
  }

  private static double[] weigh(CentredSample sample, double[] inverses) {
    int[] moving = IntStream.range(0, inverses.length).filter(j -> inverses[j] > 0).toArray();
    double[] correlations = new double[SymmetricLanes.start(moving.length)];
    for (int a = 0, at = 0; a < moving.length; a++) {
      for (int b = 0; b <= a; b++, at++) {
        correlations[at] =
            a == b
                ? 1
                : sample.covariance(moving[a], moving[b], 1.0 / sample.rows())
                    * (inverses[moving[a]] * inverses[moving[b]]);
      }
    }
    double[] even = Simplex.centre(moving.length);
    double[] risks =
        new ConstrainedVariance(new PackedRisk(correlations, moving.length), LONG_ONLY, 0, even)
            .solve(RIDGE, even)
            .weights();
    double[] weights = new double[inverses.length];
    for (int a = 0; a < moving.length; a++) {
      weights[moving[a]] = risks[a] * inverses[moving[a]];
    }
    Simplex.normalise(weights);
    return weights;
  }
}
