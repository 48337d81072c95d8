package io.streamfolio.live.job;

import io.streamfolio.accounting.Event;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.config.Roster;
import io.streamfolio.live.wire.ResultCodecs;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Codecs;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.steps.BarWindows;
import io.streamfolio.operators.steps.PortfolioFunction;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.OutputTag;

/** The live job's graph, for any Flink: ticks → bars → allocator and ledger → allocations. */
public final class LiveJob {
  static final OutputTag<Rejection> REJECTIONS =
      new OutputTag<>("rejections", ResultCodecs.REJECTION.typeInformation());

  private final LiveConfig config;
  private final Map<String, StagedHistory> histories;

  private LiveJob(LiveConfig config, Map<String, StagedHistory> histories) {
    this.config = config;
    this.histories = histories;
  }

  /**
   * Reads the portfolios' history files.
   *
   * @param staging a folder for their bars, which the job's tasks can reach for as long as it runs
   * @param notes is told what was guessed or looks suspect in them
   */
  public static LiveJob prepare(LiveConfig config, Path staging, Consumer<String> notes)
      throws IOException {
    return new LiveJob(config, StagedHistory.stage(config.portfolios, staging, notes));
  }

  public Map<String, StagedHistory> histories() {
    return histories;
  }

  /** What the job needs of Flink, wherever it runs. */
  public Configuration settings(Path checkpoints) {
    return new Configuration()
        .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, checkpoints.toString())
        .set(
            CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(config.checkpointMillis))
        .set(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE)
        .set(
            CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
            ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
        // Bars in flight would be restored without the watermark that closes them.
        .set(CheckpointingOptions.ENABLE_UNALIGNED, false)
        .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(10))
        .set(PipelineOptions.GENERIC_TYPES, false)
        .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
        .set(PipelineOptions.OBJECT_REUSE, true);
  }

  /** Adds the job to an environment that has its {@link #settings}. */
  public void build(StreamExecutionEnvironment env, Endpoints endpoints) {
    Roster roster = Roster.of(config);
    List<Definition> definitions =
        config.portfolios.stream().map(LivePortfolio::definition).toList();

    SingleOutputStreamOperator<Tick> ticks =
        env.fromSource(endpoints.ticks(), WatermarkStrategy.noWatermarks(), "ticks")
            .uid("ticks")
            .setParallelism(1)
            .transform("market clock", BarWindows.TICKS, new TickGate(config, histories))
            .uid("market-clock")
            .setParallelism(1);
    SingleOutputStreamOperator<Bar> bars =
        stillKeyed(BarWindows.align(ticks, roster.feeds()), Bar::portfolio)
            .process(new WarmStart(histories), Bar.TYPE)
            .name("warm start")
            .uid("warm-start");
    DataStream<Event> events =
        stillKeyed(bars, Bar::portfolio)
            .process(new PortfolioFunction(definitions, false), Codecs.EVENT.typeInformation())
            .name("portfolios")
            .uid("portfolios");
    SingleOutputStreamOperator<Allocation> allocations =
        stillKeyed(events, Event::portfolio)
            .process(new Publisher(roster), ResultCodecs.ALLOCATION.typeInformation())
            .name("publish")
            .uid("publish");

    allocations.sinkTo(endpoints.allocations()).name("allocations").uid("allocations");
    ticks
        .getSideOutput(REJECTIONS)
        .union(bars.getSideOutput(REJECTIONS), allocations.getSideOutput(REJECTIONS))
        .sinkTo(endpoints.rejections())
        .name("rejected")
        .uid("rejected")
        .setParallelism(1);
  }

  /** The window has keyed by portfolio already, so what follows is chained to it. */
  private static <T> KeyedStream<T, String> stillKeyed(
      DataStream<T> stream, KeySelector<T, String> portfolio) {
    return DataStreamUtils.reinterpretAsKeyedStream(stream, portfolio, Types.STRING);
  }
}
