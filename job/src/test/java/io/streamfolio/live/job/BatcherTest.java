package io.streamfolio.live.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.operators.Bar;
import java.util.List;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BatcherTest {
  private OneInputStreamOperatorTestHarness<Bar, Bar> batcher;

  @BeforeEach
  void open() throws Exception {
    batcher = new OneInputStreamOperatorTestHarness<>(new Batcher());
    batcher.setup(Bar.TYPE.createSerializer(null));
    batcher.open();
  }

  @AfterEach
  void close() throws Exception {
    batcher.close();
  }

  private void send(long time, int width) throws Exception {
    batcher.processElement(new Bar("a", time, new double[width]), time);
    batcher.processElement(new Bar("b", time, new double[width]), time);
    batcher.processWatermark(time);
  }

  private List<String> passed() {
    return batcher.getOutput().stream()
        .map(
            each ->
                each instanceof StreamRecord<?> record && record.getValue() instanceof Bar bar
                    ? bar.portfolio() + bar.time()
                    : "mark " + ((Watermark) each).getTimestamp())
        .toList();
  }

  @Test
  void beforeACheckpointEachPortfolioGetsItsBarsInOrderAndThenTheWatermark() throws Exception {
    send(1, 1);
    send(2, 1);
    assertThat(passed()).isEmpty();
    batcher.prepareSnapshotPreBarrier(1);
    batcher.processWatermark(3);
    assertThat(passed()).containsExactly("a1", "a2", "b1", "b2", "mark 2", "mark 3");
  }

  @Test
  void aPauseReleasesThem() throws Exception {
    send(1, 1);
    batcher.setProcessingTime(50);
    batcher.setProcessingTime(100);
    assertThat(passed()).containsExactly("a1", "b1", "mark 1");
  }

  @Test
  void barsThatNeverPauseAreNotHeldForLong() throws Exception {
    for (long time = 1; time < 300; time++) {
      send(time, 1);
      batcher.setProcessingTime(time);
    }
    assertThat(passed()).contains("a200", "b200");
  }

  @Test
  void wideBarsDoNotFillTheHeap() throws Exception {
    send(1, 200_000);
    assertThat(passed()).containsExactly("a1", "b1", "mark 1");
  }
}
