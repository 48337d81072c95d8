package io.streamfolio.live.job;

import io.streamfolio.accounting.Event;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.live.clock.TickRun;
import io.streamfolio.live.config.Catalog;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.publish.Destination;
import io.streamfolio.live.publish.Outbox;
import io.streamfolio.live.publish.Outgoing;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.live.wire.Framing;
import io.streamfolio.live.wire.ResultCodecs;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codecs;
import io.streamfolio.operators.Report;
import io.streamfolio.operators.state.PartialBar;
import io.streamfolio.operators.steps.BarWindows;
import io.streamfolio.operators.steps.PortfolioFunction;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** The live job's graph, for any Flink: ticks → bars → allocator and ledger → allocations. */
public final class LiveJob {
  static final OutputTag<Rejection> REJECTIONS =
      new OutputTag<>("rejections", ResultCodecs.REJECTION.typeInformation());

  private final LiveConfig config;
  private final JobStart start;
  private final Destination destination;
  private final Histories histories;

  private final boolean incremental;
  private final @Nullable Path state;

  private LiveJob(
      LiveConfig config,
      JobStart start,
      Destination destination,
      Histories histories,
      boolean incremental)
      throws IOException {
    this.incremental = incremental;
    state = incremental ? start.stateToBuildOn() : start.resumeFrom();
    this.config = config;
    this.start = start;
    this.destination = destination;
    this.histories = histories;
  }

  /**
   * Reads the portfolios' history files into the run's folder.
   *
   * @param cluster the configuration of the Flink that it will run on
   * @param republish see {@link Destination}
   * @param notes is told what was guessed or looks suspect in them
   */
  public static LiveJob prepare(
      LiveConfig config,
      JobStart start,
      ReadableConfig cluster,
      boolean republish,
      Consumer<String> notes)
      throws IOException {
    boolean incremental = Changelog.isUsed(config, cluster, notes);
    Path staging = new Path(start.folder(), "history");
    Histories histories =
        StagedHistory.stage(config.portfolios, staging, start.resumeFrom() != null, notes);
    return new LiveJob(config, start, Destination.of(config, republish), histories, incremental);
  }

  public Histories histories() {
    return histories;
  }

  /** What the job needs of Flink, wherever it runs. */
  public Configuration settings() {
    Configuration settings = restarts();
    settings.addAll(Changelog.settings(incremental, config.checkpointMillis));
    if (state != null) {
      settings.set(StateRecoveryOptions.SAVEPOINT_PATH, state.toString());
    }
    return settings
        .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, start.folder().toString())
        .set(
            CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(config.checkpointMillis))
        .set(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE)
        .set(
            CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
            ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
        // Bars in flight would be restored without the watermark that closes them.
        .set(CheckpointingOptions.ENABLE_UNALIGNED, false)
        .set(CheckpointingOptions.FS_WRITE_BUFFER_SIZE, 1 << 18)
        .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(10))
        .set(PipelineOptions.GENERIC_TYPES, false)
        .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
        .set(PipelineOptions.OBJECT_REUSE, true);
  }

  /** Without a limit, as an outage has none. Only a fault that returns at once slows them down. */
  private static Configuration restarts() {
    return new Configuration()
        .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
        .set(
            RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_INITIAL_BACKOFF,
            Duration.ofMillis(300))
        .set(
            RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF,
            Duration.ofSeconds(10))
        .set(
            RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_RESET_BACKOFF_THRESHOLD,
            Duration.ofSeconds(1))
        .set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS, Integer.MAX_VALUE);
  }

  /** Adds the job to an environment that has its {@link #settings}. */
  public void build(StreamExecutionEnvironment env) {
    Catalog catalog = new Catalog(config.portfolios);
    SingleOutputStreamOperator<PartialBar> parts =
        env.fromSource(TickSource.of(config), WatermarkStrategy.noWatermarks(), "ticks")
            .uid("ticks")
            .transform("reduce ticks", TickRun.TYPE, new TickReader(config))
            .uid("reduce-ticks")
            .transform(
                "market clock",
                PartialBar.TYPE,
                new TickGate(config, catalog, start, destination.run(), histories))
            .uid("market-clock")
            .setParallelism(1);

    SingleOutputStreamOperator<Bar> bars =
        stillKeyed(
                BarWindows.close(parts).transform("batch", Bar.TYPE, new Batcher()).uid("batch"),
                Bar::portfolio)
            .transform(
                "warm start",
                Bar.TYPE,
                WarmStart.operator(histories, catalog, new Path(start.folder(), "history")))
            .uid("warm-start");
    SingleOutputStreamOperator<Event> events =
        stillKeyed(bars, Bar::portfolio)
            .transform(
                "portfolios",
                Codecs.EVENT.typeInformation(),
                new Portfolios(catalog, new Bulletins(start.folder()), config.portfolioMetrics))
            .uid("portfolios");
    SingleOutputStreamOperator<Allocation> allocations =
        stillKeyed(events.getSideOutput(PortfolioFunction.REPORTS), Report::portfolio)
            .process(new Publisher(start.jobId()), ResultCodecs.ALLOCATION.typeInformation())
            .name("publish")
            .uid("publish");

    DataStream<Rejection> failures =
        events
            .getSideOutput(PortfolioFunction.TROUBLES)
            .map(LiveJob::rejection, REJECTIONS.getTypeInfo())
            .name("failures")
            .uid("failures");
    publish(
        allocations,
        parts
            .getSideOutput(REJECTIONS)
            .union(
                bars.getSideOutput(REJECTIONS), allocations.getSideOutput(REJECTIONS), failures));
  }

  private static Rejection rejection(PortfolioFunction.Trouble trouble) {
    return new Rejection(trouble.reason(), trouble.detail(), trouble.portfolio(), null, null, null);
  }

  /** The encoders have the uids of release 0.1.0's sinks, so that its savepoints find them. */
  private void publish(DataStream<Allocation> allocations, DataStream<Rejection> rejections) {
    Framing framing = destination.framing();
    DataStream<Outgoing> messages =
        allocations
            .map(each -> Outgoing.of(each, framing), Outgoing.TYPE)
            .name("allocations")
            .uid("allocations")
            .union(
                rejections
                    .map(each -> Outgoing.of(each, framing), Outgoing.TYPE)
                    .name("rejected")
                    .uid("rejected")
                    .setParallelism(1));
    Outbox.publish(messages, destination, start, config.checkpointMillis);
  }

  /** The window has keyed by portfolio already, so what follows is chained to it. */
  private static <T> KeyedStream<T, String> stillKeyed(
      DataStream<T> stream, KeySelector<T, String> portfolio) {
    return DataStreamUtils.reinterpretAsKeyedStream(stream, portfolio, Types.STRING);
  }
}
