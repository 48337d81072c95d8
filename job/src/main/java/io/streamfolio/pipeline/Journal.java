package io.streamfolio.pipeline;

import static java.util.Objects.requireNonNull;

import io.streamfolio.accounting.Event;
import io.streamfolio.operators.Codec;
import io.streamfolio.operators.Codecs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.core.fs.Path;

/** The events of one portfolio, as a finished job left them in the workspace. */
public final class Journal {
  private static final Codec<Event> FORMAT = Codecs.EVENT;

  /** A row is scored before its decision is taken. */
  private static final Comparator<Event> ORDER =
      Comparator.comparingLong(Journal::timeOf)
          .thenComparing(e -> e instanceof Event.Decided || e instanceof Event.Finished);

  private final Path folder;

  Journal(Path journals, String portfolio) {
    folder = new Path(journals, portfolio);
  }

  static Sink<Event> sink(Path journals) {
    return RecordFiles.sink(FORMAT, journals, Event::portfolio);
  }

  private static long timeOf(Event event) {
    if (event instanceof Event.Scored scored) {
      return scored.time();
    }
    return event instanceof Event.Decided decided ? decided.time() : Long.MAX_VALUE;
  }

  /** Gives every event in order. The last is {@link Event.Finished}. */
  public void replay(Consumer<Event> action) {
    try {
      // The names of the parts lose their order when a job restarts, but their contents keep it.
      Map<Event, Path> parts = new TreeMap<>(ORDER);
      for (Path part : RecordFiles.parts(folder)) {
        try (RecordReader<Event> reader = RecordReader.open(FORMAT, part)) {
          parts.put(requireNonNull(reader.read()), part);
        }
      }
      if (parts.isEmpty()) {
        throw new IOException(
            "the job left no results in "
                + folder
                + "; give a --work-dir that this machine shares with the cluster");
      }
      for (Path part : parts.values()) {
        RecordReader.forEach(FORMAT, part, action);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
