package io.streamfolio.live.job;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.clock.MarketClock;
import io.streamfolio.live.clock.MarketTime;
import io.streamfolio.live.clock.PartitionTime;
import io.streamfolio.live.clock.Survey;
import io.streamfolio.live.clock.Surveyor;
import io.streamfolio.live.clock.Symbols;
import io.streamfolio.live.config.Connection;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Roster;
import io.streamfolio.live.config.TimeRules;
import io.streamfolio.live.events.EventJudge;
import io.streamfolio.live.events.EventLog;
import io.streamfolio.live.events.EventReader;
import io.streamfolio.live.publish.Readiness;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.live.wire.EventDecoder;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.Reason;
import io.streamfolio.live.wire.Registry;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.market.Action;
import io.streamfolio.operators.Alerts;
import io.streamfolio.operators.SizedTick;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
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

/** Runs the {@link MarketClock} in Flink. There is one instance, as a market has one time. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState and open first.
final class TickGate extends AbstractStreamOperator<Tick>
    implements OneInputStreamOperator<Message, Tick> {
  private static final long serialVersionUID = 1;

  private final Connection connection;
  private final TimeRules rules;
  private final TickDialect dialect;
  private final Roster configured;
  private final @Nullable Registry registry;
  private final JobStart start;
  private final Histories histories;
  private final @Nullable String eventsTopic;
  private final ArrayList<Action> renames;

  private transient ListState<MarketTime> savedTime;
  private transient MarketTime time;
  private transient ListState<EventLog> savedEvents;
  private transient EventLog events;
  private transient Symbols symbols;
  private transient EventJudge judge;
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

  TickGate(LiveConfig config, JobStart start, Histories histories) {
    connection = config.connection;
    rules = config.time;
    dialect = config.dialect;
    configured = Roster.of(config);
    registry = config.registry;
    this.start = start;
    this.histories = histories;
    eventsTopic = config.events;
    renames =
        config.portfolios.stream()
            .flatMap(portfolio -> portfolio.actions().stream())
            .filter(action -> action.kind() == Action.Kind.RENAME)
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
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
    savedEvents =
        store.getListState(
            new ListStateDescriptor<>("events", new EventLog.Format().typeInformation()));
    events = new EventLog();
    savedEvents.get().forEach(restored -> events = restored);
    time = new MarketTime();
    savedTime.get().forEach(restored -> time = restored);
    Roster roster = configured;
    for (Roster former : savedRoster.get()) {
      try {
        roster = configured.after(former);
        histories
            .staged()
            .forEach(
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
    judge.forgetOldest();
    savedEvents.update(List.of(events));
  }

  /** The source's offsets already count the ticks that wait for the events. */
  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) throws InterruptedException {
    if (intake != null && intake.holdsAny()) {
      intake.release(clock::accept);
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    if (!checkpointed) {
      start.markCheckpointed();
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
    symbols = new Symbols(configured.feeds());
    symbols.learn(renames);
    judge =
        new EventJudge(
            symbols,
            events,
            time,
            bar -> output.collect(LiveJob.ACTIONS, new StreamRecord<>(bar, bar.start)));
    judge.resend();
    if (eventsTopic != null) {
      intake =
          new EventIntake(
              eventsTopic,
              new EventReader(connection, eventsTopic, events),
              new EventDecoder(this::lookUp),
              judge,
              alerts,
              this::reject);
    }
    clock =
        new MarketClock(
            rules,
            symbols,
            new TickDecoder(dialect, this::lookUp),
            time,
            System::currentTimeMillis,
            new Verdicts());
    surveyor = new Surveyor(connection, configured.topic(), time.offsets());
    surveyor.start();
    awaitBroker();
    Readiness.report(getRuntimeContext());
    var unused =
        getProcessingTimeService()
            .scheduleWithFixedDelay(due -> survey(), 0, Surveyor.PERIOD_MILLIS);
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

  /** A tick is not rejected for an outage of the registry, so all ticks wait. */
  private Optional<Registry.Entry> lookUp(int id) {
    for (int attempt = 0; registry != null; attempt++) {
      try {
        return registry.find(id);
      } catch (IOException | BadInputException e) {
        if (attempt == 1) {
          alerts.raise(e.getMessage() + "; ticks wait for it");
        }
      }
      try {
        Thread.sleep(500);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("stopped while waiting for the schema registry", e);
      }
    }
    return Optional.empty();
  }

  @Override
  public void processElement(StreamRecord<Message> record) throws InterruptedException {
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
                  .formatted(configured.topic())));
    }
  }

  @Override
  public void close() throws Exception {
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
    private final StreamRecord<Tick> reused = new StreamRecord<>(new Tick());

    @Override
    public void accept(Tick tick) {
      counts.accepted();
      if (symbols.isPlain(tick.getSymbol())) {
        pass(tick);
        return;
      }
      for (String name : symbols.named(tick.getSymbol(), tick.getTime().toEpochMilli())) {
        pass(
            SizedTick.of(
                new Tick(name, tick.getTime(), tick.getPrice(), tick.getSequence()),
                SizedTick.sizeOf(tick)));
      }
    }

    private void pass(Tick tick) {
      if (intake != null) {
        judge.passed(tick.getSymbol(), tick.getTime().toEpochMilli());
      }
      output.collect(reused.replace(tick));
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
      output.emitWatermark(new Watermark(closed - 1));
    }
  }
}
