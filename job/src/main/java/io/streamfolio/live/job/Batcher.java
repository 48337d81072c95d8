package io.streamfolio.live.job;

import io.streamfolio.operators.Bar;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * While bars keep coming, as in a backlog, it passes on several of each portfolio together, which
 * then find its state in the cache. It hands everything on before a checkpoint, and so has no
 * state.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class Batcher extends AbstractStreamOperator<Bar>
    implements OneInputStreamOperator<Bar, Bar> {
  private static final long serialVersionUID = 1;

  /** At about 60 bytes each. */
  private static final int MOST_VALUES = 1 << 18;

  private static final long PAUSE_MILLIS = 30;
  private static final long MOST_MILLIS = 200;

  private transient Map<String, List<Bar>> held;
  private transient @Nullable Watermark mark;
  private transient long values;
  private transient long since;
  private transient boolean watching;

  @Override
  public void open() throws Exception {
    super.open();
    held = new LinkedHashMap<>();
  }

  @Override
  public void processElement(StreamRecord<Bar> record) throws Exception {
    Bar bar = record.getValue();
    since = held.isEmpty() ? getProcessingTimeService().getCurrentProcessingTime() : since;
    held.computeIfAbsent(bar.portfolio(), unused -> new ArrayList<>()).add(bar);
    values += bar.values().length + 1;
    if (values >= MOST_VALUES) {
      flush();
    } else if (!watching) {
      watch();
    }
  }

  private void watch() {
    watching = true;
    long before = values;
    var unused =
        getProcessingTimeService()
            .registerTimer(
                getProcessingTimeService().getCurrentProcessingTime() + PAUSE_MILLIS,
                due -> {
                  watching = false;
                  if (values == before || due - since >= MOST_MILLIS) {
                    flush();
                  } else if (!held.isEmpty()) {
                    watch();
                  }
                });
  }

  @Override
  public void processWatermark(Watermark next) throws Exception {
    mark = next;
    if (held.isEmpty()) {
      flush();
    }
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws Exception {
    flush();
  }

  @Override
  public void finish() throws Exception {
    flush();
  }

  private void flush() throws Exception {
    for (List<Bar> bars : held.values()) {
      bars.forEach(bar -> output.collect(new StreamRecord<>(bar)));
    }
    held.clear();
    values = 0;
    if (mark != null) {
      super.processWatermark(mark);
      mark = null;
    }
  }
}
