package io.streamfolio.allocators.variance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.streamfolio.BadInputException;
import io.streamfolio.RandomReturns;
import io.streamfolio.SharedData;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.variance.solver.Scatter;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OnlineVarianceTest {
  @ParameterizedTest(name = "d={0}, W={1}, lambda={2}, every {3}")
  @CsvSource({
    "5, 40, 0.05, 7", "5, 40, 0.9, 25", "30, 12, 0.05, 7", "30, 12, 0.95, 30",
    "16, 16, 0.8, 9", "17, 16, 1, 40", "20, 90, 0.3, 1", "3, 1, 0.5, 5"
  })
  void decidesAsTheFormulasDo(int width, int window, double lambda, int rebalance) {
    double[][] rows = RandomReturns.of(width + window, 200, width);
    for (int holiday : new int[] {29, 30, 100}) {
      Arrays.fill(rows[holiday], 0);
    }
    List<Event.Decided> actual =
        Simulation.of(
                "o-var:grid=8,window=" + window + ",lambda=" + lambda,
                "training=30 rebalance=" + rebalance,
                rows)
            .decisions();
    var expected = new DirectVariance(rows, window).decisions(30, rebalance, lambda, 8);
    assertThat(actual).hasSameSizeAs(expected);
    for (int m = 0; m < expected.size(); m++) {
      Map<String, Double> tuned = actual.get(m).diagnostics();
      assertThat(tuned.get("lambda")).isEqualTo(expected.get(m).lambda());
      assertThat(tuned.get("delta")).isCloseTo(expected.get(m).delta(), withinPercentage(1e-10));
      assertThat(actual.get(m).weights()).containsExactly(expected.get(m).weights(), within(1e-11));
    }
  }

  @ParameterizedTest(name = "d={0}, W={1}, lambda={2}")
  @CsvSource({
    "6, 60, 0.99", "6, 60, 0.7", "40, 24, 0.99", "40, 24, 0.6", "40, 24, 1",
    "24, 25, 0.97", "20, 60, 0.05", "20, 60, 1e-8", "70, 66, 0.98", "66, 70, 0.98"
  })
  void everyRowHasTheDirectSignThroughHolidaysAndAnOutlier(int width, int window, double lambda) {
    double[][] rows = RandomReturns.of(width, 260, width);
    Arrays.stream(rows, 80, 98).forEach(row -> Arrays.fill(row, 0));
    rows[130][2] = 1e3;
    DirectVariance direct = new DirectVariance(rows, window);
    LossSlope slope = new LossSlope(new Scatter(new RowWindow(window, width), lambda), 1000);
    for (int n = 1; n <= rows.length; n++) {
      assertThat(slope.observe(rows[n - 1], 3e-4))
          .as("row %d", n)
          .isEqualTo(direct.sign(n, lambda, 3e-4));
    }
  }

  @ParameterizedTest(name = "d={0}, W={1}")
  @CsvSource({"4, 30", "14, 10"})
  void doesNotDriftOver200000RowsWithAHugeOutlier(int width, int window) {
    double[][] rows = RandomReturns.of(7, 200_000, width);
    int outlier = 100_004;
    Arrays.setAll(rows[outlier - 1], j -> 1e9 * (j + 1));
    DirectVariance direct = new DirectVariance(rows, window);
    Allocator allocator =
        Spec.parse("o-var:lambda=0.99,window=" + window).create(Setting.of(width, 1000, 1000));
    LossSlope slope = new LossSlope(new Scatter(new RowWindow(window, width), 0.999), 1 << 30);
    double[] weights = new double[width];
    for (int n = 1; n <= rows.length; n++) {
      allocator.observe(rows[n - 1]);
      double sign = slope.observe(rows[n - 1], 1e-4);
      if ((n >= outlier + window && n < outlier + 300) || n > rows.length - 300) {
        assertThat(sign).as("row %d", n).isEqualTo(direct.sign(n, 0.999, 1e-4));
      }
      if (n % 1000 == 0) {
        allocator.target(weights);
        Map<String, Double> tuned = allocator.diagnostics();
        var matrix =
            DirectVariance.loaded(direct.scatter(n, tuned.get("lambda")), tuned.get("delta"));
        assertThat(weights)
            .containsExactly(DirectVariance.minimumVariance(matrix).toArray(), within(1e-12));
      }
    }
  }

  @Test
  void followsTheReferenceSteps() throws IOException {
    double[][] prices = numbers("data/paper/ftse6-prices.csv");
    double[][] steps = numbers("expected/ftse6-o-var-steps.csv");
    List<Event.Decided> decisions =
        Simulation.of("o-var", "values=prices training=504 rebalance=50", prices).decisions();
    assertThat(decisions).hasSize(steps.length);
    for (int m = 0; m < steps.length; m++) {
      Map<String, Double> tuned = decisions.get(m).diagnostics();
      assertThat(tuned.get("lambda")).isCloseTo(steps[m][0], within(1e-11));
      assertThat(tuned.get("delta")).isCloseTo(steps[m][1], withinPercentage(1e-8));
    }
  }

  /** A table without its first row and column. */
  private static double[][] numbers(String file) throws IOException {
    return Files.readAllLines(SharedData.path(file)).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",", -1)).skip(1))
        .map(cells -> cells.mapToDouble(c -> c.isEmpty() ? Double.NaN : Double.parseDouble(c)))
        .map(values -> values.toArray())
        .toArray(double[][]::new);
  }

  @Test
  void trainsUntilSomethingHasMoved() {
    double[][] rows = RandomReturns.of(3, 60, 4);
    Arrays.stream(rows, 0, 25).forEach(row -> Arrays.fill(row, 0));
    double[][] early = Simulation.of("o-var", "training=10 rebalance=10", rows).weights();
    double[][] late = Simulation.of("o-var", "training=30 rebalance=10", rows).weights();
    assertThat(early[1]).containsOnly(0.25);
    assertThat(Arrays.copyOfRange(early, 2, early.length)).isDeepEqualTo(late);
    assertThat(late[0]).doesNotContain(0.25);
  }

  @Test
  void needsTraining() {
    assertThatThrownBy(() -> Spec.parse("o-var").create(Setting.of(3, 0, 5)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--training");
  }
}
