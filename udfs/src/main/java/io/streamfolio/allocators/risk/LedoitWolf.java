package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.SymmetricLanes;
import java.util.Arrays;
import java.util.List;

/**
 * Minimum variance under Ledoit and Wolf's well-conditioned estimator (1 − s)·S + s·m·I, where m is
 * the mean variance. The intensity s is Σ‖xx' − S‖²/n² over ‖S − m·I‖², and at most 1.
 */
public final class LedoitWolf implements RiskModel {
  public static final AllocatorType TYPE =
      RollingRisk.type(
          "ledoit-wolf",
          "Minimum variance, with the covariances shrunk as far as the sample calls for",
          LedoitWolf::new);

  /** Rows that differ only in sign give an intensity of 0, although S is then singular. */
  private static final double LEAST_INTENSITY = 1e-8;

  private final SymmetricLanes shrunk;
  private final Lanes intensities;
  private final Lanes solutions;
  private final double[] triangle;

  private LedoitWolf(int instruments, int lanes) {
    shrunk = new SymmetricLanes(instruments, lanes);
    intensities = new Lanes(instruments, lanes);
    solutions = new Lanes(instruments, lanes);
    triangle = new double[shrunk.entries().length()];
  }

  @Override
  public double[][] weights(List<CentredSample> samples) {
    for (int lane = 0; lane < samples.size(); lane++) {
      shrink(samples.get(lane), lane);
    }
    shrunk.factorise(shrunk, intensities);
    solutions.fill(1);
    shrunk.solve(solutions);
    double[][] weights = new double[samples.size()][];
    for (int lane = 0; lane < weights.length; lane++) {
      weights[lane] = Arrays.copyOf(solutions.get(lane, triangle), samples.get(lane).size());
      Simplex.normalise(weights[lane]);
    }
    return weights;
  }

  private void shrink(CentredSample sample, int lane) {
    int d = sample.size();
    double meanVariance = 0;
    for (int i = 0; i < d; i++) {
      meanVariance += sample.covariance(i, i) / d;
    }
    double intensity = intensity(sample, meanVariance);
    double factor = (1 - intensity) / meanVariance;
    double[] covariances = sample.covariances();
    for (int at = 0; at < SymmetricLanes.start(d); at++) {
      triangle[at] = factor * covariances[at];
    }
    RiskModel.place(triangle, d, shrunk, lane);
    intensities.fill(lane, intensity);
  }

  private static double intensity(CentredSample sample, double meanVariance) {
    int n = sample.rows();
    double[] covariances = sample.covariances();
    double size = 0;
    double distance = 0;
    for (int i = 0, at = 0; i < sample.size(); i++, at++) {
      double beside = 0;
      for (int j = 0; j < i; j++, at++) {
        beside += covariances[at] * covariances[at];
      }
      double offTarget = covariances[at] - meanVariance;
      size += 2 * beside + covariances[at] * covariances[at];
      distance += 2 * beside + offTarget * offTarget;
    }
    // Σ‖xx' − S‖² = Σ‖x‖⁴ − n‖S‖².
    double error = (sample.fourthPowers() / n - size) / n;
    return error >= distance || distance == 0 ? 1 : Math.max(error / distance, LEAST_INTENSITY);
  }
}
