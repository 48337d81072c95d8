package io.streamfolio.report.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.BadInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalFileSystem;

/**
 * The folder of results. Files are written as drafts and take their places together at the end, so
 * a run that fails or is interrupted leaves the earlier results whole.
 */
public final class ResultFolder implements AutoCloseable {
  private static final List<String> RESULTS =
      Stream.concat(
              Stream.of("metrics", "weights", "returns", "selection", "walk-forward", "orders")
                  .flatMap(table -> Stream.of(table + ".csv", table + ".parquet")),
              Stream.of("run.yaml", "report.html"))
          .toList();

  /** Writes the content of one file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private final String name;
  private final FileSystem files;
  private final Path folder;
  private final Path drafts;
  private final List<String> written = new ArrayList<>();
  private final boolean parquet;
  private boolean closed;

  /**
   * Checks that results can go to a path or URI.
   *
   * @param inputs the run's own input files, which must not be replaced
   * @param parquet whether the tables end as Parquet. They are drafted as CSV either way.
   */
  public ResultFolder(String name, Collection<String> inputs, boolean parquet) {
    this.parquet = parquet;
    this.name = name;
    folder = new Path(name);
    drafts = new Path(folder, ".draft-" + UUID.randomUUID());
    try {
      files = folder.getFileSystem();
      requireReplaceable(inputs);
      if (!files.mkdirs(drafts)) {
        throw new IOException("permission denied");
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write results in %s (%s); choose another --out".formatted(name, e.getMessage()),
          e);
    }
  }

  private void requireReplaceable(Collection<String> inputs) throws IOException {
    if (files.exists(folder) && !files.getFileStatus(folder).isDir()) {
      throw new IOException("it is a file");
    }
    for (String result : RESULTS) {
      Path target = new Path(folder, result);
      if (!files.exists(target) || result.endsWith(parquet ? ".csv" : ".parquet")) {
        continue;
      }
      if (files.getFileStatus(target).isDir()) {
        throw new IOException(result + " there is a folder");
      }
      for (String input : inputs) {
        if (isSame(target, new Path(input))) {
          throw new IOException("they would replace the input " + input);
        }
      }
    }
  }

  private boolean isSame(Path target, Path input) throws IOException {
    if (files instanceof LocalFileSystem local
        && input.getFileSystem() instanceof LocalFileSystem) {
      return files.exists(input)
          && Files.isSameFile(local.pathToFile(target).toPath(), local.pathToFile(input).toPath());
    }
    return target.equals(input);
  }

  synchronized OutputStream open(String file) throws IOException {
    requireOpen();
    written.add(file);
    return files.create(new Path(drafts, file), FileSystem.WriteMode.OVERWRITE);
  }

  public Writer create(String file) throws IOException {
    return new BufferedWriter(new OutputStreamWriter(open(file), UTF_8), 1 << 16);
  }

  public void write(String file, Content content) throws IOException {
    try (Writer out = create(file)) {
      content.writeTo(out);
    }
  }

  /**
   * Puts the drafts in their places, and returns a warning for each older result left beside them.
   */
  public synchronized List<String> commit() throws IOException {
    requireOpen();
    for (String table : List.copyOf(written)) {
      if (parquet && table.endsWith(".csv")) {
        written.remove(table);
        ParquetTables.convert(
            () -> files.open(new Path(drafts, table)), open(table.replace(".csv", ".parquet")));
      }
    }
    for (String file : written) {
      replace(new Path(drafts, file), new Path(folder, file));
    }
    List<String> warnings = new ArrayList<>();
    for (String result : RESULTS) {
      if (!written.contains(result) && files.exists(new Path(folder, result))) {
        warnings.add(new Path(folder, result) + " is from an earlier run");
      }
    }
    return warnings;
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("interrupted");
    }
  }

  private void replace(Path draft, Path target) throws IOException {
    if (files instanceof LocalFileSystem local) {
      Files.move(
          local.pathToFile(draft).toPath(),
          local.pathToFile(target).toPath(),
          StandardCopyOption.ATOMIC_MOVE);
      return;
    }
    files.delete(target, false);
    if (!files.rename(draft, target)) {
      throw new IOException("could not move " + draft + " to " + target);
    }
  }

  /** Discards the drafts that are left. An interrupt that calls this waits for a commit to end. */
  @Override
  public synchronized void close() {
    closed = true;
    try {
      files.delete(drafts, true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
