package io.streamfolio.benchmarks;

import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.job.LiveJob;
import io.streamfolio.live.job.TickSource;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.live.wire.BadTickException;
import io.streamfolio.live.wire.Message;
import io.streamfolio.live.wire.TickDecoder;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.operators.steps.BarWindows;
import io.streamfolio.pipeline.engine.LocalFlink;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/**
 * The yardstick for the live job's throughput: it only reads ticks, keys them by symbol and counts.
 * It has the live job's own source, decoder and settings.
 */
public final class CountingJob {
  private static final LongAdder COUNTED = new LongAdder();

  private CountingJob() {}

  /** The pace between two counts. */
  public static double ticksPerSecond(LiveConfig config, int parallelism, long from, long to)
      throws IOException, InterruptedException, ExecutionException {
    COUNTED.reset();
    JobStart fresh = JobStart.in(config.directory, "counting");
    Configuration settings =
        LiveJob.prepare(config, fresh, new Configuration(), false, note -> {}).settings();
    settings.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    try (LocalFlink flink = new LocalFlink(LocalFlink.configuration(), parallelism)) {
      StreamExecutionEnvironment env = flink.environment(settings);
      env.fromSource(TickSource.of(config), WatermarkStrategy.noWatermarks(), "ticks")
          .uid("ticks")
          .map(new Decode(), BarWindows.TICKS)
          .uid("decode")
          .keyBy(Tick::getSymbol, Types.STRING)
          .process(new Count(), Types.LONG)
          .uid("count");
      JobClient job = flink.submit(env, "count");
      CompletableFuture<?> end = job.getJobExecutionResult();
      long first = await(from, end);
      long start = System.nanoTime();
      long last = await(to, end);
      double seconds = (System.nanoTime() - start) / 1e9;
      job.cancel().get();
      return (last - first) / seconds;
    }
  }

  private static long await(long count, CompletableFuture<?> end)
      throws InterruptedException, ExecutionException {
    while (COUNTED.sum() < count) {
      if (end.isDone()) {
        throw new IllegalStateException("the job ended early: " + end.get());
      }
      Thread.sleep(5);
    }
    return COUNTED.sum();
  }

  private static final class Decode extends RichMapFunction<Message, Tick> {
    private static final long serialVersionUID = 1;

    private transient TickDecoder decoder;

    @Override
    public void open(OpenContext context) {
      decoder = new TickDecoder(TickDialect.OURS);
    }

    @Override
    public Tick map(Message message) throws BadTickException {
      return decoder.decode(message);
    }
  }

  private static final class Count extends KeyedProcessFunction<String, Tick, Long> {
    private static final long serialVersionUID = 1;

    private transient ValueState<Long> count;

    @Override
    public void open(OpenContext context) {
      count = getRuntimeContext().getState(new ValueStateDescriptor<>("count", Types.LONG));
    }

    @Override
    public void processElement(Tick tick, Context context, Collector<Long> out) throws IOException {
      Long before = count.value();
      count.update(before == null ? 1 : before + 1);
      COUNTED.increment();
    }
  }
}
