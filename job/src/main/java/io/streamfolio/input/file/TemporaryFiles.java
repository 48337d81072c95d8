package io.streamfolio.input.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Temporary files, which go when this is closed or the JVM ends. */
public final class TemporaryFiles implements AutoCloseable {
  private final List<Path> files = new ArrayList<>();

  public Path newFile() {
    try {
      Path file = Files.createTempFile("streamfolio-input-", ".tmp");
      file.toFile().deleteOnExit();
      files.add(file);
      return file;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "cannot use temporary files in %s (%s). Free some space there, or set java.io.tmpdir."
            .formatted(System.getProperty("java.io.tmpdir"), cause.getMessage()),
        cause);
  }

  @Override
  public void close() {
    try {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
      files.clear();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
