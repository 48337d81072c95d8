package io.streamfolio.pipeline;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.UUID;
import org.apache.flink.core.fs.Path;

/**
 * A run's own folder, on a file system that the client and every TaskManager can reach. It holds
 * the staged input, the checkpoints and the jobs' raw output, and goes when the run ends.
 */
public final class Workspace implements AutoCloseable {
  private final Path root;

  /** Makes a new folder inside {@code parent}, a path or a URI. */
  public Workspace(String parent) {
    try {
      Path folder = new Path(parent, ".streamfolio-" + UUID.randomUUID());
      root = folder.makeQualified(folder.getFileSystem());
      if (!root.getFileSystem().mkdirs(root)) {
        throw new IOException("permission denied");
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write in %s (%s); choose another --work-dir".formatted(parent, e.getMessage()),
          e);
    }
  }

  Path path(String name) {
    return new Path(root, name);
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
