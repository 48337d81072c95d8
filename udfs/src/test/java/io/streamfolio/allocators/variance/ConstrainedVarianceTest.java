package io.streamfolio.allocators.variance;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.variance.solver.ConstrainedVariance;
import io.streamfolio.allocators.variance.solver.Scatter;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

class ConstrainedVarianceTest {
  /** Minimise w'Aw − 2c'w, scaled so that the covariance has a trace of one. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Problem(
      RealMatrix matrix, RealVector linear, Limits limits, double[] weights, boolean singular) {
    double objective(double[] point) {
      RealVector w = new ArrayRealVector(point);
      return w.dotProduct(matrix.operate(w)) - 2 * linear.dotProduct(w);
    }
  }

  private static Limits randomLimits(Random random, int width) {
    double gross = new double[] {1, 1, 1.001, 1.2, 2, POSITIVE_INFINITY}[random.nextInt(6)];
    double room = new double[] {1, 1.3, 2, 4, POSITIVE_INFINITY}[random.nextInt(5)];
    return new Limits(gross == 1, room / width, gross == 1 ? POSITIVE_INFINITY : gross);
  }

  /** The second decision of a random var, of which about a third have a singular matrix. */
  private static Problem solvedByVar(int seed, int widest) {
    Random random = new Random(seed * 7919L);
    int width = 2 + random.nextInt(widest - 1);
    int count = 2 + random.nextInt(2 * width);
    double[][] rows = RandomReturns.of(random.nextLong(), 2 * count, width);
    int flaw = random.nextInt(5);
    for (double[] row : rows) {
      row[1] = flaw == 0 ? row[0] : flaw == 1 ? 0 : row[1];
    }
    double shrink = new double[] {0, 0, 1e-4, 0.05}[random.nextInt(4)];
    double inertia = random.nextInt(4) == 0 ? random.nextDouble() : 0;
    Limits limits = randomLimits(random, width);
    Allocator allocator =
        Spec.parse("var:shrink=" + shrink + ",inertia=" + inertia)
            .create(new Setting(width, count, count, false, limits));
    double[][] targets = new double[2][width];
    for (int m = 0; m < 2; m++) {
      Arrays.stream(rows, m * count, (m + 1) * count).forEach(allocator::observe);
      allocator.target(targets[m]);
    }
    RealMatrix covariance =
        new Covariance(Arrays.copyOfRange(rows, count, 2 * count)).getCovarianceMatrix();
    double pull = inertia * (1.0 / width + shrink);
    return new Problem(
        DirectVariance.loaded(covariance.scalarMultiply(1 / covariance.getTrace()), shrink + pull),
        new ArrayRealVector(targets[0]).mapMultiply(pull),
        limits,
        targets[1],
        shrink + pull == 0 && (count <= width || flaw < 2));
  }

  @Test
  void solutionsMeetTheOptimalityConditions() {
    for (int seed = 0; seed < 3000; seed++) {
      Problem problem = solvedByVar(seed, seed % 50 == 0 ? 120 : 25);
      double[] w = problem.weights();
      Limits limits = problem.limits();
      double cap = limits.maxWeight();
      double floor = limits.longOnly() ? 0 : -cap;
      double gross = Arrays.stream(w).map(Math::abs).sum();
      assertThat(Arrays.stream(w).sum()).as("seed %d", seed).isCloseTo(1, within(1e-12));
      assertThat(Arrays.stream(w).allMatch(x -> x >= floor && x <= cap))
          .as("seed %d", seed)
          .isTrue();
      assertThat(gross).as("seed %d", seed).isLessThanOrEqualTo(limits.maxGross() + 1e-12);

      // No allowed transfer of weight from one instrument to another may lower the objective.
      double[] g =
          problem.matrix().operate(new ArrayRealVector(w)).subtract(problem.linear()).toArray();
      double near = 1e-12;
      double sell = highest(g, 1, j -> w[j] > near);
      double buy = -highest(g, -1, j -> w[j] >= -near && w[j] < cap - near);
      double open = highest(g, 1, j -> w[j] <= near && w[j] > floor + near);
      double cover = -highest(g, -1, j -> w[j] < -near);
      double gain = Math.max(Math.max(sell - buy, sell - cover), open - cover);
      if (gross < limits.maxGross() - 1e-10) {
        gain = Math.max(gain, open - buy);
      }
      // A singular problem has a ridge of 1e-9, whose own gradient is all that may be left.
      double spread = Arrays.stream(w).max().orElseThrow() - Arrays.stream(w).min().orElseThrow();
      assertThat(gain)
          .as("seed %d", seed)
          .isLessThan(1e-12 + (problem.singular() ? 1e-9 * spread : 0));
    }
  }

  private static double highest(double[] values, int sign, IntPredicate among) {
    return IntStream.range(0, values.length)
        .filter(among)
        .mapToDouble(j -> sign * values[j])
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  @Test
  void solutionsMatchAnIndependentSolver() {
    for (int seed = 0; seed < 200; seed++) {
      Problem problem = solvedByVar(seed, 12);
      double[] reference = solvedByOjAlgo(problem);
      assertThat(problem.objective(problem.weights()))
          .as("seed %d", seed)
          .isCloseTo(problem.objective(reference), within(1e-8));
      if (!problem.singular()) {
        assertThat(problem.weights()).as("seed %d", seed).containsExactly(reference, within(1e-6));
      }
    }
  }

  private static double[] solvedByOjAlgo(Problem problem) {
    int width = problem.weights().length;
    Limits limits = problem.limits();
    double cap = Math.min(limits.maxWeight(), 1000);
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    Variable[] w = new Variable[width];
    Arrays.setAll(w, j -> model.addVariable().lower(limits.longOnly() ? 0 : -cap).upper(cap));
    Expression objective = model.addExpression().weight(1);
    Expression budget = model.addExpression().level(1);
    for (int i = 0; i < width; i++) {
      budget.set(w[i], 1);
      objective.set(w[i], -2 * problem.linear().getEntry(i));
      for (int j = 0; j < width; j++) {
        objective.set(w[i], w[j], problem.matrix().getEntry(i, j));
      }
    }
    // The gross limit is s'w ≤ gross for every pattern of signs s; those that are broken are added.
    // Auxiliary variables would have no curvature, which costs ojAlgo several digits.
    for (int cuts = 0; cuts < 200; cuts++) {
      Optimisation.Result result = model.copy().minimise();
      assertThat(result.getState().isOptimal()).isTrue();
      double[] weights = IntStream.range(0, width).mapToDouble(result::doubleValue).toArray();
      if (Arrays.stream(weights).map(Math::abs).sum() <= limits.maxGross() + 1e-9) {
        return weights;
      }
      Expression cut = model.addExpression().upper(limits.maxGross());
      for (int j = 0; j < width; j++) {
        cut.set(w[j], weights[j] < 0 ? -1 : 1);
      }
    }
    throw new AssertionError("ojAlgo never kept the gross limit");
  }

  @Test
  void theSearchFindsWhatSolvingEveryDeltaFinds() {
    int interior = 0;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed * 7919L);
      int width = 3 + random.nextInt(30);
      double lambda = new double[] {0.05, 0.6, 0.97}[seed % 3];
      Scatter scatter = new Scatter(new RowWindow(20, width), lambda);
      DeltaGrid grid = new DeltaGrid(40, width);
      for (double[] row : RandomReturns.of(random.nextLong(), 50, width)) {
        scatter.add(row);
        grid.train(row, scatter.trace());
      }
      grid.fix();
      double[] even = new double[width];
      Simplex.equalWeights(even);
      ConstrainedVariance problem =
          new ConstrainedVariance(
              scatter,
              randomLimits(random, width),
              seed % 4 == 0 ? 0.3 : 0,
              random.doubles(width, 0, 2.0 / width).toArray());
      RealVector reward = new ArrayRealVector(grid.reward());
      int best = 0;
      RealVector optimum = new ArrayRealVector(problem.solve(grid.delta(0), even).weights());
      for (int point = 1; point < grid.size(); point++) {
        RealVector weights = new ArrayRealVector(problem.solve(grid.delta(point), even).weights());
        if (reward.dotProduct(weights.subtract(optimum)) > grid.tie()) {
          best = point;
          optimum = weights;
        }
      }
      GridSearch search = GridSearch.of(grid, problem, even);
      assertThat(search.delta()).as("seed %d", seed).isEqualTo(grid.delta(best));
      assertThat(search.weights()).containsExactly(optimum.toArray(), within(1e-11));
      interior += best > 0 && best < grid.size() - 1 ? 1 : 0;
    }
    assertThat(interior).isGreaterThan(20);
  }

  @Test
  void limitsHoldWhileAHugeOutlierIsInTheWindow() {
    for (int seed = 0; seed < 24; seed++) {
      int width = seed % 2 == 0 ? 8 : 40;
      double size = seed % 3 == 0 ? 1e12 : 1e6;
      double[][] rows = RandomReturns.of(seed, 80, width);
      Arrays.fill(rows[45], 0, seed % 4 < 2 ? 1 : width / 2, size);
      Allocator allocator =
          Spec.parse("o-var:lambda=0.9,window=30,grid=10,gross=1.3,max-weight=0.3")
              .create(Setting.of(width, 10, 10));
      double[] weights = new double[width];
      for (int n = 0; n < rows.length; n += 10) {
        Arrays.stream(rows, n, n + 10).forEach(allocator::observe);
        allocator.target(weights);
        var sizes = Arrays.stream(weights).map(Math::abs).summaryStatistics();
        assertThat(Arrays.stream(weights).sum()).as("seed %d", seed).isCloseTo(1, within(1e-9));
        assertThat(sizes.getSum()).isLessThan(1.3 + 1e-12);
        assertThat(sizes.getMax()).isLessThanOrEqualTo(0.3);
      }
    }
  }

  @Test
  void limitsThatNeverBindChangeNothing() {
    double[][] rows = RandomReturns.of(1, 200, 12);
    String options = "training=40 rebalance=20";
    double[][] free = Simulation.of("o-var", options, rows).weights();
    double[][] limited = Simulation.of("o-var:gross=50,max-weight=10", options, rows).weights();
    for (int m = 0; m < free.length; m++) {
      assertThat(limited[m]).containsExactly(free[m], within(1e-12));
    }
  }
}
