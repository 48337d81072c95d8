package io.streamfolio.live.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Topics;
import io.streamfolio.live.job.Changelog;
import io.streamfolio.live.job.Counts;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.live.store.StateDirectory;
import io.streamfolio.operators.Alerts;
import io.streamfolio.pipeline.engine.LocalFlink;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.Path;

/** Runs a live job inside this process, from its newest checkpoint until it is told to stop. */
public final class LiveRun {
  private static final long POLL_MILLIS = 250;
  private static final long STOP_SECONDS = 60;
  private static final int CHECKPOINTS_KEPT = 3;

  /** So many faults without a checkpoint between them, and not of Kafka's making, will not pass. */
  private static final int HOPELESS = 8;

  private final LiveConfig config;
  private final Launch launch;
  private final StateDirectory directory;
  private final CountDownLatch stop;
  private final Consumer<String> say;

  private LiveRun(
      LiveConfig config,
      Launch launch,
      StateDirectory directory,
      CountDownLatch stop,
      Consumer<String> say) {
    this.config = config;
    this.launch = launch;
    this.directory = directory;
    this.stop = stop;
    this.say = say;
  }

  /**
   * Returns once {@code stop} has been counted down and a last checkpoint is taken.
   *
   * @param say is told the progress and warnings, a line at a time
   * @throws ExecutionException if the job fails
   */
  public static void run(
      LiveConfig config, Launch launch, CountDownLatch stop, Consumer<String> say)
      throws IOException, InterruptedException, ExecutionException {
    try (StateDirectory directory = StateDirectory.lock(config.directory)) {
      if (launch.awaitKafka(config, directory, stop, say)) {
        directory.requireQuiet(say);
        LiveRun run = new LiveRun(config, launch, directory, stop, say);
        while (!run.attempt()) {
          say.accept("Falling back to an older checkpoint");
        }
      }
    }
  }

  /** Returns false if the checkpoint that it chose could not be restored. */
  private boolean attempt() throws IOException, InterruptedException, ExecutionException {
    JobStart start = directory.begin(launch.savepoint(), true, say);
    Configuration settings =
        LocalFlink.configuration()
            .set(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS, CHECKPOINTS_KEPT);
    settings.addAll(Changelog.storage(new Path(start.folder(), "changes")));
    try (LocalFlink flink = new LocalFlink(settings, launch.slots(config, start))) {
      return follow(flink, launch.submit(config, flink, settings, start, say), start);
    } finally {
      start.abandon();
    }
  }

  private boolean follow(LocalFlink flink, JobClient job, JobStart start)
      throws InterruptedException, ExecutionException {
    Watcher watcher = new Watcher(config, job, "Ctrl-C stops.", say);
    LocalFlink.Fault last = null;
    int inARow = 0;
    while (!stop.await(POLL_MILLIS, MILLISECONDS)) {
      if (!watcher.watch()) {
        throw new IllegalStateException("the live job ended, though nobody stopped it");
      }
      LocalFlink.Fault fault = flink.lastFault(job.getJobID()).orElse(null);
      if (fault == null || (last != null && fault.time() == last.time())) {
        continue;
      }
      inARow = last != null && fault.checkpoints() == last.checkpoints() ? inARow + 1 : 1;
      last = fault;
      String cause = config.connection.redact(Topics.cause(fault.cause()));
      Path checkpoint = start.resumeFrom();
      if (fault.trace().contains("org.apache.kafka.")) {
        watcher.warn("the job waits for Kafka (" + cause + ")");
        inARow = 0;
      } else if (inARow > 1
          && fault.checkpoints() == 0
          && checkpoint != null
          && launch.savepoint() == null
          && fault.trace().contains("Could not restore")) {
        watcher.warn("cannot restore %s (%s)".formatted(LiveConfig.name(checkpoint), cause));
        directory.passOver(checkpoint);
        return false;
      } else if (inARow >= HOPELESS) {
        throw new ExecutionException(fault.cause());
      }
    }
    stop(job, start.folder(), watcher);
    return true;
  }

  private void stop(JobClient job, Path folder, Watcher watcher) throws InterruptedException {
    say.accept("Stopping...");
    try {
      Launch.stop(job, folder, SavepointFormatType.NATIVE).get(STOP_SECONDS, SECONDS);
      Map<String, Object> accumulators =
          job.getJobExecutionResult().get().getAllAccumulatorResults();
      Alerts.in(accumulators).forEach(watcher::warn);
      say.accept("Stopped with a last checkpoint, after " + Counts.describe(accumulators) + ".");
    } catch (ExecutionException | TimeoutException e) {
      say.accept(
          "warning: stopped without a last checkpoint; the next start resumes from the one before");
    }
  }
}
