package io.streamfolio.allocators;

/**
 * Minimum variance under Ledoit and Wolf's well-conditioned estimator (1 − s)·S + s·m·I, where m is
 * the mean variance. The intensity s is Σ‖xx' − S‖²/n² over ‖S − m·I‖², and at most 1.
 */
final class LedoitWolf {
  static final AllocatorType TYPE =
      RollingRisk.type(
          "ledoit-wolf",
          "Minimum variance, with the covariances shrunk as far as the sample calls for",
          LedoitWolf::weights);

  /** Rows that differ only in sign give an intensity of 0, although S is then singular. */
  private static final double LEAST_INTENSITY = 1e-8;

  private LedoitWolf() {}

  private static double[] weights(CentredSample sample) {
    int d = sample.size();
    double meanVariance = 0;
    for (int i = 0; i < d; i++) {
      meanVariance += sample.covariance(i, i) / d;
    }
    double intensity = intensity(sample, meanVariance);
    double[][] shrunk = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        shrunk[i][j] = (1 - intensity) * sample.covariance(i, j) / meanVariance;
      }
      shrunk[i][i] += intensity;
    }
    double[] weights = RollingRisk.solve(shrunk, Simplex.centre(d));
    Simplex.normalise(weights);
    return weights;
  }

  private static double intensity(CentredSample sample, double meanVariance) {
    int n = sample.rows();
    double[] lengths = new double[n];
    double size = 0;
    double distance = 0;
    for (int i = 0; i < sample.size(); i++) {
      for (int age = 0; age < n; age++) {
        lengths[age] += sample.deviation(i, age) * sample.deviation(i, age);
      }
      for (int j = 0; j < sample.size(); j++) {
        double entry = sample.covariance(i, j);
        double offTarget = i == j ? entry - meanVariance : entry;
        size += entry * entry;
        distance += offTarget * offTarget;
      }
    }
    // Σ‖xx' − S‖² = Σ‖x‖⁴ − n‖S‖².
    double error = (Simplex.dot(lengths, lengths) / n - size) / n;
    return error >= distance || distance == 0 ? 1 : Math.max(error / distance, LEAST_INTENSITY);
  }
}
