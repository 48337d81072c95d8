package io.streamfolio.operators.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.avro.Tick;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.state.PartialBar;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class BarWindowsTest {
  private static final List<Feed> FEEDS =
      List.of(new Feed("fast", List.of("A", "B"), 1000), new Feed("slow", List.of("B"), 5000));

  /** The two operators that {@code align} adds, one feeding the other. */
  private static final class Rig implements AutoCloseable {
    final OneInputStreamOperatorTestHarness<Tick, PartialBar> router;
    final KeyedOneInputStreamOperatorTestHarness<String, PartialBar, Bar> window;

    @SuppressWarnings("unchecked")
    Rig(OperatorSubtaskState restored) throws Exception {
      var ticks =
          StreamExecutionEnvironment.getExecutionEnvironment()
              .fromData(List.of(tick("A", 0, 1, 0)), BarWindows.TICKS);
      var bars =
          (OneInputTransformation<PartialBar, Bar>)
              BarWindows.align(ticks, FEEDS).getTransformation();
      router = new OneInputStreamOperatorTestHarness<>(new TickRouter(FEEDS));
      router.setup(PartialBar.TYPE.createSerializer(null));
      router.open();
      window =
          new KeyedOneInputStreamOperatorTestHarness<>(
              bars.getOperatorFactory(), bar -> bar.portfolio, Types.STRING);
      window.setup(Bar.TYPE.createSerializer(null));
      if (restored != null) {
        window.initializeState(restored);
      }
      window.open();
    }

    void send(Tick tick) throws Exception {
      router.processElement(tick, tick.getTime().toEpochMilli());
    }

    void forward() throws Exception {
      window.processElements(router.getRecordOutput());
      router.getOutput().clear();
    }

    OperatorSubtaskState checkpoint() throws Exception {
      router.prepareSnapshotPreBarrier(1);
      forward();
      return window.snapshot(1, 1);
    }

    List<String> barsAt(long watermark) throws Exception {
      router.processWatermark(new Watermark(watermark));
      forward();
      window.processWatermark(watermark);
      return window.extractOutputValues().stream()
          .map(bar -> bar.portfolio() + "@" + bar.time() + Arrays.toString(bar.values()))
          .toList();
    }

    @Override
    public void close() throws Exception {
      router.close();
      window.close();
    }
  }

  private static Tick tick(String symbol, long micros, double price, long sequence) {
    return new Tick(symbol, Instant.EPOCH.plus(micros, ChronoUnit.MICROS), price, sequence);
  }

  @Test
  void anyOrderOfArrivalGivesTheSameBars() throws Exception {
    List<Tick> ticks =
        new ArrayList<>(
            List.of(
                tick("A", -1, 7, 0),
                tick("A", 1_000_001, 9, 5),
                tick("A", 1_000_002, 1, 0), // A microsecond outranks the sequence,
                tick("A", 2_000_000, 9, 1),
                tick("A", 2_000_000, 2, 2), // the sequence outranks the price,
                tick("B", 1_999_999, 3, 0),
                tick("B", 2_000_000, 3.5, 0),
                tick("B", 2_000_000, 4, 0), // and the price breaks what tie is left.
                tick("C", 3_000_000, 5, 0)));
    Random random = new Random(14);
    for (int trial = 0; trial < 20; trial++) {
      Collections.shuffle(ticks, random);
      try (Rig rig = new Rig(null)) {
        for (Tick tick : ticks) {
          rig.send(tick);
          if (random.nextInt(4) == 0) {
            rig.checkpoint();
          }
        }
        assertThat(rig.barsAt(Long.MAX_VALUE))
            .containsExactly(
                "fast@-1000[7.0, NaN]",
                "fast@1000[1.0, 3.0]",
                "fast@2000[2.0, 4.0]",
                "slow@0[4.0]");
      }
    }
  }

  @Test
  void aBarClosesAtItsEndSurvivesARestoreAndLeavesNoState() throws Exception {
    OperatorSubtaskState saved;
    try (Rig rig = new Rig(null)) {
      rig.send(tick("A", 0, 1, 0));
      rig.send(tick("B", 1_500_000, 2, 0));
      assertThat(rig.barsAt(998)).isEmpty();
      assertThat(rig.barsAt(999)).containsExactly("fast@0[1.0, NaN]");
      saved = rig.checkpoint();
    }
    try (Rig rig = new Rig(saved)) {
      rig.send(tick("A", 1_200_000, 3, 0));
      assertThat(rig.barsAt(4999)).containsExactly("fast@1000[3.0, 2.0]", "slow@0[2.0]");
      assertThat(rig.window.numKeyedStateEntries()).isZero();
      assertThat(rig.window.numEventTimeTimers()).isZero();
    }
  }
}
