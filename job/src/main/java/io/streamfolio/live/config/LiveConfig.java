package io.streamfolio.live.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.avro.Trade;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.reference.ReferenceFiles;
import io.streamfolio.live.wire.Encoding;
import io.streamfolio.live.wire.Framing;
import io.streamfolio.live.wire.Registry;
import io.streamfolio.live.wire.TickDialect;
import io.streamfolio.yaml.Section;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** A live configuration file, checked. Paths in it are relative to the file. */
public final class LiveConfig {
  private static final int MOST_BYTES = 1 << 26;
  private static final Parameter METRICS =
      Parameter.integer("portfolio-metrics", 100, 0, 100_000, "");

  public final Connection connection;
  public final String ticks;
  public final String allocations;
  public final String rejected;
  public final @Nullable String events;

  /** What is in doubt about the portfolios' reference files. */
  public final List<String> warnings;

  private final String format;
  public final TickDialect dialect;
  public final @Nullable Registry registry;
  public final Path directory;
  public final long checkpointMillis;

  /** Whether checkpoints write only changes; empty to leave that to the job's size. */
  public final Optional<Boolean> incremental;

  public final List<LivePortfolio> portfolios = new ArrayList<>();
  public final TimeRules time;

  /** The names of portfolios that have ended for good. */
  public final Set<String> retired;

  /** The most portfolios that have metrics of their own. */
  public final int portfolioMetrics;

  public final Path file;

  private LiveConfig(Section root, Path file) {
    this.file = file;
    root.allowing(
        "kafka",
        "topics",
        "checkpoints",
        "portfolios",
        "retired",
        "portfolio-metrics",
        "format",
        "tick-schemas",
        "tick-fields",
        "schema-registry",
        "lateness",
        "idle-after",
        "close-after",
        "max-ahead",
        "max-gap");
    connection = new Connection(root.section("kafka"));
    Section topics = root.section("topics").allowing("ticks", "allocations", "rejected", "events");
    ticks = topic(topics, "ticks");
    allocations = topic(topics, "allocations");
    rejected = topic(topics, "rejected");
    if (new HashSet<>(List.of(ticks, allocations, rejected)).size() < 3) {
      throw root.refusal("topics", "the three topics must differ");
    }
    events = topics.has("events") ? topic(topics, "events") : null;
    if (events != null && List.of(ticks, allocations, rejected).contains(events)) {
      throw topics.refusal("events", "events need a topic of their own");
    }
    format = root.has("format") ? root.text("format") : "avro";
    if (!format.matches("avro|json|confluent")) {
      throw root.refusal("format", "format is avro, json or confluent");
    }
    dialect =
        WireSettings.dialect(root, path -> new String(read(resolve(file, path), path), UTF_8));
    registry = WireSettings.registry(root);
    if (format.equals("confluent") && registry == null) {
      throw root.refusal(
          "format", "Confluent's framing needs schema ids; add 'schema-registry: URL'");
    }
    Section checkpoints = root.section("checkpoints").allowing("dir", "interval", "incremental");
    String choice = checkpoints.has("incremental") ? checkpoints.text("incremental") : "auto";
    if (!choice.matches("auto|true|false")) {
      throw checkpoints.refusal("incremental", "incremental is auto, true or false");
    }
    incremental = choice.equals("auto") ? Optional.empty() : Optional.of(choice.equals("true"));
    directory = resolve(file, checkpoints.text("dir"));
    checkpointMillis = checkpoints.millis("interval", 1000);
    if (checkpointMillis < 10 || checkpointMillis > 300_000) {
      throw checkpoints.refusal(
          "interval", "give an interval from 10ms to 5m; allocations wait in memory for so long");
    }
    Set<String> names = new HashSet<>();
    ReferenceFiles files = new ReferenceFiles(ZoneOffset.UTC, null);
    Findings findings = new Findings();
    for (Section entry : root.sections("portfolios", "a portfolio")) {
      LivePortfolio portfolio = LivePortfolio.of(entry, file, files, findings);
      if (!names.add(portfolio.name())) {
        throw entry.refusal(
            "name", "two portfolios are named '" + portfolio.name() + "'; rename one");
      }
      portfolios.add(portfolio);
    }
    retired = Set.copyOf(root.values("retired"));
    for (String name : retired) {
      if (names.contains(name)) {
        throw root.refusal("retired", "'" + name + "' is both a portfolio and retired; keep one");
      }
    }
    String most = root.has(METRICS.name()) ? root.text(METRICS.name()) : METRICS.defaultValue();
    portfolioMetrics =
        Integer.parseInt(root.at(METRICS.name(), () -> METRICS.canonical(most, METRICS.name())));
    warnings = findings.warnings();
    time =
        TimeRules.of(
            root, portfolios.stream().mapToLong(LivePortfolio::barMillis).max().orElseThrow());
  }

  /**
   * Reads a path or URI.
   *
   * @throws BadInputException naming the line and the remedy
   */
  public static LiveConfig load(String file) {
    Path path = path(file);
    return new LiveConfig(Section.parse(file, read(path, file), "docs/live.md"), path);
  }

  static Path path(String file) {
    return isUri(file) ? new Path(file) : new Path(new File(file).toURI());
  }

  /** Whether a portfolio has a use for the sizes of trades. */
  public boolean needsSizes() {
    return portfolios.stream().anyMatch(each -> each.definition().terms().needsVolume());
  }

  /** How ticks are written. This may register their schemas. */
  public Framing tickFraming() throws IOException {
    Framing plain = framing(Map.of(ticks, Tick.getClassSchema()));
    Map<String, Integer> ids = new HashMap<>(plain.ids());
    // A subject of its own, as a registry may refuse a record of another name under the topic's.
    ids.putAll(
        framing(needsSizes() ? Map.of(ticks + "-trades", Trade.getClassSchema()) : Map.of()).ids());
    return new Framing(plain.encoding(), ids);
  }

  /** How allocations and rejections are written. This may register their schemas. */
  public Framing resultFraming() throws IOException {
    return framing(
        Map.of(allocations, Allocation.getClassSchema(), rejected, Rejection.getClassSchema()));
  }

  private Framing framing(Map<String, Schema> byTopic) throws IOException {
    Map<String, Integer> ids = new HashMap<>();
    if (format.equals("confluent")) {
      for (Map.Entry<String, Schema> each : new TreeMap<>(byTopic).entrySet()) {
        Schema schema = each.getValue();
        ids.put(schema.getFullName(), requireNonNull(registry).idOf(schema, each.getKey()));
      }
    }
    return new Framing(format.equals("json") ? Encoding.JSON : Encoding.AVRO, ids);
  }

  private static String topic(Section topics, String key) {
    String topic = topics.text(key);
    if (!topic.matches("[\\w.-]{1,249}")) {
      throw topics.refusal(key, "a topic's name has up to 249 letters, digits, '.', '_' and '-'");
    }
    return topic;
  }

  private static boolean isUri(String path) {
    return path.matches("[a-zA-Z][\\w+.-]+:/.*");
  }

  static Path resolve(Path file, String path) {
    if (isUri(path)) {
      return new Path(path);
    }
    return new File(path).isAbsolute()
        ? new Path(new File(path).toURI())
        : new Path(file.getParent(), new Path(null, null, path));
  }

  /** A path as a person would write it. */
  public static String name(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.getPath() : path.toString();
  }

  private static byte[] read(Path path, String name) {
    try (InputStream in = path.getFileSystem().open(path)) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new BadInputException(name + " is over 64 MB; is it the right file?");
      }
      return bytes;
    } catch (IOException e) {
      throw new BadInputException(
          "cannot read " + name + "; check the path (" + e.getMessage() + ")", e);
    }
  }
}
