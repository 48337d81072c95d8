package io.streamfolio.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Universe;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codec;
import io.streamfolio.operators.Codecs;
import io.streamfolio.pipeline.engine.Engine;
import io.streamfolio.pipeline.engine.LocalFlink;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepRecoveryTest {
  private static final int ROWS = 2000;
  private static final int MIDWAY = 700;
  private static final AtomicLong RESUMED_AT = new AtomicLong(-1);

  @TempDir Path dir;

  /** Slows down midway until checkpoints have caught up, goes a little further, and fails once. */
  private static final class Fault extends RichMapFunction<Bar, Bar> implements CheckpointListener {
    private static final long serialVersionUID = 1;

    private long time;
    private int checkpoints;
    private int beyond;

    @Override
    public Bar map(Bar bar) throws InterruptedException {
      time = bar.time();
      if (getRuntimeContext().getTaskInfo().getAttemptNumber() > 0) {
        RESUMED_AT.compareAndSet(-1, time);
      } else if (checkpoints >= 2 && ++beyond == 200) {
        throw new IllegalStateException("injected");
      } else if (checkpoints < 2 && time >= MIDWAY) {
        Thread.sleep(50);
      }
      return bar;
    }

    @Override
    public void notifyCheckpointComplete(long id) {
      checkpoints += time >= MIDWAY ? 1 : 0;
    }
  }

  private byte[] sweep(Engine engine, boolean fails) throws IOException {
    Sweep sweep =
        new Sweep(
            List.of("r-ewrls:lambda=0.8..0.99/20,rank=1..3,window=30|60", "o-var:window=20|40"),
            Simulation.terms("training=60 walk-forward=100"),
            Map.of(OptionKey.REBALANCE, "7,20"),
            5,
            ROWS);
    try (Workspace workspace = new Workspace(dir.toString(), engine)) {
      Codec<Bar> format = Bar.CODEC;
      try (DataOutputStream out = RecordFiles.create(workspace.path("bars"))) {
        double[][] rows = RandomReturns.of(1, ROWS, 5);
        for (int n = 0; n < ROWS; n++) {
          RecordFiles.append(format, new Bar("market", n, rows[n]), out);
        }
      }
      BarSource sound =
          env ->
              env.fromSource(
                      RecordFiles.source(format, workspace.path("bars")),
                      WatermarkStrategy.noWatermarks(),
                      "bars")
                  .uid("bars")
                  .setParallelism(1);
      BarSource faulty =
          env -> sound.bars(env).map(new Fault(), Bar.TYPE).uid("fault").setParallelism(1);
      SweepJob job =
          new SweepJob(
              new Runner(engine, workspace, 2),
              Universe.table(
                  IntStream.range(0, sweep.instruments()).mapToObj(j -> "S" + j).toList(),
                  sweep.terms()),
              fails ? faulty : sound);
      List<Outcome> outcomes = new ArrayList<>();
      job.run(Plan.of(sweep.space(), 2), done -> {}, outcomes::add);
      assertThat(outcomes).hasSize(244);
      outcomes.sort(Comparator.comparingInt(Outcome::point));
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      outcomes.forEach(outcome -> RecordFiles.append(Codecs.OUTCOME, outcome, bytes));
      job.walkForward(0).replay(event -> RecordFiles.append(Codecs.EVENT, event, bytes));
      return bytes.toByteArray();
    }
  }

  @Test
  void aFailureMidwayResumesFromACheckpointAndChangesNoBit() throws IOException {
    Configuration configuration = LocalFlink.configuration();
    configuration.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(100));
    try (Engine engine = new LocalFlink(configuration, 2)) {
      assertThat(Arrays.mismatch(sweep(engine, true), sweep(engine, false))).isEqualTo(-1);
    }
    assertThat(RESUMED_AT.get()).isBetween((long) MIDWAY, (long) ROWS);
  }

  @Test
  void keysGoToTheSubtasksInTurn() {
    StreamExecutionEnvironment env =
        new StreamExecutionEnvironment(LocalFlink.configuration()).setParallelism(4);
    assertThat(SpreadKeys.of(9, env))
        .doesNotHaveDuplicates()
        .map(
            key ->
                KeyGroupRangeAssignment.assignKeyToParallelOperator(
                    key, env.getMaxParallelism(), 4))
        .containsExactly(0, 1, 2, 3, 0, 1, 2, 3, 0);
  }
}
