package io.streamfolio.live.job;

import io.streamfolio.live.clock.Grids;
import io.streamfolio.live.clock.Reducer;
import io.streamfolio.live.clock.TickRun;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.TimeRules;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Registry;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.operators.Alerts;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Reducer} for each partition that its subtask reads. It hands everything on before a
 * checkpoint, and so has no state.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open first.
final class TickReader extends AbstractStreamOperator<TickRun>
    implements OneInputStreamOperator<Message, TickRun> {
  private static final long serialVersionUID = 1;

  /** The longest that a tick waits for others. */
  private static final long LINGER_MILLIS = 20;

  private final TimeRules rules;
  private final TickDialect dialect;
  private final @Nullable Registry registry;
  private final long slice;

  private transient TickDecoder decoder;
  private transient Map<Integer, Reducer> reducers;
  private transient Counter read;
  private transient boolean lingering;

  TickReader(LiveConfig config) {
    rules = config.time;
    dialect = config.dialect;
    registry = config.registry;
    slice =
        new Grids(
                config.portfolios.stream()
                    .map(each -> each.rules().grid())
                    .collect(Collectors.toSet()))
            .slice(config.events != null);
  }

  @Override
  public void open() throws Exception {
    super.open();
    decoder =
        new TickDecoder(dialect, new PatientRegistry(registry, new Alerts(getRuntimeContext())));
    reducers = new HashMap<>();
    read = getMetricGroup().addGroup("streamfolio").counter("messagesRead");
  }

  @Override
  public void processElement(StreamRecord<Message> record) throws IOException {
    Message message = record.getValue();
    Reducer reducer = reducers.get(message.partition());
    if (reducer == null) {
      reducer = new Reducer(message.partition(), rules, slice, decoder, this::send);
      reducers.put(message.partition(), reducer);
    }
    reducer.accept(message);
    if (!lingering) {
      lingering = true;
      var unused =
          getProcessingTimeService()
              .registerTimer(
                  getProcessingTimeService().getCurrentProcessingTime() + LINGER_MILLIS,
                  due -> {
                    lingering = false;
                    flush();
                  });
    }
  }

  private void send(TickRun run) {
    read.inc(run.count());
    output.collect(new StreamRecord<>(run));
  }

  private void flush() {
    reducers.values().forEach(Reducer::flush);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    flush();
  }

  @Override
  public void finish() {
    flush();
  }
}
