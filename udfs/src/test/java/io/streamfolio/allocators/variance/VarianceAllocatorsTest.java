package io.streamfolio.allocators.variance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.streamfolio.BadInputException;
import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for var, m-var and o-var alike. */
class VarianceAllocatorsTest {
  private static final String OPTIONS = "training=12 rebalance=9";

  static String[] specs() {
    return new String[] {
      "var",
      "m-var",
      "var:shrink=0.001,gross=1.2,inertia=0.3",
      "o-var",
      "o-var:lambda=0.95,window=10",
      "o-var:lambda=0.9,gross=1",
      "o-var:gross=1.1,inertia=0.5"
    };
  }

  @ParameterizedTest
  @MethodSource("specs")
  void degenerateDataGivesSensibleWeights(String spec) {
    for (double[] weights : Simulation.of(spec, OPTIONS, new double[40][4]).weights()) {
      assertThat(weights).containsOnly(0.25);
    }
    for (double[] weights : Simulation.of(spec, OPTIONS, RandomReturns.of(1, 40, 1)).weights()) {
      assertThat(weights).containsExactly(new double[] {1}, within(1e-14));
    }
    for (int width : new int[] {4, 60}) {
      double[][] rows = RandomReturns.of(2, 40, width);
      Arrays.stream(rows).forEach(row -> row[1] = row[0]);
      RandomReturns.fill(rows, 2, 0, rows.length, 0);
      for (double[] weights : Simulation.of(spec, OPTIONS, rows).weights()) {
        assertThat(Arrays.stream(weights).sum()).isCloseTo(1, within(1e-12));
        assertThat(weights[1]).isCloseTo(weights[0], within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"var", "var:gross=1,inertia=1", "o-var:adapt=false", "o-var:adapt=false,gross=1"})
  void theScaleOfReturnsDoesNotMatter(String spec) {
    double[][] rows = RandomReturns.of(3, 60, 8);
    double[][] tiny = RandomReturns.map(rows, x -> x * 1e-4);
    assertClose(Simulation.of(spec, OPTIONS, tiny), Simulation.of(spec, OPTIONS, rows));
  }

  @ParameterizedTest
  @MethodSource("specs")
  void aLogSignalIsTheLogarithmOfTheRelatives(String spec) {
    double[][] rows = RandomReturns.of(4, 50, 5);
    assertClose(
        Simulation.of(spec, OPTIONS + " log-signal=true", rows),
        Simulation.of(spec, OPTIONS, RandomReturns.map(rows, Math::log1p)));
  }

  @ParameterizedTest
  @CsvSource({
    "var, 'shrink=0.01', long-only=true, gross=1",
    "var, 'shrink=0.01', max-gross=1.1 max-weight=0.2, 'gross=1.1,max-weight=0.2'",
    "o-var, 'lambda=0.9', long-only=true max-weight=0.15, 'gross=1,max-weight=0.15'",
    "o-var, 'lambda=0.9', max-gross=1.1, gross=1.1"
  })
  void thePortfoliosLimitsAreSolvedLikeTheSpecs(
      String name, String parameters, String options, String limits) {
    double[][] rows = RandomReturns.of(5, 60, 10);
    String spec = name + ":" + parameters;
    assertClose(
        Simulation.of(spec, OPTIONS + " " + options, rows),
        Simulation.of(spec + "," + limits, OPTIONS, rows));
  }

  private static void assertClose(Simulation actual, Simulation expected) {
    assertThat(actual.decisions()).hasSameSizeAs(expected.decisions());
    for (int m = 0; m < expected.decisions().size(); m++) {
      assertThat(actual.weights()[m]).containsExactly(expected.weights()[m], within(1e-11));
    }
  }

  @ParameterizedTest
  @CsvSource({"var:max-weight=0.2, 0.25", "o-var:max-weight=0.2, 0.25", "o-var:gross=0.9, least 1"})
  void refusesInfeasibleLimits(String spec, String remedy) {
    assertThatThrownBy(() -> Spec.parse(spec).create(Setting.of(4, 10, 5)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(remedy);
  }

  @ParameterizedTest
  @ValueSource(strings = {"var:max-weight=0.3", "o-var:max-weight=0.3"})
  void holdsCashWhenTooFewInstrumentsAreLeft(String spec) {
    double[][] rows = RandomReturns.of(6, 60, 4);
    RandomReturns.fill(rows, 3, 25, rows.length, Double.NaN);
    assertThat(Simulation.of(spec, OPTIONS + " stale-after=3", rows).lastWeights())
        .containsExactly(0.3, 0.3, 0.3, 0);
  }

  @ParameterizedTest
  @CsvSource({"'var:shrink=0.1', 40", "m-var, 40", "'o-var:lambda=0.9,grid=1', 40", "m-var, 1500"})
  void aChangeOfUniverseIsAsIfItHadAlwaysBeenSo(String text, int training) {
    Spec spec = Spec.parse(text);
    double[][] before = RandomReturns.of(7, training, 4);
    double[][] after = RandomReturns.columns(before, 3, 0, 0, 1);
    for (int n = 0; n < training; n++) {
      after[n][2] = n < training - 10 ? Arrays.stream(before[n]).sum() / 4 : 0.01 * Math.sin(n);
    }
    double[] history =
        IntStream.range(0, 10).mapToDouble(k -> after[training - 1 - k][2]).toArray();
    Allocator changed = spec.create(Setting.of(4, training, 5));
    Arrays.stream(before).forEach(changed::observe);
    changed =
        changed.follow(
            new UniverseChange(new int[] {3, 0, -1, 1}, new double[][] {{}, {}, history, {}}));
    double[] weights = new double[4];
    changed.target(weights);
    double[] expected =
        text.startsWith("o-var")
            ? DirectVariance.minimumVariance(
                    DirectVariance.loaded(
                        new DirectVariance(after, 250).scatter(training, 0.9),
                        changed.diagnostics().get("delta")))
                .toArray()
            : Simulation.of(text, "rebalance=5 training=" + training, after).lastWeights();
    assertThat(weights).containsExactly(expected, within(1e-11));
  }

  @ParameterizedTest
  @MethodSource("specs")
  void aRestoreOnEveryRowChangesNoBit(String spec) throws IOException {
    assertRestores(spec, Setting.of(4, 12, 9), 90);
    assertRestores(spec, Setting.of(20, 12, 9), 90);
  }

  @Test
  void aLongSampleIsRestoredAndStopsGrowing() throws IOException {
    Setting setting = Setting.of(2, 1100, 1_000_000_000);
    assertThat(assertRestores("m-var", setting, 1100)).isLessThan(17_000);
    Allocator allocator = Spec.parse("m-var").create(setting);
    Arrays.stream(RandomReturns.of(8, 20_000, 2)).forEach(allocator::observe);
    assertThat(state(allocator).length).isLessThan(17_000);
  }

  /** Returns the size of the largest state. */
  private static int assertRestores(String text, Setting setting, int count) throws IOException {
    Spec spec = Spec.parse(text);
    Allocator steady = spec.create(setting);
    Allocator restored = spec.create(setting);
    double[][] rows = RandomReturns.of(8, count, setting.instruments());
    int largest = 0;
    for (int n = 1; n <= count; n++) {
      byte[] state = state(restored);
      assertThat(Arrays.mismatch(state, state(steady))).as("row %d", n).isEqualTo(-1);
      largest = Math.max(largest, state.length);
      restored = spec.create(setting);
      restored.read(new DataInputStream(new ByteArrayInputStream(state)));
      steady.observe(rows[n - 1]);
      restored.observe(rows[n - 1]);
      if (n >= setting.training() && (n - setting.training()) % setting.rebalance() == 0) {
        double[][] targets = new double[2][setting.instruments()];
        steady.target(targets[0]);
        restored.target(targets[1]);
        assertThat(targets[1]).containsExactly(targets[0]);
      }
    }
    return largest;
  }

  private static byte[] state(Allocator allocator) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    allocator.write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  /** Below 64 instruments, so that no vector is boxed while its kernel waits for the JIT. */
  @ParameterizedTest
  @CsvSource({
    "var:lookback=30, 50",
    "'o-var:window=30,lambda=0.99', 50",
    "'o-var:window=30,lambda=0.99', 10",
    "o-var:window=30, 50"
  })
  void aRowAllocatesNothing(String spec, int width) {
    double[][] rows = RandomReturns.of(9, 2200, width);
    Allocator allocator = Spec.parse(spec).create(new Setting(width, 100, 5000, true, Limits.NONE));
    Arrays.stream(rows, 0, 100).forEach(allocator::observe);
    allocator.target(new double[width]);
    Arrays.stream(rows, 100, 200).forEach(allocator::observe);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int n = 200; n < rows.length; n++) {
      allocator.observe(rows[n]);
    }
    // Under a byte a row: the smallest object has 16.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(2000);
  }
}
