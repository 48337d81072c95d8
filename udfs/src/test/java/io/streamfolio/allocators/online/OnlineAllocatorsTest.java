package io.streamfolio.allocators.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Figure;
import io.streamfolio.allocators.Scripted;
import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.symmetric.SimplexProgram;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;

/** What the toolbox's logs leave open: other parameters, training, intervals and optimality. */
class OnlineAllocatorsTest {
  /** On the simplex, a convex function is least where no weight rests above its lowest slope. */
  private static void assertMinimum(double[] weights, double[] gradient, double tolerance) {
    assertEquals(1, Arrays.stream(weights).sum(), 1e-12);
    double lowest = Arrays.stream(gradient).min().orElseThrow();
    for (int j = 0; j < weights.length; j++) {
      assertThat(weights[j]).isNotNegative();
      if (weights[j] > 0) {
        assertEquals(lowest, gradient[j], tolerance);
      }
    }
  }

  @Property(seed = "1", tries = 300)
  void simplexProgramFindsTheMinimumFromAnyStart(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int d,
      @ForAll @IntRange(min = 1, max = 60) int rank,
      @ForAll boolean fromVertex) {
    RealMatrix rows = MatrixUtils.createRealMatrix(RandomReturns.of(seed, rank, d));
    RealMatrix hessian =
        rows.transposeMultiply(rows)
            .add(MatrixUtils.createRealIdentityMatrix(d).scalarMultiply(1e-9));
    double[] linear = new Random(seed).doubles(d, -1e-3, 1e-3).toArray();
    double[] weights = fromVertex ? Arrays.copyOf(new double[] {1}, d) : Simplex.centre(d);
    Matrix matrix = new Matrix(d, d);
    matrix.set(hessian.getData());
    new SimplexProgram(d).minimise(matrix, linear, weights);
    double[] gradient = hessian.operate(weights);
    Arrays.setAll(gradient, j -> gradient[j] + linear[j]);
    assertMinimum(weights, gradient, 1e-12);
  }

  @Property(seed = "2", tries = 30)
  void onsIsThePapersProjection(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 20) int d,
      @ForAll @IntRange(min = 1, max = 16) int eighths) {
    double[][] returns = RandomReturns.of(seed, 80, d);
    double delta = eighths / 8.0;
    double[][] targets = Simulation.of("ons:beta=2,delta=" + delta, "", returns).weights();
    RealMatrix a = MatrixUtils.createRealIdentityMatrix(d);
    RealVector b = new ArrayRealVector(d);
    for (int n = 0; n < returns.length; n++) {
      RealVector relatives = new ArrayRealVector(returns[n]).mapAdd(1);
      RealVector g = relatives.mapDivide(relatives.dotProduct(new ArrayRealVector(targets[n])));
      a = a.add(g.outerProduct(g));
      b = b.add(g.mapMultiply(1 + 1 / 2.0));
      RealVector slope = a.operate(new ArrayRealVector(targets[n + 1])).combine(1, -delta, b);
      assertMinimum(targets[n + 1], slope.toArray(), 1e-10);
    }
    double[] mixed = Simulation.of("ons:eta=0.2,beta=2,delta=" + delta, "", returns).lastWeights();
    assertArrayEquals(
        Arrays.stream(targets[80]).map(w -> 0.8 * w + 0.2 / d).toArray(), mixed, 1e-15);
  }

  @Property(seed = "3", tries = 100)
  void bcrpMeetsItsOptimalityConditions(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 25) int d,
      @ForAll @IntRange(min = 1, max = 200) int rows,
      @ForAll boolean wild) {
    double[][] returns =
        RandomReturns.map(RandomReturns.of(seed, rows, d), x -> wild ? Math.expm1(30 * x) : x);
    double[] weights = Simulation.of("bcrp", "", returns).lastWeights();
    double[] gradient = new double[d];
    for (double[] row : returns) {
      double growth = 1 + Simplex.dot(weights, row);
      Arrays.setAll(gradient, j -> gradient[j] - (1 + row[j]) / growth);
    }
    assertMinimum(weights, gradient, 1e-9);
  }

  @Property(seed = "4", tries = 60)
  void benchmarksCountOnlyTheRowsThatAreEarned(
      @ForAll long seed,
      @ForAll @IntRange(max = 40) int training,
      @ForAll @IntRange(min = 1, max = 25) int rebalance,
      @ForAll @IntRange(max = 5) int delay) {
    double[][] returns = RandomReturns.map(RandomReturns.of(seed, 100, 5), x -> 4 * x);
    String options = "training=%d rebalance=%d delay=%d".formatted(training, rebalance, delay);
    double[] growth = {1, 1, 1, 1, 1};
    for (double[] row : Arrays.copyOfRange(returns, training + delay, 100)) {
      Arrays.setAll(growth, j -> growth[j] * (1 + row[j]));
    }
    Simulation best = Simulation.of("best-stock", options, returns);
    assertEquals(Arrays.stream(growth).max().orElseThrow(), best.wealth(), 1e-10);
    assertEquals(0, best.get(Figure.TURNOVER), 1e-12);
    if (delay == 0) {
      Simulation held = Simulation.of("buy-and-hold", options, returns);
      assertEquals(Arrays.stream(growth).average().orElseThrow(), held.wealth(), 1e-10);
      assertEquals(0, held.get(Figure.TURNOVER), 1e-12);
    }
  }

  @Property(seed = "5", tries = 40)
  void noConstantWeightsBeatBcrpAtTheSameInterval(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 20) int rebalance,
      @ForAll @IntRange(max = 3) int delay,
      @ForAll boolean drift) {
    double[][] returns = RandomReturns.map(RandomReturns.of(seed, 120, 3), x -> Math.expm1(9 * x));
    String options =
        "training=7 rebalance=%d delay=%d accounting=%s"
            .formatted(rebalance, delay, drift ? "drift" : "constant");
    Simulation best = Simulation.of("bcrp", options, returns);
    for (int j = 0; j < 3; j++) {
      double[] other = Arrays.stream(best.lastWeights()).map(w -> 0.999 * w).toArray();
      other[j] += 0.001;
      assertThat(Simulation.of(Scripted.spec(other), Simulation.terms(options), returns).wealth())
          .isLessThanOrEqualTo(best.wealth() * (1 + 1e-12));
    }
  }

  @Test
  void pamrVariantsShortenTheStep() {
    // The loss is 0.5, and the deviations are ±0.1, so u'u is 0.02.
    double[] row = {0.1, -0.1};
    assertArrayEquals(new double[] {0, 1}, Simulation.of("pamr", "", row).lastWeights());
    assertArrayEquals(
        new double[] {0.3, 0.7}, Simulation.of("pamr:variant=1,c=2", "", row).lastWeights(), 1e-15);
    assertArrayEquals(
        new double[] {0.5 - 0.05 / 0.27, 0.5 + 0.05 / 0.27},
        Simulation.of("pamr:variant=2,c=2", "", row).lastWeights(),
        1e-15);
    assertArrayEquals(
        new double[] {0.5, 0.5}, Simulation.of("pamr:epsilon=1.01", "", row).lastWeights());
  }

  @Test
  void anticorIsTheBuyAndHoldMixOfItsWindows() {
    double[][] returns = RandomReturns.of(6, 60, 5);
    double sum = 0;
    for (int window = 2; window <= 6; window++) {
      sum += Simulation.of("anticor:mix=false,window=" + window, "", returns).wealth();
    }
    assertEquals(sum / 5, Simulation.of("anticor:window=6", "", returns).wealth(), 1e-12);
  }

  @Test
  void roundingIsNotTakenForMovement() {
    double[][] prices = new double[40][];
    Arrays.setAll(prices, n -> new double[] {Math.pow(1.01, n), 3 * Math.pow(1.01, n)});
    for (String strategy : "pamr olmar cwmr anticor ons bcrp hrp risk-parity".split(" ", -1)) {
      for (double[] weights : Simulation.of(strategy, "values=prices", prices).weights()) {
        assertArrayEquals(new double[] {0.5, 0.5}, weights, 1e-12, strategy);
      }
    }
  }
}
