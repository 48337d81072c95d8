package io.streamfolio.live.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.streamfolio.BadInputException;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Topics;
import io.streamfolio.live.job.StateDirectory;
import io.streamfolio.pipeline.engine.Cluster;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** A live job on a cluster. Only {@link #stop} ends it; losing the client does not. */
public final class ClusterRun {
  private static final long POLL_MILLIS = 1000;

  private final LiveConfig config;
  private final JobClient job;
  private final Path folder;
  private final Consumer<String> say;

  private ClusterRun(LiveConfig config, JobClient job, Path folder, Consumer<String> say) {
    this.config = config;
    this.job = job;
    this.folder = folder;
    this.say = say;
  }

  /**
   * Submits the job, to resume from a savepoint that is given here or to Flink, or else from the
   * newest checkpoint.
   *
   * @param parallelism how many subtasks share the portfolios, at most
   */
  public static ClusterRun start(
      LiveConfig config,
      Cluster cluster,
      int parallelism,
      @Nullable String savepoint,
      Consumer<String> say)
      throws IOException, InterruptedException {
    String given =
        savepoint != null
            ? savepoint
            : cluster.configuration().get(StateRecoveryOptions.SAVEPOINT_PATH);
    // After a failover, application mode runs this again beside the job that it has recovered.
    boolean alone = !cluster.isApplication();
    try (cluster;
        StateDirectory directory = StateDirectory.shared(config.directory, alone)) {
      Optional<JobClient> running = cluster.job(directory.jobName());
      if (running.isPresent()) {
        throw new BadInputException(
            "this configuration is running already, as job %s; end it first with --stop"
                .formatted(running.get().getJobID()));
      }
      requireTopics(config, alone, say);
      if (alone) {
        directory.requireQuiet(say);
      }
      StateDirectory.Run run = directory.begin(given, alone);
      directory.markOnCluster(run, config.checkpointMillis);
      int slots = Math.min(parallelism, config.portfolios.size());
      cluster.shortage(slots).ifPresent(warning -> say.accept("warning: " + warning));
      Configuration settings = new Configuration().set(CoreOptions.DEFAULT_PARALLELISM, slots);
      JobClient job = LiveRun.submit(config, cluster, settings, directory, run, say);
      if (alone && directory.runOf(job.getJobID()).isEmpty()) {
        throw new BadInputException(
            "the JobManager does not see %s; give a checkpoints.dir that this machine shares with the whole cluster"
                .formatted(LiveConfig.name(config.directory)));
      }
      cluster.detach();
      say.accept("Submitted as job " + job.getJobID());
      return new ClusterRun(config, job, run.folder(), say);
    }
  }

  private static void requireTopics(LiveConfig config, boolean alone, Consumer<String> say)
      throws IOException, InterruptedException {
    try {
      Topics.require(config.connection, config.ticks, config.allocations, config.rejected);
    } catch (IOException outage) {
      if (alone) {
        throw outage;
      }
      // Failing would take down the JobManager, and with it a job that can wait for Kafka.
      say.accept("warning: " + outage.getMessage());
    }
  }

  /**
   * The job that runs this configuration.
   *
   * @throws BadInputException if the cluster has none
   */
  public static ClusterRun find(LiveConfig config, Cluster cluster, Consumer<String> say)
      throws IOException {
    try (StateDirectory directory = StateDirectory.shared(config.directory, false)) {
      Optional<JobClient> job =
          directory.isNamed() ? cluster.job(directory.jobName()) : Optional.empty();
      Optional<Path> folder =
          job.isPresent() ? directory.runOf(job.get().getJobID()) : Optional.empty();
      if (job.isEmpty() || folder.isEmpty()) {
        throw new BadInputException(
            "no job on this cluster has its checkpoints in %s; check --cluster and checkpoints.dir"
                .formatted(LiveConfig.name(config.directory)));
      }
      return new ClusterRun(config, job.get(), folder.get(), say);
    }
  }

  /**
   * Reports on the job until it ends, or until {@code stop} is counted down, which stops it.
   *
   * @param howToStop a sentence for the user
   * @throws ExecutionException if the job fails or is cancelled
   */
  public void follow(CountDownLatch stop, String howToStop)
      throws InterruptedException, ExecutionException {
    LiveRun watcher = new LiveRun(job, howToStop, say);
    while (!stop.await(POLL_MILLIS, MILLISECONDS)) {
      if (!watcher.watch(config)) {
        say.accept("The job was stopped from elsewhere.");
        return;
      }
    }
    stop();
  }

  /**
   * Reports on the job until it has accepted its state and reached Kafka.
   *
   * @throws ExecutionException if it fails first
   */
  public void awaitReady(String howToStop) throws InterruptedException, ExecutionException {
    LiveRun watcher = new LiveRun(job, howToStop, say);
    while (watcher.watch(config) && !watcher.isReady()) {
      Thread.sleep(POLL_MILLIS);
    }
  }

  /** Stops the job with a savepoint where the next start looks. Open bars stay open. */
  public void stop() throws InterruptedException {
    say.accept("Stopping...");
    try {
      String savepoint =
          job.stopWithSavepoint(false, folder.toString(), SavepointFormatType.CANONICAL).get();
      say.accept("Stopped with the savepoint " + LiveConfig.name(new Path(savepoint)));
    } catch (ExecutionException e) {
      IllegalStateException failure =
          new IllegalStateException(
              "job %s took no savepoint, and may still be running; try --stop again, or cancel it in Flink, which keeps its checkpoints"
                  .formatted(job.getJobID()));
      failure.addSuppressed(e);
      throw failure;
    }
  }
}
