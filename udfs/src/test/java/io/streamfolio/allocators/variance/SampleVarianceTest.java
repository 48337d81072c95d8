package io.streamfolio.allocators.variance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.BadInputException;
import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import java.util.Arrays;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleVarianceTest {
  @ParameterizedTest(name = "d={0}, training {1}, every {2}, lookback={3}, shrink={4}")
  @CsvSource({
    "5, 40, 15, none, 1", "30, 12, 7, none, 0.01", "5, 40, 15, none, 0",
    "30, 12, 1, 20, 0.1", "4, 8, 9, 20, 0", "6, 2500, 1100, none, 0.001"
  })
  void decidesAsTheFormulasDo(int width, int training, int every, String lookback, double shrink) {
    double[][] rows = RandomReturns.of(width, training + 10 * every, width);
    String parameters = ":lookback=" + lookback + ",shrink=" + shrink;
    String options = "training=" + training + " rebalance=" + every;
    double[][] least = Simulation.of("var" + parameters, options, rows).weights();
    double[][] seeking = Simulation.of("m-var" + parameters, options, rows).weights();
    for (int m = 0; m <= 10; m++) {
      int end = training + m * every;
      int size = !lookback.equals("none") ? Integer.parseInt(lookback) : m == 0 ? training : every;
      double[][] sample = Arrays.copyOfRange(rows, Math.max(0, end - size), end);
      RealMatrix covariance = new Covariance(sample).getCovarianceMatrix();
      RealMatrix matrix = DirectVariance.loaded(covariance, shrink * covariance.getTrace());
      RealVector mean = new ArrayRealVector(width);
      for (double[] row : sample) {
        mean = mean.add(new ArrayRealVector(row).mapDivide(sample.length));
      }
      RealVector g = DirectVariance.minimumVariance(matrix);
      RealVector tilt = DirectVariance.solve(matrix, mean);
      RealVector both = tilt.add(g.mapMultiply(1 - Arrays.stream(tilt.toArray()).sum()));
      assertThat(least[m]).containsExactly(g.toArray(), within(1e-12));
      assertThat(seeking[m]).containsExactly(both.toArray(), within(1e-10));
    }
  }

  @Test
  void aSingularCovarianceSharesTheOptimumBetweenTwins() {
    double[][] rows = RandomReturns.of(1, 40, 3);
    String options = "training=40 rebalance=5";
    double[] single = Simulation.of("var:shrink=0", options, rows).lastWeights();
    double[][] twinned = RandomReturns.columns(rows, 0, 1, 2, 2);
    assertThat(Simulation.of("var:shrink=0", options, twinned).lastWeights())
        .containsExactly(
            new double[] {single[0], single[1], single[2] / 2, single[2] / 2}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"var", "m-var"})
  void tooFewRowsOrSteadyReturnsGiveEqualWeights(String name) {
    double[][] rows = new double[9][];
    Arrays.fill(rows, new double[] {0.1, 0.003});
    double[][] targets = Simulation.of(name, "training=1 rebalance=3", rows).weights();
    assertThat(Arrays.asList(targets)).hasSize(3).containsOnly(new double[] {0.5, 0.5});
  }

  @ParameterizedTest
  @ValueSource(strings = {"var", "m-var", "var:lookback=1"})
  void refusesASampleOfOneRow(String spec) {
    assertThatThrownBy(() -> Spec.parse(spec).create(Setting.of(3, 50, 1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("lookback");
  }
}
