package io.streamfolio.allocators.variance.solver;

import io.streamfolio.allocators.Limits;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;

/**
 * Minimises w'(S + δI)w + κ·|w − anchor|² over fully invested weights within limits, for one S and
 * any number of δ that make S + δI regular. The pull is κ = inertia·(tr(S)/d + δ).
 *
 * <p>A primal-dual active-set method usually finds the optimal face in a few exchanges. It can
 * cycle, and a descent from face to face, which cannot, then takes over.
 */
public final class ConstrainedVariance {
  private static final int MOST_EXCHANGES = 20;

  /** The rounding error of a gradient, relative to the sizes of the matrix and of the weights. */
  private static final double ROUNDING = 1e-14;

  /** Weights that cannot be shifted this close to a sum of one are no use, even as a start. */
  private static final double HOPELESS = 1e-10;

  /** Rounds that may refine the weights after the objective has stopped showing any gain. */
  private static final int REFINEMENTS = 3;

  /** The optimum for one δ, with half the objective's gradient there. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Optimum(double[] weights, double[] gradient, double ridge) {
    private double numerator(int j) {
      return ridge * weights[j] - gradient[j];
    }
  }

  private final RiskMatrix risk;
  private final Kernels kernels;
  private final double trace;
  private final Limits limits;
  private final double inertia;
  private final double[] anchor;
  private final Face face;

  private final double[] step;
  private double pull;

  /** δ + κ. */
  private double ridge;

  /** The limits must allow full investment. */
  public ConstrainedVariance(RiskMatrix risk, Limits limits, double inertia, double[] anchor) {
    this.risk = risk;
    kernels = Kernels.forLength(risk.width());
    this.limits = limits;
    this.inertia = inertia;
    this.anchor = anchor;
    trace = risk.trace();
    if (!Double.isFinite(trace)) {
      throw new ArithmeticException("the returns are not finite");
    }
    face = new Face(risk, limits);
    step = new double[risk.width()];
  }

  /** Solves for one δ. The start keeps the bounds on single weights, and only affects the time. */
  public Optimum solve(double delta, double[] start) {
    setDelta(delta);
    double[] weights = start.clone();
    double[] gradient = new double[weights.length];
    if (!exchange(weights, gradient)) {
      descend(weights, gradient);
    }
    return new Optimum(weights, gradient, ridge);
  }

  /**
   * A start for a δ between two solved ones. An optimum is the projection of (κ·anchor − Sw)/ridge,
   * and that numerator changes more smoothly with δ than the weights do.
   */
  public double[] guess(double delta, Optimum low, Optimum high) {
    setDelta(delta);
    double t = StrictMath.log(ridge / low.ridge()) / StrictMath.log(high.ridge() / low.ridge());
    double[] guess = new double[anchor.length];
    Arrays.setAll(guess, j -> ((1 - t) * low.numerator(j) + t * high.numerator(j)) / ridge);
    project(guess);
    return guess;
  }

  private void setDelta(double delta) {
    pull = inertia * (trace / anchor.length + delta);
    ridge = delta + pull;
  }

  private boolean exchange(double[] weights, double[] gradient) {
    face.enclose(weights);
    for (int round = 0; round < MOST_EXCHANGES && !face.isVertex(); round++) {
      // From zero the gradient often vanishes, which saves half the products.
      face.clearFree(weights);
      gradient(weights, gradient);
      face.newtonStep(ridge, weights, gradient, step);
      kernels.axpy(1, step, weights, weights.length);
      gradient(weights, gradient);
      double size = Math.sqrt(dot(weights, weights));
      if (!face.exchange(weights, gradient, ROUNDING * ridge * size)) {
        return face.isSolved(weights, gradient, ROUNDING * (trace + ridge) * size);
      }
    }
    return false;
  }

  /**
   * Each round takes a projected gradient step, which chooses a face, and then minimises on that
   * face or a part of it. The objective falls, so no face comes twice.
   */
  private void descend(double[] weights, double[] gradient) {
    project(weights);
    double[] trial = new double[weights.length];
    double lowest = Double.POSITIVE_INFINITY;
    int stalls = 0;
    while (true) {
      gradient(weights, gradient);
      Arrays.setAll(trial, j -> weights[j] - gradient[j] / (trace + ridge));
      project(trial);
      double objective = dot(weights, gradient) - pull * dot(weights, anchor);
      stalls = objective < lowest ? 0 : stalls + 1;
      lowest = Math.min(lowest, objective);
      if (stalls > REFINEMENTS || areClose(weights, trial)) {
        return;
      }
      System.arraycopy(trial, 0, weights, 0, weights.length);
      face.enclose(weights);
      boolean blocked = true;
      while (blocked && !face.isVertex()) {
        gradient(weights, gradient);
        face.newtonStep(ridge, weights, gradient, step);
        blocked = face.advance(weights, step);
      }
      // Beside a huge outlier a Newton step may be all rounding error, but the limits still hold.
      if (isInvested(weights)) {
        limits.project(weights);
      } else {
        project(weights);
      }
    }
  }

  private boolean areClose(double[] weights, double[] trial) {
    double tolerance = ROUNDING / 10 * Math.sqrt(dot(weights, weights));
    for (int j = 0; j < weights.length; j++) {
      if (Math.abs(weights[j] - trial[j]) > tolerance) {
        return false;
      }
    }
    return true;
  }

  private void project(double[] weights) {
    double shift = (1 - Scatter.sum(weights)) / weights.length;
    for (int j = 0; j < weights.length; j++) {
      weights[j] += shift;
    }
    if (Math.abs(Scatter.sum(weights) - 1) < HOPELESS) {
      limits.project(weights);
    } else {
      Simplex.equalWeights(weights);
    }
  }

  private static boolean isInvested(double[] weights) {
    return Math.abs(Scatter.sum(weights) - 1) <= 10 * ROUNDING;
  }

  private void gradient(double[] weights, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = ridge * weights[j] - pull * anchor[j];
    }
    if (dot(weights, weights) != 0) {
      risk.addTimes(weights, out);
    }
  }

  private double dot(double[] x, double[] y) {
    return kernels.dot(x, y, x.length);
  }
}
