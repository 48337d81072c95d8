package io.streamfolio.live.publish;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.operators.Alerts;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.OperatorStateCheckpointOutputStream;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StatePartitionStreamProvider;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Keeps messages in its state until they are known to be committed, and publishes them once their
 * checkpoint is complete. No transaction spans a checkpoint, so no timeout of Kafka's can lose one.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState and open first.
public final class Outbox extends AbstractStreamOperator<Void>
    implements OneInputStreamOperator<Outgoing, Void> {
  private static final long serialVersionUID = 1;
  private static final long WATCH_MILLIS = 50;
  private static final long STOP_SECONDS = 20;

  private final Destination destination;
  private final String jobId;
  private final long checkpointMillis;
  private final Bulletins bulletins;

  private transient ListState<OutboxState> saved;
  private transient Backlog backlog;
  private transient Sender sender;
  private transient Alerts alerts;
  private transient Queue<String> news;

  /** Since the last barrier. */
  private transient List<Outgoing> fresh;

  /** By the checkpoint that has to complete first. */
  private transient NavigableMap<Long, List<Outgoing>> sealed;

  /** Of the snapshot that is being taken. */
  private transient List<Outgoing> unsent;

  private transient long freshBytes;
  private transient long mostBytes;
  private transient double owedMillis;
  private transient boolean troubled;
  private transient boolean behind;
  private transient @Nullable ObjectNode posted;

  private Outbox(Destination destination, JobStart start, long checkpointMillis) {
    bulletins = new Bulletins(start.folder());
    this.destination = destination;
    jobId = start.jobId();
    this.checkpointMillis = checkpointMillis;
  }

  /**
   * Ends a job's graph.
   *
   * @param start whose id starts the transactional id, unless restored state brings its own
   */
  public static void publish(
      DataStream<Outgoing> messages,
      Destination destination,
      JobStart start,
      long checkpointMillis) {
    DataStream<Void> end =
        messages
            .transform("outbox", Types.VOID, new Outbox(destination, start, checkpointMillis))
            .uid("outbox")
            .setParallelism(1);
    FormerSink.follow(end, destination.connection(), start.jobId());
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    saved =
        context
            .getOperatorStateStore()
            .getListState(
                new ListStateDescriptor<>("outbox", new OutboxState.Format().typeInformation()));
    OutboxState state = new OutboxState();
    state.job = jobId;
    for (OutboxState restored : saved.get()) {
      state = restored;
    }
    for (StatePartitionStreamProvider raw : context.getRawOperatorStateInputs()) {
      DataInputStream in = new DataInputStream(new BufferedInputStream(raw.getStream()));
      for (int left = in.readInt(); left > 0; left--) {
        state.waiting.add(Outgoing.read(in));
      }
    }
    news = new ConcurrentLinkedQueue<>();
    backlog = new Backlog(state, destination, news::add);
    sender = new Sender(destination, backlog, context.isRestored());
  }

  /** No checkpoint is taken before this returns, so a refusal leaves none. */
  @Override
  public void open() throws Exception {
    super.open();
    fresh = new ArrayList<>();
    sealed = new TreeMap<>();
    mostBytes = Runtime.getRuntime().maxMemory() / 16;
    alerts = new Alerts(getRuntimeContext());
    for (String portfolio : backlog.failed()) {
      if (destination.portfolios().contains(portfolio)) {
        alerts.raise(
            "portfolio '%s' has failed on an allocation too large for Kafka. A new name starts it afresh"
                .formatted(portfolio));
      }
    }
    MetricGroup metrics = getMetricGroup().addGroup("streamfolio");
    metrics.gauge("unpublishedBytes", backlog::bytes);
    metrics.gauge(
        "unsoundPortfolios",
        () -> backlog.failed().stream().filter(destination.portfolios()::contains).count());
    sender.start();
    await(sender::hasBegun);
    Readiness.report(getRuntimeContext());
    var unused = getProcessingTimeService().scheduleWithFixedDelay(due -> watch(), 0, WATCH_MILLIS);
  }

  private void await(BooleanSupplier done) throws InterruptedException {
    while (!done.getAsBoolean()) {
      watch();
      Thread.sleep(5);
    }
  }

  private void watch() {
    sender.check();
    for (String alert = news.poll(); alert != null; alert = news.poll()) {
      alerts.raise(alert);
    }
    String trouble = sender.trouble();
    if (troubled != (trouble != null)) {
      troubled = !troubled;
      Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
      alerts.raise(
          troubled
              ? "cannot publish at %s (%s); allocations wait".formatted(now, trouble)
              : "publishing again at " + now);
    }
  }

  @Override
  public void processElement(StreamRecord<Outgoing> record) throws InterruptedException {
    Outgoing message = record.getValue();
    if (!behind && backlog.isPublished(message)) {
      behind = true;
      alerts.raise(
          "the topic '%s' is ahead of the restored state; allocations that it has are not published again"
              .formatted(destination.allocations()));
    }
    fresh.add(message);
    freshBytes += message.value().length;
    if (freshBytes > mostBytes) {
      // Stopping would hold up the barrier that frees the memory, so this only slows down.
      owedMillis += (double) checkpointMillis * message.value().length / (double) mostBytes;
      Thread.sleep((long) owedMillis);
      owedMillis %= 1;
    }
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpoint, long time, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    sealed.put(checkpoint, fresh);
    fresh = new ArrayList<>();
    freshBytes = 0;
    if (options.getCheckpointType() instanceof SavepointType type && type.isSynchronous()) {
      // A stop leaves nothing in doubt, and so can outlast the topics' retention too.
      release(checkpoint);
      long deadline = System.nanoTime() + SECONDS.toNanos(STOP_SECONDS);
      await(() -> backlog.bytes() == 0 || System.nanoTime() - deadline > 0);
      if (backlog.bytes() > 0) {
        alerts.raise("Kafka has not taken the last allocations; the next start publishes them");
      }
    }
    OutboxState state = backlog.snapshot();
    sealed.values().forEach(state.waiting::addAll);
    // A portfolio that an apply has added is this state's own from its first allocation on.
    state.waiting.stream()
        .filter(Outgoing::isAllocation)
        .forEach(each -> state.published.putIfAbsent(each.key(), -1L));
    unsent = List.copyOf(state.waiting);
    state.waiting.clear();
    saved.update(List.of(state));
    return super.snapshotState(checkpoint, time, options, streams);
  }

  /** The messages go into raw state, as Flink writes managed operator state a byte at a time. */
  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    if (!unsent.isEmpty()) {
      OperatorStateCheckpointOutputStream raw = context.getRawOperatorStateOutput();
      raw.startNewPartition();
      DataOutputStream out = new DataOutputStream(raw);
      out.writeInt(unsent.size());
      for (Outgoing message : unsent) {
        message.write(out);
      }
      unsent = List.of();
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    release(checkpoint);
    post();
    await(() -> backlog.bytes() <= 2 * mostBytes);
  }

  private void post() {
    OutboxState state = backlog.snapshot();
    ObjectNode content = Bulletins.JSON.createObjectNode().put("trouble", sender.trouble());
    content.set("sequences", Bulletins.JSON.valueToTree(state.published));
    content.set("failed", Bulletins.JSON.valueToTree(state.failed));
    if (!content.equals(posted)) {
      posted = content.deepCopy();
      bulletins.post("outbox", content);
    }
  }

  private void release(long checkpoint) {
    Map<Long, List<Outgoing>> covered = sealed.headMap(checkpoint, true);
    covered.values().forEach(backlog::add);
    covered.clear();
  }

  @Override
  public void close() throws Exception {
    if (sender != null) {
      sender.close();
    }
    super.close();
  }
}
