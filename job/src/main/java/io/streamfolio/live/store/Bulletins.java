package io.streamfolio.live.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Small files of JSON in a run's folder, in which a job's operators say how they stand. They are no
 * part of the state, and failing to write one harms nothing but {@code status}.
 */
public record Bulletins(Path run) implements Serializable {
  public static final ObjectMapper JSON = new ObjectMapper();

  private static final Logger LOG = LoggerFactory.getLogger(Bulletins.class);
  private static final String FOLDER = "status";

  /** Those of the latest run that has any. */
  public static Optional<Bulletins> latest(Path root) throws IOException {
    for (Path run : Folders.numbered(root, StateDirectory.RUN)) {
      if (Folders.exists(new Path(run, FOLDER))) {
        return Optional.of(new Bulletins(run));
      }
    }
    return Optional.empty();
  }

  /** Replaces one, and adds the time. */
  public void post(String name, ObjectNode content) {
    Path file = new Path(new Path(run, FOLDER), name + ".json");
    try {
      byte[] bytes = JSON.writeValueAsBytes(content.put("posted", System.currentTimeMillis()));
      // An object store shows a file only once it is whole, and renames by copying.
      boolean local = "file".equals(file.toUri().getScheme());
      Path draft = local ? file.suffix(".draft") : file;
      try (OutputStream out = file.getFileSystem().create(draft, FileSystem.WriteMode.OVERWRITE)) {
        out.write(bytes);
      }
      if (local) {
        Files.move(
            java.nio.file.Path.of(draft.getPath()),
            java.nio.file.Path.of(file.getPath()),
            StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      LOG.info("could not write {}: {}", file, e.toString());
    }
  }

  /** Those whose names start so, oldest first. */
  public List<JsonNode> readAll(String prefix) throws IOException {
    FileStatus[] files = run.getFileSystem().listStatus(new Path(run, FOLDER));
    List<JsonNode> found = new ArrayList<>();
    for (FileStatus file : files == null ? new FileStatus[0] : files) {
      if (file.getPath().getName().startsWith(prefix)
          && file.getPath().getName().endsWith(".json")) {
        found.add(JSON.readTree(Folders.read(file.getPath())));
      }
    }
    found.sort(Comparator.comparingLong(each -> each.path("posted").asLong()));
    return found;
  }

  /** A missing node if there is none. */
  public JsonNode read(String name) throws IOException {
    return readAll(name + ".").stream().findFirst().orElse(JSON.missingNode());
  }
}
