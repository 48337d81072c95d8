package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Allocators;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.benchmark.Fixed;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.job.LiveJob;
import io.streamfolio.live.store.JobStart;
import io.streamfolio.pipeline.engine.LocalFlink;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.avro.Schema;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Writes what {@link ReleaseTest} reads. It runs only when it is named:
 *
 * <pre>mvn test -pl sandbox -am -Dtest=FixtureWriter -Dfixture=VERSION</pre>
 */
class FixtureWriter {
  private static final List<Tick> TICKS =
      Ticks.walk(60).stream().map(FixtureWriter::split).toList();

  /** Those before the stop, of which some are yet to take effect; and then those after it. */
  private static final List<String> EARLY_EVENTS =
      List.of(
          event(
              22,
              "positions",
              "'portfolio': 'naive', 'positions': {'AAA': 120, 'ETF': 300}, 'cash': 5000"),
          event(24, "dividend", "'symbol': 'ETF', 'value': 0.1"),
          event(30, "halt", "'symbol': 'AAA', 'portfolio': 'eg'"),
          event(40, "split", "'symbol': 'BBB', 'value': 2"),
          event(42, "resume", "'symbol': 'AAA', 'portfolio': 'eg'"));

  private static final List<String> LATE_EVENTS =
      List.of(
          event(46, "positions", "'portfolio': 'var', 'positions': {'BBB': 50}, 'cash': 900"),
          event(52, "delist", "'symbol': 'ETF', 'value': -0.01"));

  /** Its long windows would be too much state for one shard. */
  private static final String SHARDED = "r-ewrls:window=999997..1000000,rank=1|2";

  /** In the middle of a bar, and between a decision and its delayed trade. */
  private static final int STOP = 34 * Ticks.PER_MINUTE + 4;

  /** Each portfolio decides after rows 20, 26 and 32, and four times more after the stop. */
  private static final int DECISIONS_BEFORE = 3;

  private static final int DECISIONS = 7;

  @TempDir Path scratch;
  private Release release;

  private static Tick split(Tick tick) {
    boolean halved =
        tick.getSymbol().equals("BBB") && !tick.getTime().isBefore(Ticks.OPEN.plusSeconds(40 * 60));
    tick.setPrice(halved ? tick.getPrice() / 2 : tick.getPrice());
    return tick;
  }

  private static String event(int minute, String kind, String rest) {
    return "{'kind': '%s', 'time': '%s', %s}"
        .formatted(kind, Ticks.OPEN.plusSeconds(60L * minute), rest)
        .replace('\'', '"');
  }

  @Test
  @Timeout(600)
  void write() throws Exception {
    String name = System.getProperty("fixture", "");
    assertThat(name).as("-Dfixture=VERSION").matches("\\d[\\w.-]*");
    release = new Release(Release.ALL.resolve(name));
    FileUtils.deleteDirectory(release.folder().toFile());
    Files.createDirectories(release.folder());

    int portfolios = writeConfiguration();
    List<String> messages = messages();
    Files.write(release.file("ticks.txt"), messages.subList(STOP + 1, messages.size()));

    Files.write(release.file("events.txt"), LATE_EVENTS);
    Path stopped = scratch.resolve("stopped");
    Path savepoint =
        run(stopped, EARLY_EVENTS, messages.subList(0, STOP + 1), portfolios * DECISIONS_BEFORE);
    FileUtils.copy(flinkPath(savepoint), flinkPath(release.file("savepoint")), false);
    zip(stopped.resolve("kafka"), release.file("broker.zip"));

    // What must follow the restore comes from a job that was never stopped.
    Path whole = scratch.resolve("whole");
    run(
        whole,
        Stream.concat(EARLY_EVENTS.stream(), LATE_EVENTS.stream()).toList(),
        messages,
        portfolios * DECISIONS);
    for (String file : List.of("allocations.jsonl", "rejections.jsonl")) {
      Files.copy(whole.resolve(file), release.file(file));
    }

    for (Schema schema :
        List.of(Tick.getClassSchema(), Allocation.getClassSchema(), Rejection.getClassSchema())) {
      Files.writeString(release.file(schema.getName() + ".avsc"), schema + "\n");
    }
    writeRun();
    for (Path file : files(release.folder())) {
      requireNoPath(file);
    }
  }

  private int writeConfiguration() throws IOException {
    List<String> entries = new ArrayList<>();
    for (AllocatorType type : Allocators.all()) {
      if (!(type instanceof Hindsight) && !Fixed.is(type)) {
        entries.add("name: %s, strategy: %s".formatted(type.name(), type.name()));
      }
    }
    entries.add("name: walker, strategy: 'r-ewrls:lambda=0.8|0.9|0.99,rank=1|2', walk-forward: 12");
    entries.add("name: sharded, strategy: '" + SHARDED + "', walk-forward: 12");
    assertThat(
            Plan.of(new Sweep(List.of(SHARDED), Terms.DEFAULT, Map.of(), 3, 1_000_000).space(), 1)
                .shards())
        .isGreaterThan(1);
    entries.add(
        "name: blender, strategy: 'eg:eta=0.1|5', walk-forward: 24, walk-forward-rule: blend");
    entries.add("name: own, strategy: fixed, weights: 'AAA=0.6,BBB=0.4', max-turnover: 0.5");
    entries.add("name: stroller, strategy: 'm-var', walk-forward: 12");
    entries.add(
        "name: guarded, strategy: o-var, long-only: true, max-weight: 0.6, cost-bps: 5, delay: 2,"
            + " band: 0.01, target-volatility: 0.5, cash-rate: 0.02");
    StringBuilder text =
        new StringBuilder(
            """
            kafka: {bootstrap: "HOST:PORT"}
            topics: {ticks: ticks, allocations: allocations, rejected: rejected, events: events}
            checkpoints: {dir: state, interval: 200ms}
            portfolios:
            """);
    for (String entry : entries) {
      text.append(
          "  - {%s, instruments: [AAA, BBB, ETF], bar: 1m, training: 20, rebalance: 6}\n"
              .formatted(entry));
    }
    Files.writeString(release.file("live.yaml"), text);
    return entries.size();
  }

  /** One that is rejected, and then Avro and JSON in turn. */
  private static List<String> messages() throws IOException {
    List<String> messages = new ArrayList<>(List.of("{\"symbol\": \"AAA\"}"));
    for (Tick tick : TICKS) {
      messages.add(
          messages.size() % 2 == 0
              ? Base64.getEncoder().encodeToString(tick.toByteBuffer().array())
              : "{\"symbol\": \"%s\", \"time\": \"%s\", \"price\": %s}"
                  .formatted(tick.getSymbol(), tick.getTime(), tick.getPrice()));
    }
    return messages;
  }

  /** Runs the job on a new broker until it has published so much, and gives its savepoint. */
  private Path run(Path desk, List<String> events, List<String> messages, int allocations)
      throws Exception {
    try (Broker broker = Broker.start(desk, 0, Map.of());
        LocalFlink flink = new LocalFlink(LocalFlink.configuration(), 2)) {
      Path file = release.configure(desk, broker);
      Release.tail(file, 0); // Makes the topics.
      Release.tail(file, 0, "--rejected");
      Release.send(broker, "events", events);
      Release.send(broker, "ticks", messages);
      LiveConfig config = LiveConfig.load(file.toString());
      JobStart start = JobStart.in(flinkPath(desk.resolve("state")), Release.JOB_ID);
      LiveJob graph = LiveJob.prepare(config, start, new Configuration(), false, note -> {});
      Configuration settings =
          graph
              .settings()
              .set(CoreOptions.DEFAULT_PARALLELISM, 2)
              // State that is kept inside the metadata is labelled with its absolute path.
              .set(CheckpointingOptions.FS_SMALL_FILE_THRESHOLD, MemorySize.ZERO);
      StreamExecutionEnvironment env = flink.environment(settings);
      graph.build(env);
      JobClient job = flink.submit(env, "fixture");
      Files.write(desk.resolve("allocations.jsonl"), Release.tail(file, allocations));
      Files.write(desk.resolve("rejections.jsonl"), Release.tail(file, 1, "--rejected"));
      String savepoint =
          job.stopWithSavepoint(false, desk.toUri().toString(), SavepointFormatType.CANONICAL)
              .get();
      return Path.of(URI.create(savepoint));
    }
  }

  private void writeRun() throws IOException {
    Path market = Ticks.write(scratch.resolve("market.csv"), TICKS);
    Path out = scratch.resolve("results");
    String options =
        "--bar 1m --training 20 --rebalance 3,6 --cost-bps 2 --top 1 --strategy r-ewrls:rank=1|2";
    List<Object> command = new ArrayList<>(List.of("sweep", market, "--out", out));
    command.addAll(List.of(options.split(" ")));
    Cli.succeed(command.toArray());
    Files.copy(market, release.file("market.csv"));
    Files.copy(out.resolve("metrics.csv"), release.file("metrics.csv"));
    Files.writeString(
        release.file("run.yaml"),
        Files.readString(out.resolve("run.yaml")).replace(market.toString(), "market.csv"));
  }

  private void zip(Path folder, Path archive) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      for (Path file : files(folder)) {
        requireNoPath(file);
        zip.putNextEntry(new ZipEntry(folder.getParent().relativize(file).toString()));
        Files.copy(file, zip);
      }
    }
  }

  private void requireNoPath(Path file) throws IOException {
    assertThat(Files.readString(file, ISO_8859_1).contains(scratch.getFileName().toString()))
        .as("%s names a folder of this machine", file)
        .isFalse();
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  static org.apache.flink.core.fs.Path flinkPath(Path path) {
    return new org.apache.flink.core.fs.Path(path.toUri());
  }
}
