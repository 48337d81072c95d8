package io.streamfolio.live.job;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.clock.MarketClock;
import io.streamfolio.live.clock.MarketTime;
import io.streamfolio.live.clock.PartitionTime;
import io.streamfolio.live.clock.Survey;
import io.streamfolio.live.clock.Surveyor;
import io.streamfolio.live.clock.TickRun;
import io.streamfolio.live.config.Catalog;
import io.streamfolio.live.config.Change;
import io.streamfolio.live.config.Connection;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Roster;
import io.streamfolio.live.config.TimeRules;
import io.streamfolio.live.events.EventLog;
import io.streamfolio.live.events.EventReader;
import io.streamfolio.live.publish.Readiness;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.live.store.StoredRoster;
import io.streamfolio.live.wire.EventDecoder;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Reason;
import io.streamfolio.live.wire.Registry;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.operators.Alerts;
import io.streamfolio.operators.state.OpenBars;
import io.streamfolio.operators.state.PartialBar;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link MarketClock} and the {@link Switchboard} in Flink. There is one instance, as a
 * market has one time.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState and open first.
final class TickGate extends AbstractStreamOperator<PartialBar>
    implements OneInputStreamOperator<TickRun, PartialBar> {
  private static final long serialVersionUID = 1;

  private final Connection connection;
  private final TimeRules rules;
  private final TickDialect dialect;
  private final String topic;
  private final String run;
  private final Switchboard.Start filed;
  private final HashSet<String> retired;
  private final long checkpointMillis;
  private final @Nullable Registry registry;
  private final JobStart start;
  private final Histories histories;
  private final @Nullable String eventsTopic;

  private transient ListState<MarketTime> savedTime;
  private transient MarketTime time;
  private transient ListState<EventLog> savedEvents;
  private transient EventLog events;
  private transient ListState<Roster> savedRoster;
  private transient Roster restoredRoster;
  private transient ListState<OpenBars> savedBars;
  private transient Switchboard board;
  private transient Herald herald;
  private transient @Nullable EventIntake intake;
  private transient MarketClock clock;
  private transient Surveyor surveyor;
  private transient Alerts alerts;
  private transient Counts counts;
  private transient boolean cutOff;
  private transient boolean beyondCalendar;
  private transient boolean checkpointed;
  private transient boolean surveyed;
  private transient volatile long unread;
  private transient volatile long held;

  TickGate(LiveConfig config, Catalog catalog, JobStart start, String run, Histories histories) {
    connection = config.connection;
    rules = config.time;
    dialect = config.dialect;
    topic = config.ticks;
    this.run = run;
    filed = new Switchboard.Start(start.jobId(), config.file.toString(), catalog);
    retired = new HashSet<>(config.retired);
    checkpointMillis = config.checkpointMillis;
    registry = config.registry;
    this.start = start;
    this.histories = histories;
    eventsTopic = config.events;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    OperatorStateStore store = context.getOperatorStateStore();
    savedTime =
        store.getListState(
            new ListStateDescriptor<>("time", new MarketTime.Format().typeInformation()));
    savedRoster =
        store.getListState(
            new ListStateDescriptor<>(StoredRoster.NAME, new Roster.Format().typeInformation()));
    savedEvents =
        store.getListState(
            new ListStateDescriptor<>("events", new EventLog.Format().typeInformation()));
    savedBars =
        store.getListState(
            new ListStateDescriptor<>("open-bars", new OpenBars.Format().typeInformation()));
    events = new EventLog();
    savedEvents.get().forEach(restored -> events = restored);
    time = new MarketTime();
    savedTime.get().forEach(restored -> time = restored);
    restoredRoster = Roster.of(topic, run, filed.catalog().started());
    savedRoster.get().forEach(restored -> restoredRoster = restored);
    refusingForGood(() -> restoredRoster.requireTopic(topic));
  }

  private static void refusingForGood(Runnable check) {
    try {
      check.run();
    } catch (BadInputException e) {
      throw new SuppressRestartsException(e);
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    savedTime.update(List.of(time));
    board.judge.forgetOldest();
    savedRoster.update(List.of(board.roster()));
    herald.saving(board.roster(), context.getCheckpointId());
    savedEvents.update(List.of(events));
    savedBars.update(List.of(board.held()));
  }

  /** The source's offsets already count the ticks that wait for the events. */
  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws InterruptedException {
    if (intake != null && intake.holdsAny()) {
      intake.release(clock::accept);
    }
    board.watch();
  }

  @Override
  public void finish() {
    board.flush(Long.MAX_VALUE);
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    if (!checkpointed) {
      start.markCheckpointed();
      checkpointed = true;
    }
    herald.completed(
        checkpoint,
        news ->
            news.put("kafka", surveyor.trouble())
                .put("unread", unread)
                .put("lastTick", time.lastTick)
                .set("unseen", Bulletins.JSON.valueToTree(board.missed())));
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
    herald = new Herald(start, checkpointMillis);
    Consumer<PartialBar> bars = bar -> output.collect(new StreamRecord<>(bar, bar.start));
    // They belong to the portfolios as those were.
    savedBars.get().forEach(restored -> restored.sendUpTo(Long.MAX_VALUE, bars));
    board =
        new Switchboard(filed, restoredRoster, time, events, eventsTopic != null, bars, this::warn);
    surveyor = new Surveyor(connection, topic, time.offsets());
    surveyor.start();
    awaitBroker();
    // Flink's own restarts keep the run, and with it whatever has been applied since.
    if (!restoredRoster.run().equals(run)) {
      reconcile();
    }
    board.connect(() -> clock.followSymbols());
    PatientRegistry schemas = new PatientRegistry(registry, alerts);
    clock =
        new MarketClock(
            rules,
            board.symbols,
            new TickDecoder(dialect, schemas),
            time,
            System::currentTimeMillis,
            new Verdicts());
    if (eventsTopic != null) {
      intake =
          new EventIntake(
              eventsTopic,
              new EventReader(connection, eventsTopic, events),
              new EventDecoder(schemas),
              board.judge,
              board::accept,
              alerts,
              this::reject);
    }
    Readiness.report(getRuntimeContext());
    var unused =
        getProcessingTimeService()
            .scheduleWithFixedDelay(due -> survey(), 0, Surveyor.PERIOD_MILLIS);
  }

  /**
   * An apply that was sent before the start keeps its own bar, even if the file asks for the same.
   */
  private void reconcile() throws InterruptedException {
    if (eventsTopic != null) {
      EventIntake.readAhead(
          new EventReader(connection, eventsTopic, events.bookmark()), board::preview);
    }
    for (Change change : board.reconcile(filed.catalog().started(), retired, run)) {
      StagedHistory history = histories.staged().get(change.name());
      if (change.kind() == Change.Kind.STARTS && history != null) {
        refusingForGood(() -> history.requireReaches(change.name(), time.lastTick));
      } else if (change.kind() == Change.Kind.STAYS) {
        alerts.raise(change.toString());
      }
    }
  }

  private void warn(Rejection rejection) {
    alerts.raise(rejection.getDetail());
    output.collect(LiveJob.REJECTIONS, new StreamRecord<>(rejection));
  }

  /** No tick is read and no checkpoint taken until the topic is known to be the state's own. */
  private void awaitBroker() throws InterruptedException {
    Survey survey;
    while ((survey = surveyor.survey(time.offsets())) == null) {
      watchBroker();
      Thread.sleep(10);
    }
    if (time.topicId.isEmpty()) {
      time.begin(survey);
    }
    checkContinuity(survey);
  }

  @Override
  public void processElement(StreamRecord<TickRun> record) throws InterruptedException {
    if (!surveyed) {
      survey();
    }
    if (intake == null) {
      clock.accept(record.getValue());
    } else if (intake.hold(record.getValue())) {
      intake.release(clock::accept);
    }
  }

  /** Time is this operator's to tell. Not even a drain closes a half-filled bar. */
  @Override
  public void processWatermark(Watermark mark) {}

  private void survey() throws InterruptedException {
    Survey survey = surveyor.survey(time.offsets());
    // No bar may close before the events are read, which cannot be while Kafka is away.
    if (survey != null && (intake == null || surveyor.trouble() == null)) {
      if (intake != null) {
        intake.release(clock::accept);
      }
      checkContinuity(survey);
      clock.accept(survey, Survey.now());
      unread = survey.unread();
      surveyed = true;
    }
    held = time.partitions.stream().mapToLong(partition -> partition.held.size()).sum();
    watchBroker();
  }

  private void watchBroker() {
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
    if (!time.topicId.equals(survey.topicId())) {
      throw new SuppressRestartsException(
          new BadInputException(
              "the topic '%s' is not the one that the checkpoints are of: it was created anew, or this is another broker; use a new checkpoints.dir. A sandbox keeps its topics only with --dir"
                  .formatted(topic)));
    }
  }

  @Override
  public void close() throws Exception {
    if (herald != null) {
      herald.stopped();
    }
    if (surveyor != null) {
      surveyor.close();
    }
    if (intake != null) {
      intake.close();
    }
    super.close();
  }

  private void reject(Reason reason, Rejection rejection) {
    counts.rejected(reason);
    output.collect(LiveJob.REJECTIONS, new StreamRecord<>(rejection));
  }

  private final class Verdicts implements MarketClock.Output {

    @Override
    public void accept(Tick tick) {
      counts.accepted(1);
      board.route(tick);
    }

    @Override
    public void accept(TickRun.Digest ticks, int count) {
      counts.accepted(count);
      board.route(ticks);
    }

    @Override
    public void reject(Message message, Reason reason, String detail) {
      if (reason == Reason.UNKNOWN_DATE && !beyondCalendar) {
        beyondCalendar = true;
        alerts.raise(detail);
      }
      TickGate.this.reject(reason, message.rejection(reason, detail));
    }

    @Override
    public void expired(int partition, long from, long to) {
      String detail =
          "Kafka deleted up to %d unread ticks, offsets %d to %d of partition %d; results will differ from a backtest's"
              .formatted(to - from, from, to - 1, partition);
      alerts.raise(detail);

      Rejection hole =
          new Rejection(Reason.EXPIRED.toString(), detail, null, partition, from, null);
      TickGate.this.reject(Reason.EXPIRED, hole);
    }

    @Override
    public void close(long closed) {
      board.flush(closed - 1);
      output.emitWatermark(new Watermark(closed - 1));
    }
  }
}
