package io.streamfolio.allocators.variance.solver;

import io.streamfolio.allocators.Limits;
import java.util.Arrays;

/**
 * A face of the set of allowed weights: which instruments are free and which are pinned to a bound,
 * and whether the gross limit binds. On a face only equalities are left, so the minimum of a
 * quadratic is one Newton step away.
 */
final class Face {
  /** The relative rounding error allowed to a sum of weights. */
  private static final double ROUNDING = 1e-13;

  private final Limits limits;
  private final RiskMatrix.FaceSystem system;

  /** Whether zero is a bound, so that a free instrument is either long or short. */
  private final boolean signed;

  /** 0 if pinned, −1 if free and short, and 1 for the other free instruments. */
  private final int[] sides;

  private final double[] budgetResponse;
  private final double[] grossResponse;
  private boolean grossBinds;

  // The gradient of a free instrument at the minimum is budgetPrice − side·grossPrice.
  private double budgetPrice;
  private double grossPrice;

  Face(RiskMatrix risk, Limits limits) {
    this.limits = limits;
    system = risk.faceSystem();
    signed = limits.longOnly() || Double.isFinite(limits.maxGross());
    sides = new int[risk.width()];
    budgetResponse = new double[sides.length];
    grossResponse = new double[sides.length];
  }

  /** Becomes the smallest face that holds these allowed weights. */
  void enclose(double[] weights) {
    for (int j = 0; j < sides.length; j++) {
      double weight = weights[j];
      boolean pinned = Math.abs(weight) >= limits.maxWeight() || (signed && weight == 0);
      sides[j] = pinned ? 0 : signed && weight < 0 ? -1 : 1;
    }
    grossBinds = !limits.longOnly() && gross(weights) >= limits.maxGross() * (1 - 10 * ROUNDING);
  }

  boolean isVertex() {
    return !has(1) && !has(-1);
  }

  private boolean has(int side) {
    for (int each : sides) {
      if (each == side) {
        return true;
      }
    }
    return false;
  }

  /** With one side alone free, the budget already fixes the gross. */
  private boolean grossCanMove() {
    return Double.isFinite(limits.maxGross()) && has(1) && has(-1);
  }

  /** Σ|w| on the face, continued linearly beyond it. */
  private double gross(double[] weights) {
    double gross = 0;
    for (int j = 0; j < sides.length; j++) {
      gross += sides[j] == 0 ? Math.abs(weights[j]) : sides[j] * weights[j];
    }
    return gross;
  }

  private double lower(int j) {
    return signed && sides[j] > 0 ? 0 : -limits.maxWeight();
  }

  private double upper(int j) {
    return sides[j] < 0 ? 0 : limits.maxWeight();
  }

  /** Sets the free weights to zero. */
  void clearFree(double[] weights) {
    for (int j = 0; j < sides.length; j++) {
      weights[j] = sides[j] == 0 ? weights[j] : 0;
    }
  }

  /** Fills in the step to the minimum under the face's equalities, which may leave its bounds. */
  void newtonStep(double ridge, double[] weights, double[] gradient, double[] step) {
    grossBinds = grossBinds && grossCanMove();
    system.factorise(sides, ridge);
    // Taking out the prices that the gradient suggests keeps a small step accurate.
    double shortPrice = grossBinds ? meanGradient(gradient, -1, -1) : 0;
    double longPrice = meanGradient(gradient, grossBinds ? 1 : -1, 1);
    grossPrice = grossBinds ? (shortPrice - longPrice) / 2 : 0;
    budgetPrice = longPrice + grossPrice;
    boolean stationary = true;
    for (int j = 0; j < sides.length; j++) {
      budgetResponse[j] = sides[j] & 1;
      step[j] = budgetResponse[j] * (budgetPrice - sides[j] * grossPrice - gradient[j]);
      stationary &= step[j] == 0;
    }
    if (!stationary) {
      system.solve(step);
    }
    system.solve(budgetResponse);
    double unspent = 1 - Scatter.sum(weights) - Scatter.sum(step);
    double response = Scatter.sum(budgetResponse);
    if (grossBinds) {
      unspent += priceGross(weights, step, unspent / response, response);
    }
    double change = unspent / response;
    budgetPrice += change;
    for (int j = 0; j < sides.length; j++) {
      step[j] += change * budgetResponse[j];
    }
  }

  /** Eliminates the gross price from the two equalities, and returns the budget that this frees. */
  private double priceGross(double[] weights, double[] step, double budgetChange, double response) {
    Arrays.setAll(grossResponse, j -> sides[j]);
    system.solve(grossResponse);
    double coupling = signedSum(budgetResponse);
    double freed = Scatter.sum(grossResponse);
    double excess = gross(weights) + signedSum(step) + budgetChange * coupling - limits.maxGross();
    double change = excess / (signedSum(grossResponse) - coupling * freed / response);
    grossPrice += change;
    for (int j = 0; j < sides.length; j++) {
      step[j] -= change * grossResponse[j];
    }
    return change * freed;
  }

  private double meanGradient(double[] gradient, int lowestSide, int highestSide) {
    double sum = 0;
    int count = 0;
    for (int j = 0; j < sides.length; j++) {
      int counted = sides[j] >= lowestSide && sides[j] <= highestSide ? sides[j] & 1 : 0;
      sum += counted * gradient[j];
      count += counted;
    }
    return sum / count;
  }

  private double signedSum(double[] values) {
    double sum = 0;
    for (int j = 0; j < sides.length; j++) {
      sum += sides[j] * values[j];
    }
    return sum;
  }

  /**
   * After a full Newton step, pins every weight that crossed a bound and frees every one that would
   * gain from leaving its own.
   *
   * @return whether anything changed
   */
  boolean exchange(double[] weights, double[] gradient, double tolerance) {
    double slack = tolerance + ROUNDING * (Math.abs(budgetPrice) + Math.abs(grossPrice));
    boolean binds =
        grossBinds
            ? grossPrice >= -slack
            : !limits.longOnly() && gross(weights) > limits.maxGross() * (1 + ROUNDING);
    boolean changed = binds != grossBinds;
    grossBinds = binds;
    double longPrice = budgetPrice - grossPrice;
    double shortPrice = limits.longOnly() ? Double.POSITIVE_INFINITY : budgetPrice + grossPrice;
    for (int j = 0; j < sides.length; j++) {
      int before = sides[j];
      if (before != 0) {
        if (weights[j] < lower(j) || weights[j] > upper(j)) {
          weights[j] = weights[j] < lower(j) ? lower(j) : upper(j);
          sides[j] = 0;
        }
      } else if (weights[j] > 0) {
        sides[j] = gradient[j] > longPrice + slack ? 1 : 0;
      } else if (weights[j] < 0) {
        sides[j] = gradient[j] >= shortPrice - slack ? 0 : signed ? -1 : 1;
      } else {
        sides[j] = gradient[j] < longPrice - slack ? 1 : gradient[j] > shortPrice + slack ? -1 : 0;
      }
      changed |= sides[j] != before;
    }
    return changed;
  }

  /** Whether the last Newton step met its equations, as it may not in a nearly singular problem. */
  boolean isSolved(double[] weights, double[] gradient, double tolerance) {
    for (int j = 0; j < sides.length; j++) {
      double residual = (sides[j] & 1) * (gradient[j] - budgetPrice + sides[j] * grossPrice);
      if (!(Math.abs(residual) <= tolerance)) {
        return false;
      }
    }
    return Math.abs(Scatter.sum(weights) - 1) <= ROUNDING
        && (!grossBinds || Math.abs(gross(weights) / limits.maxGross() - 1) <= ROUNDING);
  }

  /**
   * Takes as much of the step as the limits allow, and shrinks to the bound that stopped it.
   *
   * @return whether one did
   */
  boolean advance(double[] weights, double[] step) {
    double length = 1;
    int blocker = -1;
    for (int j = 0; j < sides.length; j++) {
      if (sides[j] != 0 && step[j] != 0) {
        double room = ((step[j] > 0 ? upper(j) : lower(j)) - weights[j]) / step[j];
        blocker = room < length ? j : blocker;
        length = Math.min(length, room);
      }
    }
    double growth = grossBinds || !grossCanMove() ? 0 : signedSum(step);
    double grossRoom = growth > 0 ? Math.max(0, limits.maxGross() - gross(weights)) / growth : 1;
    boolean grossBlocks = grossRoom < length;
    length = Math.min(length, grossRoom);
    for (int j = 0; j < sides.length; j++) {
      if (sides[j] != 0) {
        weights[j] = Math.max(lower(j), Math.min(weights[j] + length * step[j], upper(j)));
      }
    }
    if (grossBlocks) {
      grossBinds = true;
    } else if (blocker >= 0) {
      weights[blocker] = step[blocker] > 0 ? upper(blocker) : lower(blocker);
      sides[blocker] = 0;
    }
    return grossBlocks || blocker >= 0;
  }
}
