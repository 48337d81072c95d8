package io.streamfolio.pipeline;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.BitSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.flink.runtime.checkpoint.CheckpointCoordinator;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.flink.runtime.operators.coordination.OperatorEvent;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Runs in the JobManager, and asks for checkpoints from a sink's {@link EndOfInput} until the job
 * is over, because only a checkpoint commits the last of its output.
 *
 * <p>Flink asks for one when every task has ended its data, but only once. A task that has been
 * through a checkpoint since its own end, as the source of any long job has, exits at about that
 * moment, which aborts the new checkpoint. The results would then wait for the next periodic one,
 * as they would after any failure of a checkpoint that the cluster tolerates.
 */
final class FinalCheckpoint implements OperatorCoordinator {
  /** Flink's own request has come by then, and usually suffices. */
  private static final long RETRY_MILLIS = 100;

  record Factory(OperatorID operator) implements OperatorCoordinator.Provider {
    @Override
    public OperatorID getOperatorId() {
      return operator;
    }

    @Override
    public OperatorCoordinator create(OperatorCoordinator.Context context) {
      return new FinalCheckpoint(context);
    }
  }

  private final OperatorCoordinator.Context context;
  private final BitSet ended = new BitSet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new ExecutorThreadFactory("final-checkpoint"));
  private boolean asking;

  private FinalCheckpoint(OperatorCoordinator.Context context) {
    this.context = context;
  }

  @Override
  public synchronized void handleEventFromOperator(int subtask, int attempt, OperatorEvent end) {
    ended.set(subtask);
    if (isDue() && !asking) {
      asking = true;
      CheckpointCoordinator checkpoints = context.getCheckpointCoordinator();
      var unused =
          timer.scheduleWithFixedDelay(
              () -> ask(checkpoints), RETRY_MILLIS, RETRY_MILLIS, MILLISECONDS);
    }
  }

  private synchronized boolean isDue() {
    return ended.cardinality() == context.currentParallelism();
  }

  private void ask(@Nullable CheckpointCoordinator checkpoints) {
    if (checkpoints != null
        && isDue()
        && !checkpoints.isTriggering()
        && checkpoints.getNumberOfPendingCheckpoints() == 0) {
      // Not a periodic one, so the minimum pause does not apply. If it fails, the next turn asks
      // again.
      var unused = checkpoints.triggerCheckpoint(false);
    }
  }

  @Override
  public synchronized void subtaskReset(int subtask, long checkpoint) {
    ended.clear(subtask);
  }

  @Override
  public synchronized void resetToCheckpoint(long checkpoint, byte @Nullable [] state) {
    ended.clear();
  }

  @Override
  public void checkpointCoordinator(long checkpoint, CompletableFuture<byte[]> state) {
    state.complete(new byte[0]);
  }

  @Override
  public void start() {}

  @Override
  public void notifyCheckpointComplete(long checkpoint) {}

  @Override
  public void executionAttemptReady(int subtask, int attempt, SubtaskGateway gateway) {}

  @Override
  public void executionAttemptFailed(int subtask, int attempt, @Nullable Throwable reason) {}

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
