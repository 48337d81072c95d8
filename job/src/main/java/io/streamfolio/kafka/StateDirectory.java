package io.streamfolio.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoint directory of an in-process job, locked. Each start writes into a folder of its
 * own, {@code streamfolio-run-N}, and resumes from the newest earlier one that has a complete
 * checkpoint.
 */
final class StateDirectory implements AutoCloseable {
  /** Closing any channel to a file drops the process's lock on it, so none is opened twice. */
  private static final Set<java.nio.file.Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

  private static final String RUN = "streamfolio-run-";

  private final Path root;
  private final FileSystem files;
  private final java.nio.file.Path lockFile;
  private final FileChannel lock;

  private StateDirectory(Path root, java.nio.file.Path lockFile, FileChannel lock)
      throws IOException {
    this.root = root;
    this.files = root.getFileSystem();
    this.lockFile = lockFile;
    this.lock = lock;
  }

  /** The operating system holds the lock, so it ends with the process, however that ends. */
  static StateDirectory lock(Path root) {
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
            return new StateDirectory(root, file, channel);
          }
          channel.close();
        }
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write to checkpoints.dir " + name + " (" + e + "); choose another", e);
    }
    throw new BadInputException(
        "another live job is using "
            + name
            + "; stop it, or give this one its own checkpoints.dir");
  }

  /**
   * The name that starts the job's transactional ids. It is drawn once, and kept with the state.
   */
  String jobId() throws IOException {
    Path file = new Path(root, "job-id");
    if (!files.exists(file)) {
      Path draft = new Path(root, "job-id.draft");
      try (OutputStream out = files.create(draft, FileSystem.WriteMode.OVERWRITE)) {
        out.write(("streamfolio-" + UUID.randomUUID() + "\n").getBytes(UTF_8));
      }
      files.rename(draft, file);
    }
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
  record Run(Path folder, @Nullable Path resumeFrom) {}

  /** Begins a run, and removes the earlier ones that it will not need. */
  Run begin() throws IOException {
    List<Path> runs = numbered(root, RUN);
    Path checkpoint = null;
    for (Path run : runs) {
      Path found = checkpoint == null ? newestIn(run) : null;
      if (found == null) {
        files.delete(run, true);
      } else {
        checkpoint = found;
      }
    }
    long next = runs.isEmpty() ? 1 : number(runs.get(0)) + 1;
    return new Run(new Path(root, RUN + next), checkpoint);
  }

  /** A savepoint is the last thing that a run writes. */
  private @Nullable Path newestIn(Path run) throws IOException {
    List<Path> candidates = new ArrayList<>(children(run, "savepoint-.+"));
    for (Path job : children(run, "[0-9a-f]{32}")) {
      candidates.addAll(numbered(job, "chk-"));
    }
    for (Path candidate : candidates) {
      // Flink gives this file its name last, in one step.
      if (files.exists(new Path(candidate, "_metadata"))) {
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
    synchronized (LOCKED_HERE) {
      lock.close();
      LOCKED_HERE.remove(lockFile);
    }
  }
}
