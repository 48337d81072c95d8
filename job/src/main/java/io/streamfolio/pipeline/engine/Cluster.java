package io.streamfolio.pipeline.engine;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.streamfolio.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.PipelineOptionsInternal;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A Flink cluster that outlives this command. */
public abstract sealed class Cluster implements Engine permits HostCluster, RestCluster {
  private static final long CANCEL_SECONDS = 30;

  private final Configuration configuration;
  private @Nullable JobClient running;
  private boolean submitted;
  private boolean closed;

  Cluster(Configuration configuration) {
    this.configuration = configuration;
  }

  /** Whether Flink has called {@code main}: by {@code flink run}, or in application mode. */
  public static boolean isHosted() {
    // The stack tells without loading any of Flink, which most commands never need.
    return StackWalker.getInstance()
        .walk(
            calls -> calls.anyMatch(c -> c.getClassName().startsWith("org.apache.flink.client.")));
  }

  /**
   * The cluster that this command is meant for, if there is one.
   *
   * @param address the value of {@code --cluster}
   */
  public static Optional<Cluster> find(@Nullable String address) {
    if (!isHosted()) {
      return Optional.ofNullable(address).map(RestCluster::connect);
    }
    if (address != null) {
      throw new BadInputException("Flink has chosen the cluster already; leave --cluster out");
    }
    return Optional.of(new HostCluster());
  }

  /** The parallelism of a job that asks for none. */
  public abstract int defaultParallelism();

  /** Whether this command runs inside the JobManager, which calls it again after a failover. */
  public abstract boolean isApplication();

  /** The unfinished job of this name, where the cluster can be asked. */
  public abstract Optional<JobClient> job(String name);

  /** A warning if a job of this parallelism would have to wait for slots. */
  public abstract Optional<String> shortage(int parallelism);

  abstract StreamExecutionEnvironment create(Configuration job);

  /** The jars that go with every job. */
  abstract List<String> jars();

  /** The settings that the cluster, or the command that started this one, has made. */
  public Configuration configuration() {
    return new Configuration(configuration);
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public synchronized StreamExecutionEnvironment environment(Configuration overrides) {
    Configuration job = Profiles.forJobOn(configuration);
    List<String> jars = new ArrayList<>(jars());
    UserJars.of(Thread.currentThread().getContextClassLoader())
        .forEach(jar -> jars.add(jar.toString()));
    job.set(PipelineOptions.JARS, jars);
    // The Kubernetes operator fixes an id, and Flink would take a second job with it for the first.
    if (submitted && configuration.contains(PipelineOptionsInternal.PIPELINE_FIXED_JOB_ID)) {
      job.set(PipelineOptionsInternal.PIPELINE_FIXED_JOB_ID, new JobID().toHexString());
    }
    job.addAll(overrides);
    return create(job);
  }

  /** An interrupt waits for this to return, so that it has a job to cancel. */
  @Override
  public synchronized JobClient submit(StreamExecutionEnvironment env, String name) {
    if (closed) {
      throw new IllegalStateException("interrupted");
    }
    try {
      submitted = true;
      running = env.executeAsync(name);
      return running;
    } catch (Exception e) {
      throw new CompletionException(e);
    }
  }

  /** Lets the job that was submitted last run on after {@link #close}. */
  public synchronized void detach() {
    running = null;
  }

  /** Waits for the cancellation, because the job's files are removed next. */
  @Override
  public synchronized void close() {
    closed = true;
    JobClient job = running;
    running = null;
    try {
      if (job != null
          && !job.getJobStatus().get(CANCEL_SECONDS, SECONDS).isGloballyTerminalState()) {
        job.cancel()
            .thenCompose(unused -> job.getJobExecutionResult().handle((result, failure) -> true))
            .get(CANCEL_SECONDS, SECONDS);
      }
    } catch (ExecutionException | TimeoutException e) {
      LoggerFactory.getLogger(Cluster.class).warn("could not cancel the job", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
