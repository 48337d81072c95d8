package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.symmetric.SymmetricLanes;

/**
 * Minimum variance under Ledoit and Wolf's well-conditioned estimator (1 − s)·S + s·m·I, where m is
 * the mean variance. The intensity s is Σ‖xx' − S‖²/n² over ‖S − m·I‖², and at most 1.
 */
public final class LedoitWolf implements RiskModel {
  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "ledoit-wolf",
          "Minimum variance, with the covariances shrunk as far as the sample calls for",
          grid -> new ShrunkRisk(new RollingRisk(LedoitWolf::new, true)),
          RollingRisk.WINDOW);

  /** Rows that differ only in sign give an intensity of 0, although S is then singular. */
  private static final double LEAST_INTENSITY = 1e-8;

  private final SymmetricLanes shrunk;
  private final Lanes scratch;
  private final Lanes zeros;
  private final double[] factors = new double[Lanes.WIDTH];
  private final double[] intensities = new double[Lanes.WIDTH];

  private LedoitWolf(int instruments, int width) {
    shrunk = new SymmetricLanes(instruments, width);
    scratch = new Lanes(instruments, width);
    zeros = new Lanes(instruments, width);
  }

  @Override
  public void weigh(CentredSample[] samples, Lanes weights) {
    CentredSample.covariances(samples, shrunk, scratch, zeros);
    weights.fill(1);
    boolean anyStill = false;
    for (int lane = 0; lane < samples.length; lane++) {
      for (int j = 0; samples[lane].size() < weights.length() && j < weights.length(); j++) {
        weights.set(j, lane, Math.signum(samples[lane].variance(j)));
        anyStill = true;
      }
    }
    if (anyStill) {
      shrunk.scaleBothSides(weights);
    }
    shrunk.entries().dot(shrunk.entries(), factors);
    for (int lane = 0; lane < samples.length; lane++) {
      shrink(samples[lane], lane);
    }
    shrunk.entries().scale(factors);
    scratch.fill(1);
    scratch.scale(intensities);
    shrunk.factorise(shrunk, scratch);
    shrunk.solve(weights);
    weights.normalise(factors);
  }

  /** Finds a lane's s and (1 − s)/m, given the sum of the squares in its lower triangle. */
  private void shrink(CentredSample sample, int lane) {
    double trace = 0;
    double diagonal = 0;
    for (int j = 0; j < shrunk.order(); j++) {
      trace += sample.variance(j);
      diagonal += sample.variance(j) * sample.variance(j);
    }
    double size = 2 * factors[lane] - diagonal;
    double meanVariance = trace / sample.size();
    intensities[lane] = intensity(sample, size, Math.max(0, size - trace * meanVariance));
    factors[lane] = (1 - intensities[lane]) / meanVariance;
  }

  /** From ‖S‖² and ‖S − m·I‖². */
  static double intensity(CentredSample sample, double size, double distance) {
    int n = sample.rows();
    // Σ‖xx' − S‖² = Σ‖x‖⁴ − n‖S‖².
    double error = (sample.fourthPowers() / n - size) / n;
    return error >= distance || distance == 0 ? 1 : Math.max(error / distance, LEAST_INTENSITY);
  }
}
