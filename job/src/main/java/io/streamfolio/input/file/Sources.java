package io.streamfolio.input.file;

import io.streamfolio.BadInputException;
import io.streamfolio.input.option.Findings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileSystem;

/** Finds the files that arguments name. What can be read only once or remotely is copied. */
public final class Sources {
  private final TemporaryFiles scratch;
  private final Findings findings;
  private final Map<String, Path> files = new LinkedHashMap<>();

  public Sources(List<String> arguments, TemporaryFiles scratch, Findings findings) {
    this.scratch = scratch;
    this.findings = findings;
    if (arguments.isEmpty()) {
      throw new BadInputException("no input. Name at least one file or folder.");
    }
    for (String argument : arguments) {
      try {
        if (argument.indexOf("://") > 1 || argument.startsWith("file:/")) {
          addUri(argument);
        } else {
          addLocal(argument);
        }
      } catch (InvalidPathException e) {
        throw new BadInputException(argument + " is not a valid path: " + e.getReason(), e);
      } catch (IOException e) {
        throw Source.unreadable(argument, e);
      }
    }
  }

  private void addLocal(String name) throws IOException {
    Path path = Path.of(name);
    if (name.isEmpty() || !Files.exists(path)) {
      throw new BadInputException(name + ": no such file or folder. Check the path.");
    }
    if (Files.isDirectory(path)) {
      dataFiles(name, list(name, Sources::listLocal, 0), findings)
          .forEach(file -> files.put(file, Path.of(file)));
    } else {
      files.put(name, Files.isRegularFile(path) ? path : copy(Files.newInputStream(path)));
    }
  }

  /** Gives a folder's entries, with a slash after those that are folders. */
  private interface Lister {
    List<String> list(String folder) throws IOException;
  }

  private static List<String> listLocal(String folder) throws IOException {
    try (Stream<Path> listing = Files.list(Path.of(folder))) {
      return listing.map(p -> p + (Files.isDirectory(p) ? "/" : "")).toList();
    }
  }

  private static List<String> listRemote(String folder) throws IOException {
    org.apache.flink.core.fs.Path path = new org.apache.flink.core.fs.Path(folder);
    return Arrays.stream(path.getFileSystem().listStatus(path))
        .map(file -> file.getPath() + (file.isDir() ? "/" : ""))
        .toList();
  }

  /** A folder's entries, with those of its partitions in their place. */
  private static List<String> list(String folder, Lister lister, int depth) throws IOException {
    List<String> names = new ArrayList<>();
    for (String name : lister.list(folder).stream().sorted().toList()) {
      if (name.endsWith("/_delta_log/")) {
        throw new BadInputException(
            folder
                + " is a Delta table, whose files include deleted rows. Export it as plain"
                + " Parquet.");
      } else if (depth > Bounds.NESTED_PARTITIONS || names.size() > Bounds.FILES) {
        throw new BadInputException(
            "%s is beyond the limit of %s files, in partitions %s deep. Name a part of it."
                .formatted(folder, Bounds.FILES, Bounds.NESTED_PARTITIONS));
      }
      names.addAll(
          name.endsWith("/") && Partitions.isPartition(name)
              ? list(name, lister, depth + 1)
              : List.of(name));
    }
    return names;
  }

  private void addUri(String uri) {
    try {
      org.apache.flink.core.fs.Path path = new org.apache.flink.core.fs.Path(uri);
      FileSystem system = path.getFileSystem();
      List<String> names = List.of(uri);
      if (system.getFileStatus(path).isDir()) {
        names = dataFiles(uri, list(uri, Sources::listRemote, 0), findings);
      }
      for (String name : names) {
        files.put(name, copy(system.open(new org.apache.flink.core.fs.Path(name))));
      }
    } catch (IOException e) {
      throw new BadInputException(
          uri + " cannot be opened. Check the address, or download the file: " + e.getMessage(), e);
    }
  }

  private Path copy(InputStream stream) throws IOException {
    try (stream) {
      Path file = scratch.newFile();
      Files.copy(stream, file, StandardCopyOption.REPLACE_EXISTING);
      return file;
    }
  }

  /** Those of a folder's or an archive's files that hold data. */
  static List<String> dataFiles(String container, List<String> names, Findings findings) {
    List<String> data = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (String name : names) {
      String last = Source.lastName(name).toLowerCase(Locale.ROOT);
      if (!last.startsWith(".")
          && !last.startsWith("~$")
          && !last.matches("_(success|metadata|common_metadata|started|committed).*")) {
        boolean prose = last.startsWith("readme") || last.startsWith("license");
        (Source.hasDataExtension(last) && !prose ? data : others).add(name);
      }
    }
    if (data.isEmpty()) {
      throw new BadInputException(
          "%s holds no file that ends in %s. Name the files."
              .formatted(container, String.join(", ", Source.EXTENSIONS)));
    }
    if (!others.isEmpty()) {
      findings.warn(
          container, "left out " + Findings.some(others, 5) + " (name them to read them)");
    }
    return data;
  }

  public List<Source> unpack() {
    Unpacker unpacker = new Unpacker(scratch, findings);
    files.forEach(unpacker::add);
    return unpacker.sources();
  }

  /** The SHA-256 of each file as it is stored. */
  public Map<String, String> hashes() {
    Map<String, String> hashes = new LinkedHashMap<>();
    byte[] buffer = new byte[1 << 16];
    files.forEach(
        (name, path) -> {
          try (InputStream in = Files.newInputStream(path)) {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
              digest.update(buffer, 0, n);
            }
            hashes.put(name, HexFormat.of().formatHex(digest.digest()));
          } catch (IOException e) {
            throw Source.unreadable(name, e);
          } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
          }
        });
    return hashes;
  }
}
