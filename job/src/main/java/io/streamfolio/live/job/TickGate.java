package io.streamfolio.live.job;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.clock.MarketClock;
import io.streamfolio.live.clock.MarketTime;
import io.streamfolio.live.clock.PartitionTime;
import io.streamfolio.live.clock.Survey;
import io.streamfolio.live.clock.Surveyor;
import io.streamfolio.live.config.Connection;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Roster;
import io.streamfolio.live.config.TimeRules;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Reason;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.operators.Alerts;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.Path;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Runs the {@link MarketClock} in Flink. There is one instance, as a market has one time. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState and open first.
final class TickGate extends AbstractStreamOperator<Tick>
    implements OneInputStreamOperator<Message, Tick> {
  private static final long serialVersionUID = 1;

  private final Connection connection;
  private final TimeRules rules;
  private final TickDialect dialect;
  private final Roster configured;
  private final HashMap<String, StagedHistory> histories;

  private transient ListState<MarketTime> savedTime;
  private transient MarketTime time;
  private transient MarketClock clock;
  private transient Surveyor surveyor;
  private transient Alerts alerts;
  private transient Counts counts;
  private transient boolean cutOff;
  private transient boolean checkpointed;
  private transient boolean surveyed;
  private transient volatile long unread;
  private transient volatile long held;

  TickGate(LiveConfig config, Map<String, StagedHistory> histories) {
    connection = config.connection;
    rules = config.time;
    dialect = config.dialect;
    configured = Roster.of(config);
    this.histories = new HashMap<>(histories);
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    OperatorStateStore store = context.getOperatorStateStore();
    savedTime =
        store.getListState(
            new ListStateDescriptor<>("time", new MarketTime.Format().typeInformation()));
    ListState<Roster> savedRoster =
        store.getListState(
            new ListStateDescriptor<>("roster", new Roster.Format().typeInformation()));
    time = new MarketTime();
    savedTime.get().forEach(restored -> time = restored);
    Roster roster = configured;
    for (Roster former : savedRoster.get()) {
      try {
        roster = configured.after(former);
        histories.forEach(
            (name, history) -> {
              if (!former.members().containsKey(name)) {
                history.requireReaches(name, time.lastTick);
              }
            });
      } catch (BadInputException e) {
        throw new SuppressRestartsException(e);
      }
    }
    savedRoster.update(List.of(roster));
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    savedTime.update(List.of(time));
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    if (!checkpointed) {
      Configuration job = getRuntimeContext().getJobConfiguration();
      StateDirectory.markCheckpointed(
          new Path(job.get(CheckpointingOptions.CHECKPOINTS_DIRECTORY)));
      checkpointed = true;
    }
  }

  @Override
  public void open() throws Exception {
    super.open();
    alerts = new Alerts(getRuntimeContext());
    MetricGroup metrics = getMetricGroup().addGroup("streamfolio");
    counts = new Counts(getRuntimeContext(), metrics);
    metrics.gauge("unreadOffsets", () -> unread);
    metrics.gauge("heldTicks", () -> held);
    metrics.gauge(
        "lagMillis",
        () -> time.newest == PartitionTime.NONE ? 0 : System.currentTimeMillis() - time.newest);
    clock =
        new MarketClock(
            rules,
            configured.feeds(),
            new TickDecoder(dialect),
            time,
            System::currentTimeMillis,
            new Verdicts());
    surveyor = new Surveyor(connection, configured.topic(), time.offsets());
    surveyor.start();
    var unused =
        getProcessingTimeService()
            .scheduleWithFixedDelay(due -> survey(), 0, Surveyor.PERIOD_MILLIS);
  }

  @Override
  public void processElement(StreamRecord<Message> record) {
    clock.accept(record.getValue());
  }

  /** Time is this operator's to tell. Not even a drain closes a half-filled bar. */
  @Override
  public void processWatermark(Watermark mark) {}

  private void survey() {
    Survey survey = surveyor.survey(time.offsets());
    if (survey != null) {
      checkContinuity(survey);
      clock.accept(survey, Survey.now());
      unread = survey.unread();
      counts.ready();
    }
    held = time.partitions.stream().mapToLong(partition -> partition.held.size()).sum();
    String trouble = surveyor.trouble();
    if (cutOff != (trouble != null)) {
      cutOff = !cutOff;
      Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
      alerts.raise(
          cutOff
              ? "lost Kafka at %s (%s); bars stay open until it is back".formatted(now, trouble)
              : "Kafka is back at " + now);
    }
  }

  private void checkContinuity(Survey survey) {
    if (!time.topicId.isEmpty() && !time.topicId.equals(survey.topicId())) {
      throw new SuppressRestartsException(
          new BadInputException(
              "the topic '%s' is not the one that the checkpoints are of: it was created anew, or this is another broker; use a new checkpoints.dir. A sandbox keeps its topics only with --dir"
                  .formatted(configured.topic())));
    }
    time.topicId = survey.topicId();
    if (!surveyed && survey.expired() > 0) {
      alerts.raise(
          "Kafka deleted up to %d unread ticks while the job was stopped; results will differ from a backtest's"
              .formatted(survey.expired()));
    }
    surveyed = true;
  }

  @Override
  public void close() throws Exception {
    if (surveyor != null) {
      surveyor.close();
    }
    super.close();
  }

  private final class Verdicts implements MarketClock.Output {
    private final StreamRecord<Tick> reused = new StreamRecord<>(new Tick());

    @Override
    public void accept(Tick tick) {
      counts.accepted();
      output.collect(reused.replace(tick));
    }

    @Override
    public void reject(Message message, Reason reason, String detail) {
      counts.rejected(reason);
      StreamRecord<Rejection> rejection = new StreamRecord<>(message.rejection(reason, detail));
      output.collect(LiveJob.REJECTIONS, rejection);
    }

    @Override
    public void close(long closed) {
      output.emitWatermark(new Watermark(closed - 1));
    }
  }
}
