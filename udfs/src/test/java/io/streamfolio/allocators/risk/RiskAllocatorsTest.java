package io.streamfolio.allocators.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RiskAllocatorsTest {
  private static double[] target(String strategy, double[][] returns) {
    return Simulation.of(strategy, "training=" + returns.length, returns).lastWeights();
  }

  private static RealMatrix covariance(double[][] returns) {
    return new Covariance(returns, false).getCovarianceMatrix();
  }

  private static void assertEqualContributions(double[][] returns) {
    double[] weights = target("risk-parity", returns);
    double[] marginal = covariance(returns).operate(weights);
    double variance = Simplex.dot(weights, marginal);
    for (int j = 0; j < weights.length; j++) {
      assertThat(weights[j]).isPositive();
      assertEquals(1.0 / weights.length, weights[j] * marginal[j] / variance, 1e-10);
    }
  }

  @Property(seed = "1", tries = 60)
  void riskContributionsAreEqual(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 40) int d,
      @ForAll @IntRange(min = 2, max = 200) int spareRows) {
    assertEqualContributions(RandomReturns.of(seed, d + spareRows, d));
  }

  @Test
  void riskContributionsAreEqualWithMoreInstrumentsThanRows() {
    double[][] returns = RandomReturns.of(2, 40, 90);
    for (int n = 0; n < returns.length; n++) {
      double market = n % 2 == 0 ? 0.02 : -0.02;
      returns[n] = Arrays.stream(returns[n]).map(x -> x + market).toArray();
    }
    assertEqualContributions(returns);
  }

  @Test
  void riskParityTurnsToInverseVolatilityIfAHedgeIsPerfect() {
    double[][] returns = {
      {0.01, -0.02, 0.04}, {-0.01, 0.02, 0.04}, {0.01, -0.02, -0.04}, {-0.01, 0.02, -0.04}
    };
    assertArrayEquals(
        new double[] {4 / 7.0, 2 / 7.0, 1 / 7.0}, target("risk-parity", returns), 1e-15);
  }

  @Property(seed = "3", tries = 60)
  void ledoitWolfFollowsThePapersDefinitions(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 20) int d,
      @ForAll @IntRange(min = 3, max = 80) int n) {
    double[][] returns = RandomReturns.of(seed, n, d);
    RealMatrix sample = covariance(returns);
    RealMatrix identity =
        MatrixUtils.createRealIdentityMatrix(d).scalarMultiply(sample.getTrace() / d);
    RealVector mean =
        MatrixUtils.createRealMatrix(returns).preMultiply(new ArrayRealVector(n, 1.0 / n));
    double error = 0;
    for (double[] row : returns) {
      RealVector x = new ArrayRealVector(row).subtract(mean);
      error += Math.pow(x.outerProduct(x).subtract(sample).getFrobeniusNorm() / n, 2);
    }
    double share = Math.min(1, error / Math.pow(sample.subtract(identity).getFrobeniusNorm(), 2));
    RealMatrix shrunk = sample.scalarMultiply(1 - share).add(identity.scalarMultiply(share));
    double[] expected = MatrixUtils.inverse(shrunk).operate(Simplex.centre(d));
    Simplex.normalise(expected);
    assertArrayEquals(expected, target("ledoit-wolf", returns), 1e-9);
  }

  /** The figures come from SciPy's single linkage, on the columns in order of variance. */
  @Test
  void hrpMatchesAnIndependentClustering() {
    double[][] returns = new double[40][9];
    for (int n = 0; n < 40; n++) {
      for (int j = 0; j < 9; j++) {
        double sector = Math.sin((j % 3 + 1) * 1.7 * n);
        returns[n][j] = 0.01 * sector + 0.002 * (j * 4 % 9 + 1) * Math.sin((j + 2) * n * n);
      }
    }
    double[] expected = {
      0.1160898127631,
      0.1149726177362,
      0.0861838906469,
      0.1339887492961,
      0.0559814222666,
      0.1641082097897,
      0.0409031258544,
      0.1907262360972,
      0.0970459355498
    };
    assertArrayEquals(expected, target("hrp", returns), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ledoit-wolf", "risk-parity", "hrp"})
  void usesItsWindowAloneAndNoUnit(String strategy) {
    double[][] returns = RandomReturns.of(4, 90, 6);
    double[][] small = RandomReturns.map(Arrays.copyOfRange(returns, 60, 90), x -> x * 1e-4);
    assertArrayEquals(target(strategy, small), target(strategy + ":window=30", returns), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ledoit-wolf", "risk-parity", "hrp"})
  void leavesOutWhatDidNotMove(String strategy) {
    double[][] returns = RandomReturns.of(5, 30, 4);
    RandomReturns.fill(returns, 3, 0, 30, 1e-4);
    assertArrayEquals(
        Arrays.copyOf(target(strategy, RandomReturns.columns(returns, 0, 1, 2)), 4),
        target(strategy, returns));
  }
}
