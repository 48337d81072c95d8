package io.streamfolio.live.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.live.clock.Survey;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.config.Topics;
import io.streamfolio.live.job.Counts;
import io.streamfolio.live.job.Endpoints;
import io.streamfolio.live.job.LiveJob;
import io.streamfolio.live.job.StagedHistory;
import io.streamfolio.live.job.StateDirectory;
import io.streamfolio.operators.Alerts;
import io.streamfolio.pipeline.engine.Engine;
import io.streamfolio.pipeline.engine.LocalFlink;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Runs a live job inside this process, from its newest checkpoint until it is told to stop. */
public final class LiveRun {
  private static final long POLL_MILLIS = 250;
  private static final long REPORT_MILLIS = 10_000;
  private static final long STOP_SECONDS = 30;
  private static final int MOST_LISTED = 20;

  private final JobClient job;
  private final CompletableFuture<?> end;
  private final String howToStop;
  private final Consumer<String> say;
  private final Set<String> alerted = new HashSet<>();
  private boolean ready;
  private boolean restarting;
  private String counts = Counts.describe(Map.of());
  private long reportedAt = Survey.now() - REPORT_MILLIS;

  LiveRun(JobClient job, String howToStop, Consumer<String> say) {
    this.howToStop = howToStop;
    this.job = job;
    this.end = job.getJobExecutionResult();
    this.say = say;
  }

  /**
   * Returns once {@code stop} has been counted down and a last checkpoint is taken.
   *
   * @param parallelism how many subtasks share the portfolios, at most
   * @param say is told the progress and warnings, a line at a time
   * @throws ExecutionException if the job fails
   */
  public static void run(
      LiveConfig config, int parallelism, CountDownLatch stop, Consumer<String> say)
      throws IOException, InterruptedException, ExecutionException {
    run(config, parallelism, null, stop, say);
  }

  /** The same, but from a savepoint if one is given. */
  public static void run(
      LiveConfig config,
      int parallelism,
      @Nullable String savepoint,
      CountDownLatch stop,
      Consumer<String> say)
      throws IOException, InterruptedException, ExecutionException {
    int slots = Math.min(parallelism, config.portfolios.size());
    try (StateDirectory directory = StateDirectory.lock(config.directory)) {
      Topics.require(config.connection, config.ticks, config.allocations, config.rejected);
      directory.requireQuiet(say);
      try (LocalFlink flink = new LocalFlink(LocalFlink.configuration(), slots)) {
        StateDirectory.Run run = directory.begin(savepoint, true);
        Configuration settings =
            withRestarts(new Configuration()).set(CoreOptions.DEFAULT_PARALLELISM, slots);
        JobClient job = submit(config, flink, settings, directory, run, say);
        LiveRun running = new LiveRun(job, "Ctrl-C stops.", say);
        while (!stop.await(POLL_MILLIS, MILLISECONDS)) {
          if (!running.watch(config)) {
            throw new IllegalStateException("the live job ended, though nobody stopped it");
          }
        }
        running.stop(run.folder());
      }
    }
  }

  /** Stages the histories and starts the job, with {@code more} laid over its own settings. */
  static JobClient submit(
      LiveConfig config,
      Engine engine,
      Configuration more,
      StateDirectory directory,
      StateDirectory.Run run,
      Consumer<String> say)
      throws IOException {
    LiveJob graph = LiveJob.prepare(config, new Path(run.folder(), "history"), say);
    describe(config, graph.histories(), say);
    Configuration settings = graph.settings(run.folder());
    settings.addAll(more);
    Path checkpoint = run.resumeFrom();
    if (checkpoint == null) {
      say.accept("Starting afresh, with checkpoints in " + LiveConfig.name(config.directory));
    } else {
      say.accept("Resuming from " + LiveConfig.name(checkpoint));
      settings.set(StateRecoveryOptions.SAVEPOINT_PATH, checkpoint.toString());
    }
    StreamExecutionEnvironment env = engine.environment(settings);
    graph.build(env, Endpoints.kafka(config, directory.jobId()));
    return engine.submit(env, directory.jobName());
  }

  /**
   * An outage fails the job only after Kafka's long timeouts, and so is retried for ever. A fault
   * that returns at once ends the run with its message.
   */
  private static Configuration withRestarts(Configuration settings) {
    return settings
        .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
        .set(
            RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_INITIAL_BACKOFF,
            Duration.ofMillis(500))
        .set(
            RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF,
            Duration.ofSeconds(5))
        .set(
            RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_RESET_BACKOFF_THRESHOLD,
            Duration.ofSeconds(30))
        .set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_ATTEMPTS, 8);
  }

  private static void describe(
      LiveConfig config, Map<String, StagedHistory> histories, Consumer<String> say) {
    for (LivePortfolio each : config.portfolios.stream().limit(MOST_LISTED).toList()) {
      StagedHistory history = histories.get(each.name());
      say.accept(
          "%s: %s on %d instruments, %s bars, training %d, rebalance %d, periods-per-year %s%s%s"
              .formatted(
                  each.name(),
                  each.definition().strategy(),
                  each.definition().instruments().size(),
                  Durations.format(Duration.ofMillis(each.barMillis())),
                  each.definition().terms().training(),
                  each.definition().terms().rebalance(),
                  each.definition().terms().text(OptionKey.PERIODS_PER_YEAR),
                  each.assumedYear() ? " (assumed)" : "",
                  history == null
                      ? ""
                      : ", %d bars of history up to %s"
                          .formatted(history.bars(), Instant.ofEpochMilli(history.end()))));
    }
    if (config.portfolios.size() > MOST_LISTED) {
      say.accept("... and " + (config.portfolios.size() - MOST_LISTED) + " more portfolios");
    }
  }

  /** Whether the job has accepted its state and reached Kafka. */
  boolean isReady() {
    return ready;
  }

  /** Tells what is new, and returns whether the job goes on. */
  boolean watch(LiveConfig config) throws InterruptedException, ExecutionException {
    if (end.isDone()) {
      end.get();
      return false;
    }
    // A job that has just failed no longer answers; the next look finds out why.
    Map<String, Object> accumulators = job.getAccumulators().exceptionally(e -> Map.of()).get();
    JobStatus status = job.getJobStatus().exceptionally(e -> JobStatus.FAILED).get();
    if (status == JobStatus.RESTARTING && !restarting) {
      say.accept("warning: the job met a fault, and restarts from its last checkpoint");
    }
    restarting = status == JobStatus.RESTARTING;
    if (!ready && Counts.isReady(accumulators)) {
      ready = true;
      say.accept(
          "Running: %s -> %s at %s. %s"
              .formatted(
                  config.ticks, config.allocations, config.connection.bootstrap(), howToStop));
    }
    for (String alert : Alerts.in(accumulators)) {
      if (alerted.add(alert)) {
        say.accept("warning: " + alert);
      }
    }
    String now = Counts.describe(accumulators);
    if (Counts.isReady(accumulators)
        && !now.equals(counts)
        && Survey.now() - reportedAt >= REPORT_MILLIS) {
      counts = now;
      reportedAt = Survey.now();
      say.accept(now);
    }
    return true;
  }

  /** Without draining: open bars stay in the state, to be filled after the next start. */
  private void stop(Path folder) throws InterruptedException {
    say.accept("Stopping...");
    try {
      job.stopWithSavepoint(false, folder.toString(), SavepointFormatType.NATIVE)
          .get(STOP_SECONDS, SECONDS);
      String total = Counts.describe(job.getJobExecutionResult().get().getAllAccumulatorResults());
      say.accept("Stopped with a last checkpoint, after " + total + ".");
    } catch (ExecutionException | TimeoutException e) {
      say.accept(
          "warning: stopped without a last checkpoint. Start again within 15 minutes, before Kafka"
              + " aborts what the one before has yet to commit.");
    }
  }
}
