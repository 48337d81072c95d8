package io.streamfolio.pipeline;

import io.streamfolio.BadInputException;
import io.streamfolio.pipeline.engine.Engine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.UUID;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * A run's own folder, on a file system that the client and every TaskManager can reach. It holds
 * the staged input, the checkpoints and the jobs' raw output, and goes when the run ends.
 */
public final class Workspace implements AutoCloseable {
  private final Path root;

  /** Makes a new folder inside {@code parent}, a path or a URI, for the jobs of this engine. */
  public Workspace(String parent, Engine engine) {
    try {
      Path folder = new Path(parent, ".streamfolio-" + UUID.randomUUID());
      Path qualified = folder.makeQualified(folder.getFileSystem());
      root = engine.isRemote() ? qualified : ScratchFileSystem.ifLocal(qualified);
      if (!root.getFileSystem().mkdirs(root)) {
        throw new IOException("permission denied");
      }
      root.getFileSystem().create(marker(), FileSystem.WriteMode.NO_OVERWRITE).close();
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write in %s (%s); choose another --work-dir".formatted(parent, e.getMessage()),
          e);
    }
  }

  /** A file that only the client writes, so that whoever sees it shares the folder. */
  Path marker() {
    return path("shared");
  }

  Path path(String name) {
    return new Path(root, name);
  }

  /** A JobManager may stumble over this folder before the {@link SharingProbe} has looked. */
  RuntimeException explain(RuntimeException failure) {
    for (Throwable link = failure; link != null; link = link.getCause()) {
      String message = String.valueOf(link.getMessage());
      if (message.contains(root.getName())
          && (message.contains("does not exist") || message.contains("Failed to create"))) {
        return new BadInputException(notShared("the cluster", root), failure);
      }
    }
    return failure;
  }

  static String notShared(String who, Path root) {
    return "%s cannot see or write in %s; give a --work-dir that this machine shares with the whole cluster"
        .formatted(who, root.getParent());
  }

  @Override
  public void close() {
    try {
      root.getFileSystem().delete(root, true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
