package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.FixtureWriter.flinkPath;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.job.LiveJob;
import io.streamfolio.live.run.Launch;
import io.streamfolio.live.run.LiveRun;
import io.streamfolio.live.store.JobStart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.CompressionUtils;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** This build takes over from every release. Mend the code when one fails, never the fixture. */
@Timeout(300)
class ReleaseTest {
  private static final String RELEASES = "io.streamfolio.sandbox.Release#all";

  /** A later kernel may round differently. */
  private static final double TOLERANCE = 1e-9;

  @TempDir Path folder;

  /** The broker as it was when the savepoint was taken. */
  private Broker broker(Release release) throws IOException {
    CompressionUtils.extractZipFileWithPermissions(
        release.file("broker.zip").toString(), folder.toString());
    return Broker.start(folder, 0, Map.of());
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void itsSavepointCarriesOnAsIfNeverStopped(Release release) throws Exception {
    carryOn(release, false);
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void itsSavepointCarriesOnWithIncrementalCheckpoints(Release release) throws Exception {
    carryOn(release, true);
  }

  private void carryOn(Release release, boolean incremental) throws Exception {
    List<JsonNode> expected = Release.parse(Files.readAllLines(release.file("allocations.jsonl")));
    try (Broker broker = broker(release)) {
      Path file = release.configure(folder, broker);
      Files.writeString(
          file,
          Files.readString(file).replace("dir: state", "dir: state, incremental: " + incremental));
      assertThat(LiveConfig.load(file.toString()).incremental).contains(incremental);
      if (Files.exists(release.file("events.txt"))) {
        Release.send(broker, "events", Files.readAllLines(release.file("events.txt")));
      }
      Release.send(broker, "ticks", Files.readAllLines(release.file("ticks.txt")));
      CountDownLatch stop = new CountDownLatch(1);
      FutureTask<List<String>> tail =
          new FutureTask<>(
              () -> {
                try {
                  return Release.tail(file, expected.size());
                } finally {
                  stop.countDown();
                }
              });
      new Thread(tail).start();
      try {
        String savepoint = release.file("savepoint").toString();
        LiveRun.run(
            LiveConfig.load(file.toString()), new Launch(3, savepoint, false), stop, line -> {});
        // The first of these were written by the release, and the rest by this build.
        List<JsonNode> published = Release.parse(tail.get());
        for (int i = 0; i < expected.size(); i++) {
          assertHolds(published.get(i), expected.get(i), "allocation " + i);
        }
      } finally {
        tail.cancel(true);
      }
      assertHolds(
          Release.parse(Release.tail(file, 1, "--rejected")).get(0),
          Release.parse(Files.readAllLines(release.file("rejections.jsonl"))).get(0),
          "rejection");
    }
  }

  /** Fields may be added, but none may go or change. */
  private static void assertHolds(JsonNode actual, JsonNode expected, String place) {
    if (expected.isObject()) {
      expected
          .properties()
          .forEach(
              f -> assertHolds(actual.path(f.getKey()), f.getValue(), place + "." + f.getKey()));
    } else if (expected.isDouble() && actual.isNumber()) {
      assertClose(actual.asDouble(), expected.asDouble(), place);
    } else {
      assertThat(actual.toString()).as(place).isEqualTo(expected.toString());
    }
  }

  private static void assertClose(double actual, double expected, String place) {
    assertThat(actual)
        .as(place)
        .isCloseTo(expected, within(TOLERANCE * Math.max(1, Math.abs(expected))));
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void itsSchemasAndOursReadEachOthersMessages(Release release) throws IOException {
    for (Schema ours :
        List.of(Tick.getClassSchema(), Allocation.getClassSchema(), Rejection.getClassSchema())) {
      Schema its = new Schema.Parser().parse(release.file(ours.getName() + ".avsc").toFile());
      assertThat(incompatibilities(ours, its)).isEmpty();
      assertThat(incompatibilities(its, ours)).isEmpty();
    }
  }

  private static List<SchemaCompatibility.Incompatibility> incompatibilities(
      Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void itsRunFileRepeatsTheRun(Release release) throws IOException {
    Cli.succeed(
        "sweep", release.file("market.csv"), "--config", release.file("run.yaml"), "--out", folder);
    List<NamedCsvRecord> expected = rows(release.file("metrics.csv"));
    List<NamedCsvRecord> actual = rows(folder.resolve("metrics.csv"));
    assertThat(actual).isNotEmpty().hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      for (String column : expected.get(i).getHeader()) {
        String then = expected.get(i).getField(column);
        String now = actual.get(i).getField(column);
        if (!now.equals(then)) {
          assertClose(Double.parseDouble(now), Double.parseDouble(then), column);
        }
      }
    }
  }

  private static List<NamedCsvRecord> rows(Path file) throws IOException {
    try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(file)) {
      return reader.stream().toList();
    }
  }

  @Test
  void stateFromANewerReleaseIsRefused() throws Exception {
    Release release = Release.all().get(0);
    Path savepoint = folder.resolve("savepoint");
    FileUtils.copy(flinkPath(release.file("savepoint")), flinkPath(savepoint), false);
    for (Path file : FileUtils.listFilesInDirectory(savepoint, any -> true)) {
      // A format's name is followed by its version, in four bytes.
      String newer =
          Files.readString(file, ISO_8859_1)
              .replaceAll("(?s)(PortfolioState\\$Format\0\0\0).", "$1" + (char) 99);
      Files.writeString(file, newer, ISO_8859_1);
    }
    try (Broker broker = broker(release)) {
      Cli live = Cli.run("live", release.configure(folder, broker), "--from-savepoint", savepoint);
      assertThat(live.err())
          .contains("written by a newer release of Streamfolio", "PortfolioState version 99");
      assertThat(live.status()).isEqualTo(2);
    }
  }

  @Test
  void theLiveJobRefusesAnOperatorWithoutAUid() throws IOException {
    LiveConfig config = LiveConfig.load(Release.all().get(0).file("live.yaml").toString());
    LiveJob graph =
        LiveJob.prepare(
            config,
            JobStart.in(flinkPath(folder), Release.JOB_ID),
            new Configuration(),
            false,
            note -> {});
    var env = new StreamExecutionEnvironment(graph.settings());
    graph.build(env);
    assertThat(env.getStreamGraph(false).getStreamNodes())
        .allMatch(node -> node.getTransformationUID() != null);
    env.fromSequence(0, 1).sinkTo(new DiscardingSink<>());
    assertThatThrownBy(env::getStreamGraph).hasMessageContaining("no UID or hash");
  }
}
