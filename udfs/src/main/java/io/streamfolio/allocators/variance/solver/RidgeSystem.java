package io.streamfolio.allocators.variance.solver;

import io.streamfolio.numerics.symmetric.CholeskyFactor;
import java.util.Arrays;

/** S + δI, factorised on its smaller side. */
public final class RidgeSystem {
  private final Scatter scatter;
  private final double ridge;
  private final boolean windowSide;
  private final CholeskyFactor factor;
  private final double smallestPivot;

  public RidgeSystem(Scatter scatter, double ridge) {
    this.scatter = scatter;
    this.ridge = ridge;
    windowSide = scatter.depth() < scatter.width();
    int order = Math.min(scatter.depth(), scatter.width());
    factor = new CholeskyFactor(order);
    if (windowSide) {
      scatter.windowSide(factor.triangle());
    } else {
      scatter.instrumentSide(factor.triangle());
    }
    smallestPivot = factor.factorise(order, ridge);
  }

  /** An upper bound on the smallest eigenvalue, which comes close when that is nearly zero. */
  public double smallestPivot() {
    return windowSide ? ridge : smallestPivot;
  }

  /** Replaces b by (S + δI)⁻¹b. */
  public void solve(double[] b) {
    if (!windowSide) {
      factor.solve(b);
      return;
    }
    // Woodbury: (A'A + δI)⁻¹ = (I − A'(AA' + δI)⁻¹A)/δ.
    double[] u = new double[scatter.depth()];
    scatter.times(b, u);
    factor.solve(u);
    scatter.addTransposeTimes(-1, u, b);
    for (int j = 0; j < b.length; j++) {
      b[j] /= ridge;
    }
  }

  /** Fills in (S + δI)⁻¹1, scaled to sum to one. */
  public void minimumVariance(double[] weights) {
    Arrays.fill(weights, 1);
    solve(weights);
    double sum = Scatter.sum(weights);
    for (int j = 0; j < weights.length; j++) {
      weights[j] /= sum;
    }
  }
}
