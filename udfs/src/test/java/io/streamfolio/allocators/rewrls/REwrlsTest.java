package io.streamfolio.allocators.rewrls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.streamfolio.RandomReturns;
import io.streamfolio.SharedTable;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.numerics.Lanes;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class REwrlsTest {
  private static Allocator allocator(String parameters, int instruments) {
    return Spec.parse("r-ewrls:" + parameters).create(Setting.of(instruments, 0, 1));
  }

  private static void assertFollowsDirect(
      String parameters, double[][] rows, int every, double tolerance) {
    Spec spec = Spec.parse("r-ewrls:" + parameters);
    Model model = Model.of(spec);
    double[] weights = new double[rows[0].length];
    Allocator allocator = allocator(parameters, weights.length);
    DirectREwrls direct = new DirectREwrls(model, model.lambda(), weights.length);
    for (int n = 1; n <= rows.length; n++) {
      allocator.observe(rows[n - 1]);
      direct.observe(rows[n - 1]);
      if (n >= model.scaleWindow() && n % every == 0) {
        allocator.target(weights);
        assertThat(weights).as("row %d", n).containsExactly(direct.target(), within(tolerance));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1; 100; rank=1",
        "5; 400; rank=2,window=30",
        "6; 400; lambda=0.97,rank=9,window=40,scale-window=7,nu=0.5,loss=huber",
        "6; 200; lambda=1,rank=3,normalise=budget",
        "4; 30; lambda=0.95,rank=4,variant=published",
        "12; 150; rank=3,window=8",
        "56; 110; lambda=0.9,rank=4,window=70",
        "70; 100; lambda=0.9,rank=4,window=55"
      })
  void equalsTheDirectSolution(int instruments, int count, String parameters) {
    double[][] rows = RandomReturns.of(instruments, count, instruments);
    Arrays.fill(rows[count - 8], 0); // A holiday.
    assertFollowsDirect(parameters, rows, 1, 1e-7);
  }

  @Test
  void aRowThatIsOrthogonalToALeadingVectorStillCountsThatVector() {
    // Two markets that are open on alternate days.
    double[][] rows = RandomReturns.of(3, 90, 70);
    for (int n = 0; n < rows.length; n++) {
      Arrays.fill(rows[n], n % 2 * 35, n % 2 * 35 + 35, 0);
    }
    assertFollowsDirect("lambda=0.95,rank=3,window=60", rows, 1, 1e-7);
  }

  @Test
  void doesNotDriftOverALongRunWithAHugeOutlier() {
    double[][] rows = RandomReturns.of(4, 200_000, 4);
    rows[100_007][1] = 1e4;
    assertFollowsDirect("lambda=0.98,rank=2,window=12,scale-window=5", rows, 20_000, 1e-8);
  }

  @Test
  void anOutlierLeavesNoErrorOnceItIsOutOfTheWindow() {
    double[][] rows = RandomReturns.of(5, 83, 6);
    rows[52][2] = 1e7;
    Subspace used = new Subspace(6, 30, 3);
    Subspace fresh = new Subspace(6, 30, 3);
    Arrays.stream(rows).forEach(used::observe);
    Arrays.stream(rows, 53, 83).forEach(fresh::observe);
    assertThat(used.denoise(3)).containsExactly(fresh.denoise(3), within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(strings = {"stable", "published"})
  void followsTheExpectedStepsStageByStage(String variant) {
    double[][] prices =
        SharedTable.read("data/paper/ftse6-prices.csv").values().toArray(double[][]::new);
    List<Row> rows = Simulation.rows(Terms.DEFAULT, prices);
    List<Map<String, String>> steps =
        SharedTable.records("expected/ftse6-r-ewrls-steps.csv").stream()
            .filter(step -> step.get("variant").equals(variant))
            .toList();
    assertThat(steps).hasSize(41);
    RobustScale scale = new RobustScale(6, 20, 0.99);
    Subspace subspace = new Subspace(6, 250, 2);
    Recursion recursion =
        new Recursion(List.of(Model.of(Spec.parse("r-ewrls:lambda=0.75,variant=" + variant))), 6);
    double[] sample = new double[7];
    double[] beta = new double[6];
    for (int n = 1; n <= 60; n++) {
      double[] x = rows.get(n).returns();
      scale.observe(x);
      subspace.observe(x);
      assertThat(scale.isReady()).isEqualTo(n >= 20);
      if (n >= 20) {
        Map<String, String> step = steps.get(n - 20);
        assertClose(scale.sigma(), step.get("sigma"));
        assertClose(subspace.denoise(2), step.get("denoised"));
        scale.standardise(subspace.denoise(2), sample);
        coefficients(recursion, 1, 0, beta);
        double error =
            sample[6] - IntStream.range(0, 6).mapToDouble(j -> sample[j] * beta[j]).sum();
        assertClose(
            new double[] {Loss.logCosh(variant.equals("stable") ? error / sample[6] : error)},
            step.get("q"));
        update(recursion, 1, sample);
        coefficients(recursion, 1, 0, beta);
        assertClose(beta, step.get("beta"));
      }
    }
  }

  private static void update(Recursion recursion, int lanes, double[] sample) {
    Lanes samples = new Lanes(sample.length, lanes);
    samples.setAll(sample);
    recursion.update(samples);
  }

  private static void coefficients(Recursion recursion, int lanes, int lane, double[] beta) {
    Lanes all = new Lanes(beta.length, lanes);
    recursion.coefficients(DoubleStream.generate(() -> 1).limit(beta.length).toArray(), all);
    all.get(lane, beta);
  }

  private static void assertClose(double[] actual, String cell) {
    double[] expected = SharedTable.numbers(cell);
    assertThat(actual).hasSameSizeAs(expected);
    for (int j = 0; j < expected.length; j++) {
      assertThat(actual[j]).isCloseTo(expected[j], within(1e-6 * Math.abs(expected[j])));
    }
  }

  @Test
  void theLogCoshWeightIsTanhOverItsArgument() {
    assertThat(Loss.logCosh(0)).isEqualTo(1);
    for (double u = 1e-9; u < 100; u *= 1.001) {
      double exact = StrictMath.tanh(u) / u;
      assertThat(Loss.logCosh(-u))
          .isEqualTo(Loss.logCosh(u))
          .isCloseTo(exact, within(2e-15 * exact));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 6, 25, 64})
  void aLaneHasTheBitsOfARecursionOnItsOwn(int instruments) {
    List<Model> models =
        Stream.of(
                "lambda=0.01",
                "lambda=0.5,loss=huber",
                "variant=published",
                "lambda=0.99",
                "lambda=1")
            .map(parameters -> Model.of(Spec.parse("r-ewrls:" + parameters)))
            .toList();
    Recursion together = new Recursion(models, instruments);
    double[][] samples = RandomReturns.map(RandomReturns.of(6, 300, instruments + 1), x -> 100 * x);
    Arrays.stream(samples).forEach(sample -> sample[instruments] = 500);
    Arrays.stream(samples).forEach(sample -> update(together, models.size(), sample));
    for (int lane = 0; lane < models.size(); lane++) {
      Recursion alone = new Recursion(List.of(models.get(lane)), instruments);
      Arrays.stream(samples).forEach(sample -> update(alone, 1, sample));
      double[][] beta = new double[2][instruments];
      coefficients(together, models.size(), lane, beta[0]);
      coefficients(alone, 1, 0, beta[1]);
      assertThat(beta[0]).isEqualTo(beta[1]);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 30", "3, 30", "6, 30", "4, 150"})
  void theAutomaticRankCountsPlantedFactors(int factors, int instruments) {
    Random random = new Random(factors);
    double[][] loadings = new double[factors][];
    Arrays.setAll(loadings, k -> random.doubles(instruments, -1, 1).toArray());
    Allocator auto = allocator("rank=auto,window=100", instruments);
    for (int n = 0; n < 150; n++) {
      double[] row = new double[instruments];
      Arrays.setAll(row, j -> 0.003 * random.nextGaussian());
      for (double[] loading : loadings) {
        double move = 0.01 * random.nextGaussian();
        Arrays.setAll(row, j -> row[j] + move * loading[j]);
      }
      auto.observe(row);
    }
    auto.target(new double[instruments]);
    assertThat(auto.diagnostics()).containsEntry("rank", (double) factors);
  }

  @ParameterizedTest
  @ValueSource(ints = {25, 100})
  void aRowAllocatesNothing(int instruments) {
    Allocator allocator = allocator("window=60", instruments);
    double[][] rows = RandomReturns.of(7, 500, instruments);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    // The Vector API allocates until the JIT has compiled it.
    long bytes = Long.MAX_VALUE;
    for (int pass = 0; pass < 200 && bytes > 0; pass++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (double[] row : rows) {
        allocator.observe(row);
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(bytes).isZero();
  }
}
