package io.streamfolio.numerics.symmetric;

import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;

/**
 * Minimises ½w'Hw + c'w over the simplex, for a positive definite H, by a primal active-set method
 * from a warm start. A pass costs O(k³) for k positive weights. It is solved on every row, so it
 * factors in its own scratch space, where Hipparchus would allocate.
 */
public final class SimplexProgram {
  /** The relative error allowed to a gradient. */
  private static final double ROUNDING = 1e-14;

  private final int size;
  private final SubmatrixFactor factor;
  private final int[] free;
  private final double[] gradient;
  private final double[] direction;
  private final double[] ones;
  private final double[] trial;
  private int count;

  public SimplexProgram(int size) {
    this.size = size;
    factor = new SubmatrixFactor(size);
    free = new int[size];
    gradient = new double[new Matrix(0, size).stride()];
    direction = new double[size];
    ones = new double[size];
    trial = new double[size];
  }

  /** Moves the weights, which must lie on the simplex, to the minimum. */
  public void minimise(Matrix hessian, double[] linear, double[] weights) {
    boolean onFaceMinimum = jumpToFaceMinimum(hessian, linear, weights);
    // Every pass lowers the objective or drops a weight, so only rounding could reach this limit.
    for (int pass = 0; pass < 50 + 10 * size; pass++) {
      fillGradient(hessian, linear, weights);
      double level = Simplex.dot(weights, gradient);
      boolean entering = false;
      count = 0;
      for (int j = 0; j < size; j++) {
        double noise = ROUNDING * (Math.abs(gradient[j] - linear[j]) + Math.abs(linear[j]));
        boolean enters = onFaceMinimum && weights[j] == 0 && gradient[j] < level - noise;
        entering |= enters;
        if (enters || weights[j] > 0) {
          free[count++] = j;
        }
      }
      if (onFaceMinimum && !entering) {
        return;
      }
      do {
        findDirection(hessian, level);
      } while (dropBlocked(weights));
      onFaceMinimum = advance(hessian, weights, level);
      Simplex.normalise(weights);
    }
  }

  /**
   * From one row to the next the positive weights mostly stay so. Their minimum is then H⁻¹(t·1 −
   * c), which needs no gradient. Says whether it was.
   */
  private boolean jumpToFaceMinimum(Matrix hessian, double[] linear, double[] weights) {
    count = 0;
    for (int j = 0; j < size; j++) {
      free[count] = j;
      count += weights[j] > 0 ? 1 : 0;
    }
    double level = linear[free[0]];
    for (int a = 0; a < count; a++) {
      direction[a] = level - linear[free[a]];
    }
    solveOnFace(hessian, 1);
    boolean inside = true;
    for (int a = 0; a < count; a++) {
      inside &= direction[a] > 0;
    }
    for (int a = 0; inside && a < count; a++) {
      weights[free[a]] = direction[a];
    }
    return inside;
  }

  private void fillGradient(Matrix hessian, double[] linear, double[] weights) {
    System.arraycopy(linear, 0, gradient, 0, size);
    hessian.addRows(weights, gradient);
  }

  /** The Newton step in the free weights that keeps their sum: H⁻¹(t·1 − g), for the right t. */
  private void findDirection(Matrix hessian, double level) {
    for (int a = 0; a < count; a++) {
      direction[a] = level - gradient[free[a]];
    }
    solveOnFace(hessian, 0);
  }

  /** Replaces the direction r by H⁻¹(r + t·1), with the t that gives it this sum. */
  private void solveOnFace(Matrix hessian, double sum) {
    factor.factorise(hessian.array(), hessian::start, free, count, 0);
    Arrays.fill(ones, 0, count, 1);
    factor.solve(direction, ones);
    double spent = -sum;
    double response = 0;
    for (int a = 0; a < count; a++) {
      spent += direction[a];
      response += ones[a];
    }
    for (int a = 0; a < count; a++) {
      direction[a] -= spent / response * ones[a];
    }
  }

  /** Fixes the weights that are zero and would turn negative, and says if there were any. */
  private boolean dropBlocked(double[] weights) {
    int before = count;
    count = 0;
    for (int a = 0; a < before; a++) {
      if (weights[free[a]] > 0 || direction[a] > 0) {
        free[count++] = free[a];
      }
    }
    return count < before;
  }

  /** Follows the direction as far as the simplex allows, and says if that was all the way. */
  private boolean advance(Matrix hessian, double[] weights, double level) {
    double length = 1;
    int blocking = -1;
    for (int a = 0; a < count; a++) {
      if (weights[free[a]] + length * direction[a] < 0) {
        length = -weights[free[a]] / direction[a];
        blocking = a;
      }
    }
    // Clipping the full step drops many weights in one pass, but need not be a descent.
    if (blocking >= 0 && changeIfClipped(hessian, weights, level) < 0) {
      System.arraycopy(trial, 0, weights, 0, size);
      return false;
    }
    for (int a = 0; a < count; a++) {
      weights[free[a]] = a == blocking ? 0 : Math.max(0, weights[free[a]] + length * direction[a]);
    }
    return blocking < 0;
  }

  private double changeIfClipped(Matrix hessian, double[] weights, double level) {
    Arrays.fill(trial, 0);
    for (int a = 0; a < count; a++) {
      trial[free[a]] = Math.max(0, weights[free[a]] + direction[a]);
    }
    Simplex.normalise(trial);
    double change = 0;
    for (int a = 0; a < count; a++) {
      int i = free[a];
      double curvature = 0;
      for (int b = 0; b < count; b++) {
        curvature += hessian.get(i, free[b]) * (trial[free[b]] - weights[free[b]]);
      }
      change += (trial[i] - weights[i]) * (gradient[i] - level + curvature / 2);
    }
    return change;
  }
}
