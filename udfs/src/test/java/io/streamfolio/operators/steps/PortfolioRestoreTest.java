package io.streamfolio.operators.steps;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Status;
import io.streamfolio.allocators.Strategies;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codecs;
import io.streamfolio.operators.Definition;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.memory.MemCheckpointStreamFactory;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFinalizer;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs every allocator in one operator, which is stopped and restored after every bar. */
class PortfolioRestoreTest {
  private static final List<String> INSTRUMENTS = List.of("A", "B", "C", "D", "E");
  private static final String SCHEDULE =
      "values=prices training=15 rebalance=3 min-history=4 stale-after=3 ";

  /** With a gap, a late listing, an instrument that leaves and returns, and two that leave. */
  private static double[][] prices() {
    double[][] prices = RandomReturns.of(1, 75, INSTRUMENTS.size());
    for (int n = 0; n < prices.length; n++) {
      for (int j = 0; j < INSTRUMENTS.size(); j++) {
        prices[n][j] = (n == 0 ? 100 : prices[n - 1][j]) * (1 + prices[n][j]);
      }
    }
    RandomReturns.fill(prices, 0, 9, 11, NaN);
    RandomReturns.fill(prices, 1, 0, 22, NaN);
    RandomReturns.fill(prices, 2, 33, 44, NaN);
    RandomReturns.fill(prices, 3, 58, 75, NaN);
    RandomReturns.fill(prices, 4, 64, 75, NaN);
    return prices;
  }

  private static List<Definition> everyStrategy(String options) {
    // These fit all five instruments, but not the three that are left at the end.
    Stream<String> tight = Stream.of("var:max-weight=0.3", "o-var:window=12,max-weight=0.3");
    // With more instruments than rows, these work on the rows' side.
    Stream<String> wide = Stream.of("o-var:window=3,lambda=0.9", "r-ewrls:window=3,scale-window=6");
    return Stream.concat(Strategies.all().stream(), Stream.concat(tight, wide))
        .map(text -> new Definition(text, INSTRUMENTS, text, Simulation.terms(SCHEDULE + options)))
        .toList();
  }

  /** The operator under test. */
  private static final class Running implements AutoCloseable {
    final KeyedOneInputStreamOperatorTestHarness<String, Bar, Event> harness;
    final List<Definition> definitions;

    Running(List<Definition> definitions, OperatorSubtaskState state) throws Exception {
      this.definitions = definitions;
      harness =
          new KeyedOneInputStreamOperatorTestHarness<>(
              new KeyedProcessOperator<>(new PortfolioFunction(definitions, true)),
              Bar::portfolio,
              Types.STRING);
      harness.setup(
          Codecs.EVENT
              .typeInformation()
              .createSerializer(harness.getExecutionConfig().getSerializerConfig()));
      harness.initializeState(state);
      harness.open();
    }

    void feed(double[][] prices, int from, int to) throws Exception {
      for (int n = from; n < to; n++) {
        for (Definition definition : definitions) {
          harness.processElement(new Bar(definition.name(), n, prices[n]), n);
        }
      }
      if (to == prices.length) {
        harness.processWatermark(Long.MAX_VALUE);
      }
    }

    @Override
    public void close() throws Exception {
      harness.close();
    }
  }

  private static Map<String, List<String>> bits(List<Event> events) throws IOException {
    Map<String, List<String>> bits = new TreeMap<>();
    for (Event event : events) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      event.write(new DataOutputStream(bytes));
      bits.computeIfAbsent(event.portfolio(), name -> new ArrayList<>())
          .add(HexFormat.of().formatHex(bytes.toByteArray()));
    }
    return bits;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "accounting=constant log-signal=true cost-bps=10 long-only=true",
        "cost-bps=10 max-weight=0.6 max-gross=1.5 target-volatility=0.15 band=0.1 delay=4"
            + " cash-rate=0.03 borrow-bps=80"
      })
  void aRestoreAtAnyRowChangesNoBit(String options) throws Exception {
    List<Definition> definitions = everyStrategy(options);
    double[][] prices = prices();
    List<Event> unbroken;
    try (Running job = new Running(definitions, null)) {
      job.feed(prices, 0, prices.length);
      unbroken = job.harness.extractOutputValues();
      assertThat(job.harness.numKeyedStateEntries()).isZero();
    }
    assertThat(unbroken)
        .filteredOn(Event.Finished.class::isInstance)
        .hasSameSizeAs(definitions)
        .noneMatch(event -> ((Event.Finished) event).metrics().status() == Status.FAILED);

    List<Event> restored = new ArrayList<>();
    OperatorSubtaskState state = null;
    for (int n = 0; n < prices.length; n++) {
      try (Running job = new Running(definitions, state)) {
        job.feed(prices, n, n + 1);
        state = job.harness.snapshot(n, n);
        restored.addAll(job.harness.extractOutputValues());
      }
    }
    Map<String, List<String>> expected = bits(unbroken);
    Map<String, List<String>> actual = bits(restored);
    assertThat(expected.keySet())
        .filteredOn(name -> !expected.get(name).equals(actual.get(name)))
        .as("strategies that a restore changed")
        .isEmpty();
  }

  @Test
  void checkpointsThatAreWrittenLateHaveNothingOfLaterBars() throws Exception {
    List<Definition> definitions = everyStrategy("cost-bps=10 delay=1");
    double[][] prices = prices();
    Map<Integer, OperatorSnapshotFutures> unwritten = new TreeMap<>();
    Map<Integer, Integer> before = new TreeMap<>();
    try (Running job = new Running(definitions, null)) {
      for (int n = 25; n < prices.length; n += 25) {
        job.feed(prices, n - 25, n);
        before.put(n, job.harness.extractOutputValues().size());
        unwritten.put(
            n,
            job.harness
                .getOperator()
                .snapshotState(
                    n,
                    n,
                    CheckpointOptions.forCheckpointWithDefaultLocation(),
                    new MemCheckpointStreamFactory(1 << 26)));
      }
      job.feed(prices, 50, prices.length);
      List<Event> unbroken = job.harness.extractOutputValues();
      for (int n : unwritten.keySet()) {
        try (Running restored =
            new Running(
                definitions,
                OperatorSnapshotFinalizer.create(unwritten.get(n)).getJobManagerOwnedState())) {
          restored.feed(prices, n, prices.length);
          assertThat(bits(restored.harness.extractOutputValues()))
              .isEqualTo(bits(unbroken.subList(before.get(n), unbroken.size())));
        }
      }
    }
  }

  @Test
  void stateFromOtherTermsIsCarriedOn() throws Exception {
    OperatorSubtaskState state;
    try (Running job = new Running(everyStrategy("delay=1"), null)) {
      job.feed(prices(), 0, 20);
      state = job.harness.snapshot(1, 1);
    }
    try (Running job = new Running(everyStrategy("delay=2"), state)) {
      job.feed(prices(), 20, 30);
      assertThat(job.harness.getSideOutput(PortfolioFunction.TROUBLES)).isNullOrEmpty();
      assertThat(job.harness.extractOutputValues())
          .filteredOn(Event.Decided.class::isInstance)
          .isNotEmpty()
          .allMatch(event -> ((Event.Decided) event).metrics().get(Figure.PERIODS) > 0);
    }
  }
}
