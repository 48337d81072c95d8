package io.streamfolio.pipeline;

import io.streamfolio.operators.WorkDone;
import io.streamfolio.pipeline.engine.Engine;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.CheckpointConfig;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Runs bounded jobs to their end. */
public record Runner(Engine engine, Workspace workspace, int parallelism) {
  private static final long POLL_MILLIS = 500;

  /**
   * Builds a job, runs it and waits.
   *
   * @param progress is told the {@link WorkDone} now and then
   */
  void run(String name, Consumer<StreamExecutionEnvironment> graph, LongConsumer progress) {
    Configuration own = new Configuration();
    own.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    own.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, workspace.path("checkpoints").toString());
    own.set(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE);
    // A whole market fits in the network buffers, and a barrier behind it would arrive at the end.
    own.set(CheckpointingOptions.ENABLE_UNALIGNED, true);
    own.set(CheckpointingOptions.ALIGNED_CHECKPOINT_TIMEOUT, Duration.ZERO);
    // Nothing waits on a slow checkpoint, so it is no reason to start over.
    own.set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofDays(1));
    own.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        ExternalizedCheckpointRetention.NO_EXTERNALIZED_CHECKPOINTS);
    if (!engine.isRemote()) {
      // These jobs are never rescaled, and every checkpoint visits each key group of each state.
      own.set(PipelineOptions.MAX_PARALLELISM, parallelism);
    }
    own.set(PipelineOptions.GENERIC_TYPES, false);
    own.set(PipelineOptions.AUTO_GENERATE_UIDS, false);
    own.set(PipelineOptions.OBJECT_REUSE, true);
    StreamExecutionEnvironment env = engine.environment(own);
    // Otherwise the first checkpoint comes at a random time, and a short job may pay for it.
    CheckpointConfig checkpoints = env.getCheckpointConfig();
    checkpoints.setMinPauseBetweenCheckpoints(Math.max(0, checkpoints.getCheckpointInterval()));
    graph.accept(env);
    EndOfInput.watchSinks(env);
    if (engine.isRemote()) {
      SharingProbe.add(env, workspace);
    }
    try {
      follow(engine.submit(env, name), progress);
    } catch (CompletionException e) {
      throw engine.isRemote() ? workspace.explain(e) : e;
    }
  }

  private static void follow(JobClient job, LongConsumer progress) {
    CompletableFuture<?> end = job.getJobExecutionResult();
    while (!await(end)) {
      // A job that has just ended no longer answers; its result tells how it went.
      job.getAccumulators()
          .thenApply(WorkDone::in)
          .thenAccept(progress::accept)
          .exceptionally(e -> null)
          .join();
    }
  }

  private static boolean await(CompletableFuture<?> end) {
    try {
      end.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw new CompletionException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
