package io.streamfolio.allocators.variance;

import static java.util.Objects.requireNonNull;

import io.streamfolio.allocators.variance.solver.ConstrainedVariance;
import io.streamfolio.allocators.variance.solver.ConstrainedVariance.Optimum;
import io.streamfolio.mandate.Objective;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * Finds the point of the δ grid whose constrained β has the highest μ'β, by branch and bound: the
 * optima at two points bound μ'β at all those between, so few need solving.
 *
 * <p>Let β₁ and β₂ be optimal for the ridges γ₁ and γ₂, with gradients g₁ and g₂. Their mixture at
 * a share t of the way nearly meets the optimality conditions for the ridge γ there. With Δ = β₂ −
 * β₁, h = t(1 − t) and r = h(γ₂ − γ₁)Δ, convexity leaves the true optimum at an offset e from the
 * mixture with γ|e|² ≤ r'e − h(g₂ − g₁)'Δ. That is a ball, on which μ'e has a known maximum.
 */
final class GridSearch {
  /** Finds the optimum for a δ, from a start that only affects the time. */
  interface Problem {
    Optimum solve(double delta, double[] start);

    default double[] guess(double delta, Optimum low, Optimum high) {
      return low.weights();
    }
  }

  private final DeltaGrid grid;
  private final Problem problem;
  private final Kernels kernels;
  private final double[] reward;
  private final double rewardLength;
  private final double tie;
  private int best;
  private Optimum bestOptimum;
  private double bestScore;

  /** Runs the search under the allocator's own limits. */
  static GridSearch of(DeltaGrid grid, ConstrainedVariance problem, double[] start) {
    return new GridSearch(
        grid,
        new Problem() {
          @Override
          public Optimum solve(double delta, double[] from) {
            return problem.solve(delta, from);
          }

          @Override
          public double[] guess(double delta, Optimum low, Optimum high) {
            return problem.guess(delta, low, high);
          }
        },
        start);
  }

  /** Runs it under a mandate, whose solver takes the objective of each δ. */
  static GridSearch of(
      DeltaGrid grid, DoubleFunction<Objective> objectives, Function<Objective, double[]> solver) {
    return new GridSearch(
        grid,
        (delta, from) -> {
          Objective objective = objectives.apply(delta);
          double[] weights = solver.apply(objective);
          double[] gradient = new double[weights.length];
          Arrays.setAll(gradient, j -> objective.ridge() * weights[j] + objective.linear()[j]);
          requireNonNull(objective.risk()).addTimes(weights, gradient);
          return new Optimum(weights, gradient, objective.ridge());
        },
        new double[grid.reward().length]);
  }

  private GridSearch(DeltaGrid grid, Problem problem, double[] start) {
    this.grid = grid;
    this.problem = problem;
    reward = grid.reward();
    kernels = Kernels.forLength(reward.length);
    rewardLength = Math.sqrt(dot(reward, reward));
    tie = grid.tie();
    Optimum lowest = problem.solve(grid.delta(0), start);
    bestOptimum = lowest;
    bestScore = dot(reward, lowest.weights());
    int last = grid.size() - 1;
    if (grid.delta(last) > grid.delta(0)) {
      // The largest δ spreads the weights most evenly.
      double[] even = new double[start.length];
      Simplex.equalWeights(even);
      search(0, lowest, last, visit(last, even));
    }
  }

  double delta() {
    return grid.delta(best);
  }

  double[] weights() {
    return bestOptimum.weights();
  }

  private Optimum visit(int point, double[] start) {
    Optimum optimum = problem.solve(grid.delta(point), start);
    double score = dot(reward, optimum.weights());
    if (wins(point, score)) {
      best = point;
      bestOptimum = optimum;
      bestScore = score;
    }
    return optimum;
  }

  private boolean wins(int point, double score) {
    return point < best ? score >= bestScore - tie : score > bestScore + tie;
  }

  private void search(int from, Optimum low, int to, Optimum high) {
    int point = nextPoint(from, low, to, high);
    if (point < 0) {
      return;
    }
    Optimum middle = visit(point, problem.guess(grid.delta(point), low, high));
    search(from, low, point, middle);
    search(point, middle, to, high);
  }

  /** The point strictly between two solved ones to solve next, or −1 if none of them can win. */
  private int nextPoint(int from, Optimum low, int to, Optimum high) {
    if (to - from < 2) {
      return -1;
    }
    double[] change = new double[reward.length];
    Arrays.setAll(change, j -> high.weights()[j] - low.weights()[j]);
    double squares = dot(change, change);
    double gain = dot(reward, change);
    double turn = Math.max(0, dot(low.gradient(), change) - dot(high.gradient(), change));
    double base = dot(reward, low.weights());
    double span = high.ridge() - low.ridge();
    int next = -1;
    double highest = Double.NEGATIVE_INFINITY;
    for (int point = from + 1; point < to; point++) {
      double t = (double) (point - from) / (to - from);
      double spread = t * (1 - t) / (low.ridge() + t * span);
      double centre = spread * span / 2;
      double radius = Math.sqrt(centre * centre * squares + spread * turn);
      double bound = base + (t + centre) * gain + rewardLength * radius;
      if (wins(point, bound) && bound > highest) {
        highest = bound;
        next = point;
      }
    }
    return next;
  }

  private double dot(double[] x, double[] y) {
    return kernels.dot(x, y, x.length);
  }
}
