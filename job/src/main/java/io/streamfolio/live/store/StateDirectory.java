package io.streamfolio.live.store;

import io.streamfolio.BadInputException;
import io.streamfolio.live.config.LiveConfig;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoint directory of a live job. Each start writes into a folder of its own, {@code
 * streamfolio-run-N}, and resumes from the newest whole checkpoint in an earlier one.
 */
public final class StateDirectory implements AutoCloseable {
  static final String RUN = "streamfolio-run-";
  private static final String JOB_ID = "job-id";

  /** In the folder of a run that no lock stands for. It holds the checkpoint interval. */
  private static final String ON_CLUSTER = "on-cluster";

  private static final long SLACK_MILLIS = 5000;

  private final Path root;
  private final Closeable lock;
  private final Set<Path> unrestorable = new HashSet<>();

  private StateDirectory(Path root, Closeable lock) {
    this.root = root;
    this.lock = lock;
  }

  /**
   * A cluster's directory, on any file system. A lock keeps out in-process jobs, if it is local.
   */
  public static StateDirectory shared(Path root, boolean locked) {
    if (locked && "file".equals(root.toUri().getScheme())) {
      return lock(root);
    }
    try {
      var unused = root.getFileSystem();
      return new StateDirectory(root, () -> {});
    } catch (IOException e) {
      throw new BadInputException(
          "cannot use checkpoints.dir %s (%s); choose another".formatted(root, e.getMessage()), e);
    }
  }

  public static StateDirectory lock(Path root) {
    String name = LiveConfig.name(root);
    if (!"file".equals(root.toUri().getScheme())) {
      throw new BadInputException(
          "checkpoints.dir " + name + " cannot be locked; an in-process job needs a local folder");
    }
    try {
      return new StateDirectory(
          root,
          DirectoryLock.take(java.nio.file.Path.of(root.toUri())).orElseThrow(() -> inUse(root)));
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write to checkpoints.dir " + name + " (" + e + "); choose another", e);
    }
  }

  private static BadInputException inUse(Path root) {
    return new BadInputException(
        "another live job is using %s; stop it first".formatted(LiveConfig.name(root)));
  }

  public void markOnCluster(JobStart start, long checkpointMillis) throws IOException {
    Folders.write(new Path(start.folder(), ON_CLUSTER), Long.toString(checkpointMillis));
  }

  /** A job on a cluster holds no lock, but shows itself by taking checkpoints. */
  public void requireQuiet(Consumer<String> say) throws IOException, InterruptedException {
    for (Path run : Folders.numbered(root, RUN)) {
      Path marker = new Path(run, ON_CLUSTER);
      List<Path> snapshots = snapshotsIn(run);
      List<Path> checkpoints =
          snapshots.stream().filter(each -> each.getName().startsWith("chk-")).toList();
      if (Folders.exists(marker) && (snapshots.isEmpty() || !checkpoints.isEmpty())) {
        String interval = Folders.read(marker);
        long silence = SLACK_MILLIS + (interval.isEmpty() ? 0 : 2 * Long.parseLong(interval));
        Path sign = snapshots.isEmpty() ? marker : new Path(checkpoints.get(0), Snapshot.METADATA);
        requireSilence(run, snapshots, sign, silence, say);
      }
      if (!snapshots.isEmpty()) {
        return;
      }
    }
  }

  private void requireSilence(
      Path run, List<Path> snapshots, Path sign, long millis, Consumer<String> say)
      throws IOException, InterruptedException {
    long age;
    try {
      age =
          System.currentTimeMillis()
              - sign.getFileSystem().getFileStatus(sign).getModificationTime();
    } catch (FileNotFoundException replaced) {
      throw inUse(root);
    }
    if (age < millis) {
      say.accept("Making sure that no job on a cluster still uses " + LiveConfig.name(root));
    }
    for (long waited = Math.max(0, age); waited < millis; waited += 250) {
      Thread.sleep(250);
      if (!snapshots.containsAll(snapshotsIn(run))) {
        throw inUse(root);
      }
    }
  }

  /** The run that a JobManager has made this job's folder in. */
  public Optional<Path> runOf(JobID job) throws IOException {
    for (Path run : Folders.numbered(root, RUN)) {
      if (Folders.exists(new Path(run, job.toHexString()))) {
        return Optional.of(run);
      }
    }
    return Optional.empty();
  }

  /** What Flink calls the job, if one has been here. */
  public Optional<String> jobName() throws IOException {
    return jobId().map(StateDirectory::jobName);
  }

  static String jobName(String jobId) {
    return "Streamfolio live " + jobId.replace("streamfolio-", "");
  }

  /** What a start would resume from, if anything. This changes nothing. */
  public Optional<Path> resumable(@Nullable String savepoint, Consumer<String> say)
      throws IOException {
    return Optional.ofNullable(
        savepoint != null
            ? whole(savepoint)
            : newest(Folders.numbered(root, RUN), new ArrayList<>(), say));
  }

  public Optional<String> jobId() throws IOException {
    Path file = new Path(root, JOB_ID);
    return Optional.of(Folders.exists(file) ? Folders.read(file) : "").filter(id -> !id.isEmpty());
  }

  /** Later starts fall back from a checkpoint that looked whole, and could not be restored. */
  public void passOver(Path checkpoint) {
    unrestorable.add(checkpoint);
  }

  /**
   * Begins a run.
   *
   * @param savepoint to resume from, in place of the newest checkpoint
   * @param alone false if high availability may have recovered the job already. That needs the
   *     earlier runs, and no longer needs the savepoint.
   */
  public JobStart begin(@Nullable String savepoint, boolean alone, Consumer<String> say)
      throws IOException {
    List<Path> runs = Folders.numbered(root, RUN);
    Path folder = new Path(root, RUN + (runs.isEmpty() ? 1 : Folders.number(runs.get(0)) + 1));
    List<Path> obsolete = new ArrayList<>();
    Path state;
    if (savepoint != null) {
      state = alone ? whole(savepoint) : new Path(savepoint);
    } else {
      state = newest(runs, alone ? obsolete : new ArrayList<>(), say);
    }
    List<Path> made = new ArrayList<>(List.of(folder));
    if (jobId().isEmpty()) {
      Path draft = new Path(root, JOB_ID + ".draft");
      Folders.write(draft, "streamfolio-" + UUID.randomUUID() + "\n");
      made.add(new Path(root, JOB_ID));
      root.getFileSystem().rename(draft, new Path(root, JOB_ID));
    }
    return new JobStart(folder, state, jobId().orElseThrow(), obsolete, made);
  }

  /** Also lists the runs that it has no file in. */
  private @Nullable Path newest(List<Path> runs, List<Path> others, Consumer<String> say)
      throws IOException {
    boolean damaged = false;
    for (Path run : runs) {
      List<Snapshot> snapshots = new ArrayList<>();
      for (Path folder : snapshotsIn(run)) {
        try {
          snapshots.add(Snapshot.inspect(folder));
        } catch (FileNotFoundException replaced) {
          // A job that high availability has recovered is taking checkpoints here.
        }
      }
      snapshots.sort(Comparator.comparingLong(Snapshot::id).reversed());
      for (Snapshot snapshot : snapshots) {
        if (snapshot.damage() != null) {
          say.accept(
              "warning: passing over %s: %s"
                  .formatted(LiveConfig.name(snapshot.folder()), snapshot.damage()));
        } else if (!unrestorable.contains(snapshot.folder())) {
          others.addAll(runs);
          others.remove(run);
          others.removeIf(snapshot::needs);
          return snapshot.folder();
        }
        damaged = true;
      }
      if (!damaged && Folders.exists(new Path(run, JobStart.CHECKPOINTED))) {
        // Flink removes a job's checkpoints when it stops with a savepoint.
        throw new BadInputException(
            "the checkpoints of the last run, %s, are gone; give --from-savepoint with the savepoint that it was stopped with, or use a new checkpoints.dir to start afresh"
                .formatted(LiveConfig.name(run)));
      }
    }
    if (damaged) {
      throw new BadInputException(
          "no checkpoint in %s can be restored; give --from-savepoint with a copy, or use a new checkpoints.dir to start afresh"
              .formatted(LiveConfig.name(root)));
    }
    others.addAll(runs);
    return null;
  }

  private static Path whole(String savepoint) throws IOException {
    if (!savepoint.isBlank()) {
      Path given = new Path(savepoint);
      Path folder = given.getName().equals(Snapshot.METADATA) ? given.getParent() : given;
      if (Folders.exists(new Path(folder, Snapshot.METADATA))) {
        Snapshot snapshot = Snapshot.inspect(folder.makeQualified(folder.getFileSystem()));
        if (snapshot.damage() != null) {
          throw new BadInputException(
              "'%s' is not whole: %s; give a copy, or an older one"
                  .formatted(savepoint, snapshot.damage()));
        }
        return snapshot.folder();
      }
    }
    throw new BadInputException(
        "'%s' is no savepoint or checkpoint; give the folder that holds its _metadata"
            .formatted(savepoint));
  }

  /** Those that Flink has completed. The checkpoints come newest first. */
  static List<Path> snapshotsIn(Path run) throws IOException {
    List<Path> candidates = new ArrayList<>(Folders.children(run, "savepoint-.+"));
    for (Path job : Folders.children(run, "[0-9a-f]{32}")) {
      candidates.addAll(Folders.numbered(job, "chk-"));
    }
    List<Path> completed = new ArrayList<>();
    for (Path candidate : candidates) {
      // Flink gives this file its name last, in one step.
      if (Folders.exists(new Path(candidate, Snapshot.METADATA))) {
        completed.add(candidate);
      }
    }
    return completed;
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
