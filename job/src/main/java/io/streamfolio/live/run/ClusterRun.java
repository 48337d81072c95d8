package io.streamfolio.live.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.streamfolio.BadInputException;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.config.Rights;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.live.store.StateDirectory;
import io.streamfolio.pipeline.engine.Cluster;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.core.fs.Path;

/** A live job on a cluster. Only {@link #stop} ends it; losing the client does not. */
public final class ClusterRun {
  private static final long POLL_MILLIS = 1000;

  private final LiveConfig config;
  private final JobClient job;
  private final JobStart start;
  private final Consumer<String> say;

  private ClusterRun(LiveConfig config, JobClient job, JobStart start, Consumer<String> say) {
    this.config = config;
    this.job = job;
    this.start = start;
    this.say = say;
  }

  /**
   * Submits the job, to resume from a savepoint that is given here or to Flink, or else from the
   * newest checkpoint.
   */
  public static ClusterRun start(
      LiveConfig config, Cluster cluster, Launch launch, Consumer<String> say)
      throws IOException, InterruptedException {
    String given =
        launch.savepoint() != null
            ? launch.savepoint()
            : cluster.configuration().get(StateRecoveryOptions.SAVEPOINT_PATH);
    // After a failover, application mode runs this again beside the job that it has recovered.
    boolean alone = !cluster.isApplication();
    try (cluster;
        StateDirectory directory = StateDirectory.shared(config.directory, alone)) {
      Optional<JobClient> running = directory.jobName().flatMap(cluster::job);
      if (running.isPresent()) {
        throw new BadInputException(
            "this configuration is running already, as job %s; end it first with --stop"
                .formatted(running.get().getJobID()));
      }
      if (alone) {
        var unused = launch.awaitKafka(config, directory, new CountDownLatch(1), say);
        directory.requireQuiet(say);
      } else {
        checkKafka(config, say);
      }
      JobStart start = directory.begin(given, alone, say);
      try {
        directory.markOnCluster(start, config.checkpointMillis);
        cluster
            .shortage(launch.slots(config, start))
            .ifPresent(warning -> say.accept("warning: " + warning));
        JobClient job = launch.submit(config, cluster, cluster.configuration(), start, say);
        if (alone && directory.runOf(job.getJobID()).isEmpty()) {
          throw new BadInputException(
              "the JobManager does not see %s; give a checkpoints.dir that this machine shares with the whole cluster"
                  .formatted(LiveConfig.name(config.directory)));
        }
        cluster.detach();
        say.accept("Submitted as job " + job.getJobID());
        return new ClusterRun(config, job, start, say);
      } catch (IOException | RuntimeException e) {
        cluster.close();
        start.abandon();
        throw e;
      }
    }
  }

  private static void checkKafka(LiveConfig config, Consumer<String> say)
      throws InterruptedException {
    try {
      Rights.require(config);
    } catch (IOException outage) {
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
      Optional<JobClient> job = directory.jobName().flatMap(cluster::job);
      Optional<Path> folder =
          job.isPresent() ? directory.runOf(job.get().getJobID()) : Optional.empty();
      if (job.isEmpty() || folder.isEmpty()) {
        throw new BadInputException(
            "no job on this cluster has its checkpoints in %s; check --cluster and checkpoints.dir"
                .formatted(LiveConfig.name(config.directory)));
      }
      return new ClusterRun(config, job.get(), JobStart.in(folder.get(), ""), say);
    }
  }

  /**
   * Reports on the job until it ends, or until {@code stop} is counted down, which stops it.
   *
   * @param howToStop a sentence for the user
   * @throws ExecutionException if the job fails or is cancelled
   */
  public void follow(CountDownLatch stop, String howToStop)
      throws IOException, InterruptedException, ExecutionException {
    Watcher watcher = new Watcher(config, job, howToStop, say);
    while (!stop.await(POLL_MILLIS, MILLISECONDS)) {
      if (!watch(watcher)) {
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
  public void awaitReady(String howToStop)
      throws IOException, InterruptedException, ExecutionException {
    Watcher watcher = new Watcher(config, job, howToStop, say);
    while (watch(watcher) && !watcher.isReady()) {
      Thread.sleep(POLL_MILLIS);
    }
  }

  private boolean watch(Watcher watcher)
      throws IOException, InterruptedException, ExecutionException {
    try {
      return watcher.watch();
    } catch (ExecutionException e) {
      // This may also be a lost connection to a job that runs on.
      if (job.getJobStatus()
          .exceptionally(lost -> JobStatus.RUNNING)
          .get()
          .isGloballyTerminalState()) {
        start.abandon();
      }
      throw e;
    }
  }

  /** Stops the job with a savepoint where the next start looks. Open bars stay open. */
  public void stop() throws InterruptedException {
    say.accept("Stopping...");
    try {
      String savepoint = Launch.stop(job, start.folder(), SavepointFormatType.CANONICAL).get();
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
