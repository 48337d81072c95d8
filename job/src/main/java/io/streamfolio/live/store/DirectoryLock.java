package io.streamfolio.live.store;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** The operating system holds it, so it ends with the process, however that ends. */
final class DirectoryLock implements Closeable {
  /** Closing any channel to a file drops the process's lock on it, so none is opened twice. */
  private static final Set<Path> LOCKED_HERE = new HashSet<>();

  private final Path file;
  private final FileChannel channel;
  private final boolean madeFile;
  private final boolean madeFolder;

  private DirectoryLock(Path file, FileChannel channel, boolean madeFile, boolean madeFolder) {
    this.file = file;
    this.channel = channel;
    this.madeFile = madeFile;
    this.madeFolder = madeFolder;
  }

  /** Empty if another job holds it. */
  static Optional<DirectoryLock> take(Path folder) throws IOException {
    boolean madeFolder = !Files.exists(folder);
    Path file = Files.createDirectories(folder).toRealPath().resolve("lock");
    synchronized (LOCKED_HERE) {
      if (LOCKED_HERE.contains(file)) {
        return Optional.empty();
      }
      boolean madeFile = !Files.exists(file);
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        return Optional.empty();
      }
      LOCKED_HERE.add(file);
      return Optional.of(new DirectoryLock(file, channel, madeFile, madeFolder));
    }
  }

  /** Leaves nothing of its own behind. */
  @Override
  public void close() throws IOException {
    synchronized (LOCKED_HERE) {
      try (channel) {
        if (madeFile) {
          Files.deleteIfExists(file);
        }
      } finally {
        LOCKED_HERE.remove(file);
      }
    }
    if (madeFolder) {
      // This fails if the job has written there.
      var unused = requireNonNull(file.getParent()).toFile().delete();
    }
  }
}
