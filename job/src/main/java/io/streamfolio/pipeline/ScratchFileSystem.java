package io.streamfolio.pipeline;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.RecoverableFsDataOutputStream;
import org.apache.flink.core.fs.local.LocalFileSystem;
import org.apache.flink.core.fs.local.LocalRecoverableFsDataOutputStream;
import org.apache.flink.core.fs.local.LocalRecoverableWriter;

/**
 * The local file system, but a commit does not wait for the disk. That would only guard against a
 * crash of the machine, which an in-process job does not outlive anyway.
 */
public final class ScratchFileSystem extends LocalFileSystem {
  private static final String SCHEME = "streamfolio-scratch";
  private static final URI ROOT = URI.create(SCHEME + ":///");

  /** Flink finds this as a service. */
  public static final class Factory implements FileSystemFactory {
    @Override
    public String getScheme() {
      return SCHEME;
    }

    @Override
    public FileSystem create(URI uri) {
      return new ScratchFileSystem();
    }
  }

  private ScratchFileSystem() {}

  /** The same place in this file system, if the qualified path is a local one. */
  static Path ifLocal(Path path) {
    return "file".equals(path.toUri().getScheme()) ? new Path(SCHEME, null, path.getPath()) : path;
  }

  @Override
  public URI getUri() {
    return ROOT;
  }

  @Override
  public LocalRecoverableWriter createRecoverableWriter() {
    return new LocalRecoverableWriter(this) {
      @Override
      public RecoverableFsDataOutputStream open(Path path) throws IOException {
        File target = pathToFile(path);
        Files.createDirectories(target.toPath().getParent());
        return new LocalRecoverableFsDataOutputStream(target, generateStagingTempFilePath(target)) {
          @Override
          public void sync() {}
        };
      }
    };
  }
}
