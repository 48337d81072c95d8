package io.streamfolio.live.store;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One start of a job. It changes nothing that was on disk before, until it has a checkpoint of its
 * own.
 *
 * @param folder where it writes
 * @param resumeFrom its state, unless the job is new
 * @param jobId starts the job's transactional id
 * @param obsolete the earlier runs that it replaces
 * @param made what goes again if it is refused
 */
public record JobStart(
    Path folder, @Nullable Path resumeFrom, String jobId, List<Path> obsolete, List<Path> made)
    implements Serializable {

  /** In a run's folder once it has completed a checkpoint, and so may have published. */
  static final String CHECKPOINTED = "checkpointed";

  /** A new job's, in a folder that nothing else uses. */
  public static JobStart in(Path folder, String jobId) {
    return new JobStart(folder, null, jobId, List.of(), List.of());
  }

  /** What Flink calls the job, by which it is found again. */
  public String jobName() {
    return StateDirectory.jobName(jobId);
  }

  /**
   * What to restore from, for a job whose checkpoints will refer to it. A snapshot that stands by
   * itself is copied into the run's folder, so that it stays its owner's.
   */
  public @Nullable Path stateToBuildOn() throws IOException {
    if (resumeFrom == null || inspect().filter(state -> state.loggers() == 0).isEmpty()) {
      return resumeFrom;
    }
    Path copy = new Path(folder, "origin");
    FileUtils.copy(resumeFrom, copy, false);
    return copy;
  }

  /**
   * That of the incremental checkpoint which it resumes from. If subtasks that share one changelog
   * are cut anew, Flink 2.2 replays that over their later changes, and says nothing.
   */
  public Optional<Integer> fixedParallelism() throws IOException {
    return inspect().map(Snapshot::loggers).filter(loggers -> loggers > 0);
  }

  /** A job that high availability has recovered may have outlived its savepoint. */
  private Optional<Snapshot> inspect() throws IOException {
    return resumeFrom != null && Folders.exists(new Path(resumeFrom, Snapshot.METADATA))
        ? Optional.of(Snapshot.inspect(resumeFrom))
        : Optional.empty();
  }

  /** Called by the job itself. */
  public void markCheckpointed() throws IOException {
    Folders.write(new Path(folder, CHECKPOINTED), "");
    for (Path run : obsolete) {
      try {
        Folders.delete(run);
      } catch (IOException e) {
        // It only takes up room, and the next start tries again.
        LoggerFactory.getLogger(JobStart.class).warn("could not remove {}", run, e);
      }
    }
  }

  public boolean hasCheckpointed() throws IOException {
    return Folders.exists(new Path(folder, CHECKPOINTED))
        || !StateDirectory.snapshotsIn(folder).isEmpty();
  }

  /** Removes the traces of a job that has ended, if it never came to a checkpoint. */
  public void abandon() throws IOException {
    if (!hasCheckpointed()) {
      for (Path path : made) {
        Folders.delete(path);
      }
    }
  }
}
