package io.streamfolio.live.job;

import io.streamfolio.live.config.Change;
import io.streamfolio.live.config.LivePortfolio;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.flink.core.fs.Path;

/**
 * The portfolios' histories, by their names. Only the job's state knows which are still needed.
 *
 * @param unreadable why each of the others could not be staged
 */
public record Histories(Map<String, StagedHistory> staged, Map<String, String> unreadable)
    implements Serializable {
  public Histories {
    staged = Map.copyOf(staged);
    unreadable = Map.copyOf(unreadable);
  }

  /**
   * Reads the histories that some changes would train from, and keeps nothing.
   *
   * @throws BadInputException if one is faulty
   */
  public static void check(List<Change> changes, Consumer<String> notes) throws IOException {
    List<LivePortfolio> training =
        changes.stream()
            .filter(
                change ->
                    change.kind() == Change.Kind.STARTS || change.kind() == Change.Kind.RETRAINS)
            .map(Change::wanted)
            .filter(Objects::nonNull)
            .toList();
    Path scratch = new Path(Files.createTempDirectory("streamfolio-history").toUri());
    try {
      var unused = StagedHistory.stage(training, scratch, false, notes);
    } finally {
      scratch.getFileSystem().delete(scratch, true);
    }
  }
}
