package io.streamfolio.allocators;

import java.util.Arrays;

/**
 * Equal risk contributions (Maillard, Roncalli and Teïletche): long-only weights with the same
 * w_i·(Σw)_i for every i. They are y/σ, where y minimises ½y'Cy − Σ log y for the correlations C.
 * That is solved by damped Newton steps, as Spinu does.
 *
 * <p>There is no solution if some long-only mix had no variance, which few rows or a perfect hedge
 * can cause. The weights are then 1/σ, as if all the correlations were equal.
 */
final class RiskParity {
  static final AllocatorType TYPE =
      RollingRisk.type(
          "risk-parity",
          "Long-only weights with which every instrument adds the same risk",
          RiskParity::weights);

  /** Convergence is quadratic, so after a step this short only rounding is left. */
  private static final double CONVERGED = 1e-7;

  /** Beyond this mean of y, the mix has under 1e-8/d of its instruments' variance. */
  private static final double UNBOUNDED = 1e4;

  private static final int MOST_STEPS = 1000;

  /** Each costs O(d²), and together they save most of the Newton steps, which cost O(d³). */
  private static final int WARM_UP_SWEEPS = 20;

  private RiskParity() {}

  private static double[] weights(CentredSample sample) {
    double[] weights = solve(sample.correlations());
    Arrays.setAll(weights, i -> weights[i] / sample.volatility(i));
    Simplex.normalise(weights);
    return weights;
  }

  private static double[] solve(double[][] correlations) {
    double[] y = warmStart(correlations);
    for (int step = 0; step < MOST_STEPS && Arrays.stream(y).sum() < UNBOUNDED * y.length; step++) {
      if (newtonStep(correlations, y) < CONVERGED) {
        return y;
      }
    }
    return Simplex.centre(y.length);
  }

  /** Minimises over one y_i at a time, and after each sweep over their common scale. */
  private static double[] warmStart(double[][] correlations) {
    int d = correlations.length;
    double[] y = Simplex.centre(d);
    for (int sweep = 0; sweep < WARM_UP_SWEEPS; sweep++) {
      for (int i = 0; i < d; i++) {
        double half = (Simplex.dot(correlations[i], y) - y[i]) / 2;
        double root = Math.sqrt(half * half + 1);
        y[i] = half > 0 ? 1 / (root + half) : root - half;
      }
      double variance = 0;
      for (int i = 0; i < d; i++) {
        variance += y[i] * Simplex.dot(correlations[i], y);
      }
      double scale = variance > 0 ? Math.min(Math.sqrt(d / variance), 2) : 2;
      Arrays.setAll(y, i -> scale * y[i]);
    }
    return y;
  }

  /** Works in relative changes of y, which keeps the system well scaled; returns the decrement. */
  private static double newtonStep(double[][] correlations, double[] y) {
    int d = y.length;
    double[][] hessian = new double[d][d];
    double[] shortfalls = new double[d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        hessian[i][j] = correlations[i][j] * (y[i] * y[j]);
      }
      hessian[i][i] += 1;
      shortfalls[i] = 1 - y[i] * Simplex.dot(correlations[i], y);
    }
    double[] changes = RollingRisk.solve(hessian, shortfalls);
    double largest = Arrays.stream(changes).map(Math::abs).max().orElseThrow();
    Arrays.setAll(y, i -> y[i] * (1 + changes[i] / (1 + largest)));
    return Math.sqrt(Math.abs(Simplex.dot(changes, shortfalls)));
  }
}
