package io.streamfolio.pipeline.engine;

import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient;
import org.apache.flink.runtime.rpc.RpcSystem;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.Reference;

/** A Flink cluster inside this process. It starts in the background, while the job is prepared. */
public final class LocalFlink implements Engine {
  private final Configuration configuration;
  private final CompletableFuture<MiniCluster> cluster;
  private final ClassLoader userCode = Thread.currentThread().getContextClassLoader();

  public LocalFlink(Configuration configuration, int slots) {
    this.configuration = new Configuration(configuration);
    growNetworkMemory(slots);
    cluster = CompletableFuture.supplyAsync(() -> start(slots), task -> new Thread(task).start());
  }

  /** The local profile of {@code flink-conf}. */
  public static Configuration configuration() {
    return Profiles.load("local");
  }

  /** Every exchange needs buffers for each pair of subtasks. */
  private void growNetworkMemory(int slots) {
    MemorySize needed = MemorySize.ofMebiBytes(slots * (slots + 8L) / 2);
    if (needed.compareTo(configuration.get(TaskManagerOptions.NETWORK_MEMORY_MIN)) > 0) {
      configuration.set(TaskManagerOptions.NETWORK_MEMORY_MIN, needed);
      configuration.set(TaskManagerOptions.NETWORK_MEMORY_MAX, needed);
    }
  }

  private MiniCluster start(int slots) {
    MiniCluster started =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(slots)
                .setCommonBindAddress("127.0.0.1")
                .build(),
            () ->
                Reference.owned(
                    unpackedRpcSystem().orElseGet(() -> RpcSystem.load(configuration))));
    try {
      started.start();
    } catch (Exception e) {
      throw new CompletionException("Flink did not start", e);
    }
    return started;
  }

  /**
   * Flink unpacks its RPC system from a nested jar at every start, and loads it in a way that a
   * class archive hardly helps. The launcher may have put it on the class path instead.
   */
  private static Optional<RpcSystem> unpackedRpcSystem() {
    return ServiceLoader.load(RpcSystem.class, RpcSystem.class.getClassLoader()).findFirst();
  }

  /** Has another core read what a start needs and the process keeps. It opens nothing to close. */
  public static void warmUp() {
    Thread thread =
        new Thread(
            () -> {
              Configuration local = configuration();
              // Any question makes the RPC system parse its defaults.
              unpackedRpcSystem().ifPresent(rpc -> rpc.getMaximumMessageSizeInBytes(local));
              var unused = ManagementFactory.getPlatformMBeanServer();
            },
            "warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public StreamExecutionEnvironment environment(Configuration overrides) {
    Configuration merged = new Configuration(configuration);
    merged.addAll(overrides);
    return new StreamExecutionEnvironment(merged, userCode);
  }

  @Override
  public JobClient submit(StreamExecutionEnvironment env, String name) {
    StreamGraph streams = env.getStreamGraph();
    streams.setJobName(name);
    JobGraph job = streams.getJobGraph(userCode, null);
    job.setClasspaths(UserJars.of(userCode));
    MiniCluster running = cluster.join();
    running.submitJob(job).join();
    return new MiniClusterJobClient(
        job.getJobID(), running, userCode, MiniClusterJobClient.JobFinalizationBehavior.NOTHING);
  }

  /**
   * What last made a job restart.
   *
   * @param checkpoints how many the job has completed so far
   */
  public record Fault(long time, Throwable cause, String trace, long checkpoints) {}

  public Optional<Fault> lastFault(JobID job) throws InterruptedException, ExecutionException {
    AccessExecutionGraph graph =
        cluster
            .join()
            .getExecutionGraph(job)
            .<AccessExecutionGraph>handle((found, ended) -> found)
            .get();
    ErrorInfo error = graph == null ? null : graph.getFailureInfo();
    if (graph == null || error == null || graph.getState().isTerminalState()) {
      return Optional.empty();
    }
    CheckpointStatsSnapshot statistics = graph.getCheckpointStatsSnapshot();
    long checkpoints =
        statistics == null ? 0 : statistics.getCounts().getNumberOfCompletedCheckpoints();
    return Optional.of(
        new Fault(
            error.getTimestamp(), error.getException(), error.getExceptionAsString(), checkpoints));
  }

  @Override
  public boolean isRemote() {
    return false;
  }

  /** Starts what {@link #close} waits for. */
  public void beginClosing() {
    var unused =
        cluster.thenComposeAsync(MiniCluster::closeAsync, task -> new Thread(task).start());
  }

  @Override
  public void close() {
    if (!cluster.isCompletedExceptionally()) {
      cluster.join().closeAsync().join();
    }
  }
}
