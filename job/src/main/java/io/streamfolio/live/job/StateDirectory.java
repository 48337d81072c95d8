package io.streamfolio.live.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.streamfolio.BadInputException;
import io.streamfolio.live.config.LiveConfig;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoint directory of a live job. Each start writes into a folder of its own, {@code
 * streamfolio-run-N}, and resumes from the newest earlier one that has a complete checkpoint.
 */
public final class StateDirectory implements AutoCloseable {
  /** Closing any channel to a file drops the process's lock on it, so none is opened twice. */
  private static final Set<java.nio.file.Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

  private static final String RUN = "streamfolio-run-";
  private static final String JOB_ID = "job-id";
  private static final String METADATA = "_metadata";

  /** In a run's folder once it has completed a checkpoint, and so may have published. */
  private static final String CHECKPOINTED = "checkpointed";

  /** In the folder of a run that no lock stands for. It holds the checkpoint interval. */
  private static final String ON_CLUSTER = "on-cluster";

  private static final long SLACK_MILLIS = 5000;

  private final Path root;
  private final FileSystem files;
  private final Closeable lock;

  private StateDirectory(Path root, Closeable lock) throws IOException {
    this.root = root;
    this.files = root.getFileSystem();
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
      return new StateDirectory(root, () -> {});
    } catch (IOException e) {
      throw new BadInputException(
          "cannot use checkpoints.dir %s (%s); choose another".formatted(root, e.getMessage()), e);
    }
  }

  /** The operating system holds the lock, so it ends with the process, however that ends. */
  public static StateDirectory lock(Path root) {
    String name = LiveConfig.name(root);
    if (!"file".equals(root.toUri().getScheme())) {
      throw new BadInputException(
          "checkpoints.dir " + name + " cannot be locked; an in-process job needs a local folder");
    }
    try {
      java.nio.file.Path file =
          Files.createDirectories(java.nio.file.Path.of(root.toUri())).toRealPath().resolve("lock");
      synchronized (LOCKED_HERE) {
        if (!LOCKED_HERE.contains(file)) {
          FileChannel channel = FileChannel.open(file, CREATE, WRITE);
          if (channel.tryLock() != null) {
            LOCKED_HERE.add(file);
            return new StateDirectory(root, () -> unlock(file, channel));
          }
          channel.close();
        }
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write to checkpoints.dir " + name + " (" + e + "); choose another", e);
    }
    throw inUse(root);
  }

  private static void unlock(java.nio.file.Path file, FileChannel channel) throws IOException {
    synchronized (LOCKED_HERE) {
      channel.close();
      LOCKED_HERE.remove(file);
    }
  }

  private static BadInputException inUse(Path root) {
    return new BadInputException(
        "another live job is using %s; stop it, or give this one its own checkpoints.dir"
            .formatted(LiveConfig.name(root)));
  }

  public void markOnCluster(Run run, long checkpointMillis) throws IOException {
    write(new Path(run.folder(), ON_CLUSTER), Long.toString(checkpointMillis));
  }

  /** Called by the job itself. */
  static void markCheckpointed(Path run) throws IOException {
    write(new Path(run, CHECKPOINTED), "");
  }

  /** A job on a cluster holds no lock, but shows itself by taking checkpoints. */
  public void requireQuiet(Consumer<String> say) throws IOException, InterruptedException {
    for (Path run : numbered(root, RUN)) {
      Path marker = new Path(run, ON_CLUSTER);
      Path newest = newestIn(run);
      if (files.exists(marker) && (newest == null || newest.getName().startsWith("chk-"))) {
        String interval = read(marker);
        long silence = SLACK_MILLIS + (interval.isEmpty() ? 0 : 2 * Long.parseLong(interval));
        requireSilence(run, newest, silence, say);
      }
      if (newest != null) {
        return;
      }
    }
  }

  private void requireSilence(Path run, @Nullable Path newest, long millis, Consumer<String> say)
      throws IOException, InterruptedException {
    Path sign = newest == null ? new Path(run, ON_CLUSTER) : new Path(newest, METADATA);
    long age;
    try {
      age = System.currentTimeMillis() - files.getFileStatus(sign).getModificationTime();
    } catch (FileNotFoundException replaced) {
      throw inUse(root);
    }
    if (age < millis) {
      say.accept("Making sure that no job on a cluster still uses " + LiveConfig.name(root));
    }
    for (long waited = Math.max(0, age); waited < millis; waited += 250) {
      Thread.sleep(250);
      if (!Objects.equals(newestIn(run), newest)) {
        throw inUse(root);
      }
    }
  }

  /** The run that a JobManager has made this job's folder in. */
  public Optional<Path> runOf(JobID job) throws IOException {
    for (Path run : numbered(root, RUN)) {
      if (files.exists(new Path(run, job.toHexString()))) {
        return Optional.of(run);
      }
    }
    return Optional.empty();
  }

  /** Whether a job has been here. */
  public boolean isNamed() throws IOException {
    return files.exists(new Path(root, JOB_ID));
  }

  /** What Flink calls the job, by which it is found again. */
  public String jobName() throws IOException {
    return "Streamfolio live " + jobId().replace("streamfolio-", "");
  }

  /**
   * The name that starts the job's transactional ids. It is drawn once, and kept with the state.
   */
  public String jobId() throws IOException {
    Path file = new Path(root, JOB_ID);
    if (!isNamed()) {
      Path draft = new Path(root, JOB_ID + ".draft");
      write(draft, "streamfolio-" + UUID.randomUUID() + "\n");
      files.rename(draft, file);
    }
    return read(file);
  }

  private static void write(Path file, String text) throws IOException {
    try (OutputStream out = file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  private String read(Path file) throws IOException {
    try (InputStream in = files.open(file)) {
      return new String(in.readAllBytes(), UTF_8).strip();
    }
  }

  /**
   * A start of the job.
   *
   * @param folder where it writes
   * @param resumeFrom the newest complete checkpoint, if there is one
   */
  public record Run(Path folder, @Nullable Path resumeFrom) {}

  /** Begins a run, and removes the earlier ones that it will not need. */
  Run begin() throws IOException {
    return begin(null, true);
  }

  /**
   * Begins a run.
   *
   * @param savepoint to resume from, in place of the newest checkpoint
   * @param alone false if high availability may have recovered the job already. That needs the
   *     earlier runs, and no longer needs the savepoint.
   */
  public Run begin(@Nullable String savepoint, boolean alone) throws IOException {
    List<Path> runs = numbered(root, RUN);
    Path folder = new Path(root, RUN + (runs.isEmpty() ? 1 : number(runs.get(0)) + 1));
    if (savepoint != null) {
      return new Run(folder, alone ? complete(savepoint) : new Path(savepoint));
    }
    Path checkpoint = null;
    List<Path> unneeded = new ArrayList<>();
    for (Path run : runs) {
      Path found = checkpoint == null ? newestIn(run) : null;
      if (found != null) {
        checkpoint = found;
      } else if (checkpoint == null && files.exists(new Path(run, CHECKPOINTED))) {
        // Flink removes a job's checkpoints when it stops with a savepoint.
        throw new BadInputException(
            "the checkpoints of the last run, %s, are gone, and an earlier start would publish allocations twice; give --from-savepoint with the savepoint that it was stopped with, or use a new checkpoints.dir to start afresh"
                .formatted(LiveConfig.name(run)));
      } else {
        unneeded.add(run);
      }
    }
    for (Path run : alone ? unneeded : List.<Path>of()) {
      files.delete(run, true);
    }
    return new Run(folder, checkpoint);
  }

  private static Path complete(String savepoint) throws IOException {
    if (!savepoint.isBlank()) {
      Path given = new Path(savepoint);
      Path folder = given.getName().equals(METADATA) ? given.getParent() : given;
      if (folder.getFileSystem().exists(new Path(folder, METADATA))) {
        return folder.makeQualified(folder.getFileSystem());
      }
    }
    throw new BadInputException(
        "'%s' is no savepoint or checkpoint; give the folder that holds its _metadata"
            .formatted(savepoint));
  }

  /** A savepoint is the last thing that a run writes. */
  private @Nullable Path newestIn(Path run) throws IOException {
    List<Path> candidates = new ArrayList<>(children(run, "savepoint-.+"));
    for (Path job : children(run, "[0-9a-f]{32}")) {
      candidates.addAll(numbered(job, "chk-"));
    }
    for (Path candidate : candidates) {
      // Flink gives this file its name last, in one step.
      if (files.exists(new Path(candidate, METADATA))) {
        return candidate;
      }
    }
    return null;
  }

  /** Highest first. */
  private List<Path> numbered(Path folder, String prefix) throws IOException {
    return children(folder, prefix + "\\d{1,18}").stream()
        .sorted(Comparator.comparingLong(StateDirectory::number).reversed())
        .toList();
  }

  private static long number(Path path) {
    return Long.parseLong(path.getName().substring(path.getName().lastIndexOf('-') + 1));
  }

  private List<Path> children(Path folder, String pattern) throws IOException {
    if (!files.exists(folder)) {
      return List.of();
    }
    FileStatus[] listed = files.listStatus(folder);
    if (listed == null) {
      throw new IOException("cannot list " + LiveConfig.name(folder));
    }
    List<Path> children = new ArrayList<>();
    for (FileStatus child : listed) {
      if (child.isDir() && child.getPath().getName().matches(pattern)) {
        children.add(child.getPath());
      }
    }
    return children;
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
