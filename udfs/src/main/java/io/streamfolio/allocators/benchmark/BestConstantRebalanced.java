package io.streamfolio.allocators.benchmark;

import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Spec;
import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.Twins;
import io.streamfolio.numerics.symmetric.SimplexProgram;
import java.util.Arrays;
import java.util.List;

/**
 * Cover's benchmark: the w on the simplex that maximises Σ log(1 + w'x), by Newton's method. With u
 * = (x − w'x)/(1 + w'x), moving to p gains Σ log(1 + u'p), which is about Σ u'p − ½(u'p)².
 */
public final class BestConstantRebalanced implements Hindsight {
  /** Makes each step unique. It pulls towards the current weights, so it moves no optimum. */
  private static final double DAMPING = 1e-10;

  /** Convergence is quadratic: after a step this short, relative to the returns, none is left. */
  private static final double CONVERGED = 1e-9;

  private static final int MOST_STEPS = 1000;

  @Override
  public String name() {
    return "bcrp";
  }

  @Override
  public String summary() {
    return "The long-only constant weights that turned out best";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of();
  }

  @Override
  public double[] bestWeights(Spec spec, double[][] returns) {
    return weights(returns);
  }

  /** Those that would have grown most over these rows. */
  public static double[] weights(double[][] returns) {
    double[] weights = Simplex.centre(returns[0].length);
    SimplexProgram program = new SimplexProgram(weights.length);
    int steps = 0;
    while (steps < MOST_STEPS && improve(weights, returns, program)) {
      steps++;
    }
    Twins twins = (i, j) -> Arrays.stream(returns).allMatch(row -> row[i] == row[j]);
    twins.share(weights);
    return weights;
  }

  /** Takes one step, and says whether another is needed. */
  private static boolean improve(double[] weights, double[][] returns, SimplexProgram program) {
    int d = weights.length;
    double[][] excesses =
        Arrays.stream(returns).map(row -> excess(weights, row)).toArray(double[][]::new);
    Matrix stacked = new Matrix(excesses.length, d);
    stacked.set(excesses);
    Matrix hessian = new Matrix(d, d);
    hessian.addProducts(stacked, 0, stacked, 0, excesses.length);
    double[] linear = new double[d];
    for (double[] excess : excesses) {
      for (int j = 0; j < d; j++) {
        linear[j] -= excess[j];
      }
    }
    double scale = 0;
    for (int j = 0; j < d; j++) {
      scale += hessian.get(j, j) / d;
    }
    if (!(scale > returns.length * Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT)) {
      return false;
    }
    for (int j = 0; j < d; j++) {
      double damping = DAMPING * Math.max(hessian.get(j, j), DAMPING * scale);
      hessian.set(j, j, hessian.get(j, j) + damping);
      linear[j] -= damping * weights[j];
    }
    double[] next = weights.clone();
    program.minimise(hessian, linear, next);
    double squares = 0;
    for (double[] excess : excesses) {
      double gain = Simplex.dot(next, excess);
      squares += gain * gain;
    }
    // The objective is self-concordant, so a step of this length gains without a line search.
    double decrement = Math.sqrt(squares);
    double length = decrement < 0.25 ? 1 : 1 / (1 + decrement);
    Arrays.setAll(weights, j -> (1 - length) * weights[j] + length * next[j]);
    return decrement > CONVERGED * Math.min(1, Math.sqrt(scale));
  }

  /** u for one row; 0 if everything is lost on it, when no weights do better than any others. */
  private static double[] excess(double[] weights, double[] returns) {
    double earned = Simplex.dot(weights, returns);
    boolean survives = 1 + earned > Simplex.LEAST_RELATIVE;
    double[] excess = new double[returns.length];
    for (int j = 0; survives && j < excess.length; j++) {
      excess[j] = (returns[j] - earned) / (1 + earned);
    }
    return excess;
  }
}
