package io.streamfolio.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codec;
import io.streamfolio.pipeline.engine.Engine;
import io.streamfolio.pipeline.engine.LocalFlink;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FinalCheckpointTest {
  private static final int ROWS = 100;
  private static final AtomicInteger LOST = new AtomicInteger();

  @TempDir Path dir;

  /** Turns numbers into bars, and loses the first two checkpoints. */
  private static final class Losing extends AbstractStreamOperator<Bar>
      implements OneInputStreamOperator<Long, Bar> {
    private static final long serialVersionUID = 1;

    @Override
    public void processElement(StreamRecord<Long> number) {
      output.collect(new StreamRecord<>(new Bar("market", number.getValue(), new double[1])));
    }

    @Override
    public OperatorSnapshotFutures snapshotState(
        long id, long time, CheckpointOptions options, CheckpointStreamFactory streams)
        throws Exception {
      OperatorSnapshotFutures snapshot = super.snapshotState(id, time, options, streams);
      if (LOST.get() < 2) {
        LOST.incrementAndGet();
        snapshot.setOperatorStateRawFuture(
            new FutureTask<>(
                () -> {
                  throw new IOException("injected");
                }));
      }
      return snapshot;
    }
  }

  /** Lost checkpoints are tolerated, or each restarts the job. The timeout only ends a hang. */
  @ParameterizedTest
  @ValueSource(ints = {2, 0})
  @Timeout(300)
  void aJobWhoseLastCheckpointIsLostDoesNotWaitForTheNextPeriodicOne(int tolerated)
      throws IOException {
    LOST.set(0);
    Configuration configuration =
        LocalFlink.configuration()
            .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofDays(1))
            .set(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER, tolerated);
    Codec<Bar> format = Bar.CODEC;
    List<Long> times = new ArrayList<>();
    try (Engine engine = new LocalFlink(configuration, 2);
        Workspace workspace = new Workspace(dir.toString(), engine)) {
      new Runner(engine, workspace, 2)
          .run(
              "losing",
              env ->
                  env.fromSequence(0, ROWS - 1)
                      .uid("numbers")
                      .setParallelism(1)
                      .transform("losing", Bar.TYPE, new Losing())
                      .uid("losing")
                      .setParallelism(1)
                      .sinkTo(RecordFiles.sink(format, workspace.path("out"), Bar::portfolio))
                      .uid("out"),
              done -> {});
      for (var part : RecordFiles.parts(workspace.path("out/market"))) {
        RecordReader.forEach(format, part, bar -> times.add(bar.time()));
      }
    }
    assertThat(LOST).hasValue(2);
    assertThat(times)
        .containsExactlyInAnyOrderElementsOf(LongStream.range(0, ROWS).boxed().toList());
  }
}
