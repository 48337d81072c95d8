package io.streamfolio.live.run;

import io.streamfolio.live.clock.Survey;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Topics;
import io.streamfolio.live.job.Counts;
import io.streamfolio.live.publish.Readiness;
import io.streamfolio.operators.Alerts;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.core.execution.JobClient;

/** Tells the user what is new about a running job. */
final class Watcher {
  private static final long REPORT_MILLIS = 10_000;

  private final LiveConfig config;
  private final JobClient job;
  private final CompletableFuture<?> end;
  private final String howToStop;
  private final Consumer<String> say;
  private final Set<String> warned = new HashSet<>();
  private boolean ready;
  private boolean restarting;
  private long restartToldAt = Survey.now() - REPORT_MILLIS;
  private String counts = Counts.describe(Map.of());
  private long reportedAt = Survey.now() - REPORT_MILLIS;

  Watcher(LiveConfig config, JobClient job, String howToStop, Consumer<String> say) {
    this.config = config;
    this.job = job;
    this.end = job.getJobExecutionResult();
    this.howToStop = howToStop;
    this.say = say;
  }

  /** Whether the job has accepted its state and reached Kafka. */
  boolean isReady() {
    return ready;
  }

  /** Returns whether the job goes on. */
  boolean watch() throws InterruptedException, ExecutionException {
    if (end.isDone()) {
      end.get();
      return false;
    }
    // A job that has just failed no longer answers; the next look finds out why.
    Map<String, Object> accumulators = job.getAccumulators().exceptionally(e -> Map.of()).get();
    JobStatus status = job.getJobStatus().exceptionally(e -> JobStatus.FAILED).get();
    if (status == JobStatus.RESTARTING
        && !restarting
        && Survey.now() - restartToldAt >= REPORT_MILLIS) {
      restartToldAt = Survey.now();
      say.accept(
          Topics.resolves(config.connection)
              ? "warning: the job met a fault, and restarts from its last checkpoint"
              : "warning: the job waits for a broker's name to resolve: "
                  + config.connection.bootstrap());
    }
    restarting = status == JobStatus.RESTARTING;
    boolean running = status == JobStatus.RUNNING && Readiness.isIn(accumulators);
    if (!ready && running) {
      ready = true;
      say.accept(
          "Running: %s -> %s at %s. %s"
              .formatted(
                  config.ticks, config.allocations, config.connection.bootstrap(), howToStop));
    }
    Alerts.in(accumulators).forEach(this::warn);
    String now = Counts.describe(accumulators);
    if (running && !now.equals(counts) && Survey.now() - reportedAt >= REPORT_MILLIS) {
      counts = now;
      reportedAt = Survey.now();
      say.accept(now);
    }
    return true;
  }

  /** Says it once. */
  void warn(String warning) {
    if (warned.add(warning)) {
      say.accept("warning: " + warning);
    }
  }
}
