package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.SharedData;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.MarketData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The live commands against a real broker. The timeout only ends a wait that would be endless. */
@Timeout(300)
class LiveTest {
  private static final String CORE =
      """
      portfolios:
        - {name: core, instruments: [AAA, BBB, ETF], bar: 1m, strategy: "o-var:window=20", training: 20, rebalance: 1}
      """;
  private static final String CORE_OPTIONS =
      "--bar 1m --strategy o-var:window=20 --training 20 --rebalance 1";

  private static Broker broker;

  @TempDir Path folder;

  @BeforeAll
  static void startBroker(@TempDir Path data) throws Exception {
    broker = Broker.start(data, 0, Map.of());
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private Desk desk() {
    return new Desk(broker.bootstrap(), folder);
  }

  private List<Decision> backtest(List<Tick> ticks, String options) throws Exception {
    return Decision.backtest(folder, Ticks.write(folder.resolve("market.csv"), ticks), options);
  }

  @ParameterizedTest
  @CsvSource({"trades.csv, r-ewrls:rank=2, 1", "binance-1m, o-var:window=60, 5"})
  void shuffledRealTicksGiveTheBacktestsWeights(String data, String strategy, int rebalance)
      throws Exception {
    Path source = SharedData.path("data/intraday/" + data);
    List<Tick> ticks = new ArrayList<>();
    List<String> instruments;
    try (MarketData market = MarketData.read(List.of(source.toString()), Map.of("bar", "1m"))) {
      market.forEachTick(ticks::add);
      instruments = market.instruments();
    }
    List<Decision> expected =
        Decision.backtest(
            folder,
            source,
            "--bar 1m --training 60 --strategy %s --rebalance %d".formatted(strategy, rebalance));
    Desk desk = desk().withPartitions(7);
    desk.configure(
        """
        lateness: 3m
        idle-after: 500ms
        close-after: 1s
        portfolios:
          - {name: core, instruments: %s, bar: 1m, strategy: "%s", training: 60, rebalance: %d}
        """
            .formatted(instruments, strategy, rebalance));
    // All of it is a backlog, and the seventh partition stays empty.
    desk.scatter(Ticks.shuffled(ticks, 180_000), 6);
    try (Desk.Job job = desk.start(2)) {
      desk.tail(expected.size());
    }
    assertThat(expected).hasSizeGreaterThan(300);
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(expected);
    assertThat(desk.rejections()).isEmpty();
  }

  @Test
  void aReplayOfDailyPricesCrossesWeekendsAndClosesItsLastBar() throws Exception {
    List<String> lines = new ArrayList<>(List.of("Date,AAA,BBB,NEW"));
    Random random = new Random(5);
    LocalDate day = LocalDate.of(2020, 1, 6);
    for (int n = 0; n < 60; n++) {
      // NEW lists on the tenth day, and BBB falls silent on the fortieth.
      lines.add(
          "%s,%s,%s,%s"
              .formatted(
                  day,
                  100 + random.nextDouble(),
                  n < 40 ? 50 + random.nextDouble() : "",
                  n < 10 ? "" : 20 + random.nextDouble()));
      day = day.plusDays(day.getDayOfWeek() == DayOfWeek.FRIDAY ? 3 : 1);
    }
    Path market = Files.write(folder.resolve("daily.csv"), lines);
    List<Decision> expected =
        Decision.backtest(
            folder,
            market,
            "--strategy eg --training 5 --rebalance 1 --min-history 5 --stale-after 3");
    Desk desk = desk();
    desk.configure(
        """
        close-after: 1s
        format: json
        portfolios:
          - {name: daily, instruments: [AAA, BBB, NEW], bar: 1d, strategy: eg, training: 5, rebalance: 1, min-history: 5, stale-after: 3}
        """);
    Cli.succeed("replay", desk.file, market, "--values", "prices");
    try (Desk.Job job = desk.start(1)) {
      assertThat(Decision.of(desk.tail(55), "daily")).isEqualTo(expected);
      assertThat(job.said).anyMatch(line -> line.contains("periods-per-year 252 (assumed)"));
    }
    assertThat(expected.get(54).weights())
        .containsEntry("BBB", 0.0)
        .doesNotContainEntry("NEW", 0.0);
  }

  @Test
  void badAndUncommittedTicksHarmNoOther() throws Exception {
    List<Tick> ticks = Ticks.walk(30);
    List<Decision> expected = backtest(ticks, CORE_OPTIONS);
    Desk desk = desk().withPartitions(1);
    desk.configure("close-after: 1s\n" + CORE);
    String tick = "{\"symbol\":\"AAA\",\"time\":\"%s\",\"price\":%s}";
    List<String> bad =
        List.of(
            "{\"symbol\":",
            tick.formatted("2024-03-01T09:25:59Z", 0),
            tick.formatted("2024-03-01T09:03:59Z", 1),
            tick.formatted("2999-01-01T00:00:00Z", 1),
            tick.formatted("2024-09-01T00:00:00Z", 1),
            " ".repeat(100_000) + tick.formatted("2024-03-01T09:25:59Z", 1));
    try (KafkaProducer<byte[], byte[]> producer =
        desk.producer(Map.of("transactional.id", "feed"))) {
      producer.initTransactions();
      producer.beginTransaction();
      for (int n = 0; n < ticks.size(); n++) {
        var unused = producer.send(desk.record(0, ticks.get(n)));
        int turn = n - 25 * Ticks.PER_MINUTE;
        if (turn >= 0 && turn < bad.size()) {
          producer.send(desk.record(0, bad.get(turn))).get();
        }
      }
      producer.commitTransaction();
      // The topic ends in offsets that no reader sees, which must not pass for a backlog.
      producer.beginTransaction();
      producer.send(desk.record(0, tick.formatted("2024-03-01T09:29:59Z", 1))).get();
      try (Desk.Job job = desk.start(1)) {
        desk.tail(expected.size() - 1);
        Thread.sleep(2500);
        // While the transaction is open, its tick may yet belong in the last bar.
        assertThat(desk.published()).hasSize(expected.size() - 1);
        producer.abortTransaction();
        desk.tail(expected.size());
      }
    }
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(expected);
    List<JsonNode> rejections = desk.rejections();
    assertThat(rejections)
        .extracting(each -> each.get("reason").asText())
        .containsExactly("malformed", "non-positive", "late", "future", "future", "oversized");
    assertThat(rejections.get(0).get("offset").asLong()).isEqualTo(25 * Ticks.PER_MINUTE + 1);
    assertThat(Base64.getDecoder().decode(rejections.get(0).get("payload").asText()))
        .asString()
        .isEqualTo(bad.get(0));
  }

  @Test
  void aRestartKeepsStateAndAdmitsNewPortfolios() throws Exception {
    List<Tick> ticks = Ticks.walk(60);
    int cut = 30 * Ticks.PER_MINUTE + 4; // In the middle of a bar.
    List<Decision> expected = backtest(ticks, CORE_OPTIONS);
    Desk desk = desk().withPartitions(2);
    desk.configure("idle-after: 500ms\n" + CORE);
    desk.scatter(ticks.subList(0, cut), 1);
    try (Desk.Job job = desk.start(1)) {
      desk.tail(10);
      Cli second = Cli.run("live", desk.file);
      assertThat(second.status()).isEqualTo(2);
      assertThat(second.err()).contains("another live job is using");
    }
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(expected.subList(0, 10));

    desk.configure(CORE.replace("bar: 1m", "bar: 5m"));
    Map<Path, Integer> before = desk.state();
    assertThat(Cli.succeed("live", desk.file, "--check").out())
        .contains("'core' trains afresh", "bar was 1m");
    assertThat(desk.state()).isEqualTo(before);

    String twin =
        CORE.lines().toList().get(1).replace("core", "twin").replace("}", ", history: past.csv}\n");
    desk.configure("idle-after: 500ms\nclose-after: 1s\n" + CORE + twin);
    Ticks.write(folder.resolve("past.csv"), ticks.subList(0, 25 * Ticks.PER_MINUTE));
    assertThat(Cli.run("live", desk.file).err())
        .contains("'twin' ends at 2024-03-01T09:25:00Z", "extend");

    Ticks.write(folder.resolve("past.csv"), ticks.subList(0, cut));
    try (KafkaProducer<byte[], byte[]> producer = desk.producer(Map.of())) {
      // The first tick that this partition has ever had, for a bar that closed before the restart.
      producer.send(desk.record(1, new Tick("AAA", Ticks.OPEN.plusSeconds(600), 1.0, 0L))).get();
    }
    desk.scatter(ticks.subList(cut, ticks.size()), 2);
    try (Desk.Job job = desk.start(2)) {
      desk.tail(40 + 29);
      assertThat(job.said).anyMatch(line -> line.startsWith("Resuming from"));
    }
    List<JsonNode> published = desk.published();
    assertThat(Decision.of(published, "core")).isEqualTo(expected);
    assertThat(Decision.of(published, "twin")).isEqualTo(Decision.from(expected, 11));
    assertThat(desk.rejections())
        .extracting(each -> each.get("reason").asText())
        .containsExactly("late");
  }

  @Test
  void historyJoinsWithoutOverlapAndTroubleIsReported() throws Exception {
    List<Tick> ticks = Ticks.walk(60);
    List<Decision> expected = backtest(ticks, CORE_OPTIONS);
    Ticks.write(folder.resolve("long.csv"), ticks.subList(0, 40 * Ticks.PER_MINUTE));
    Ticks.write(folder.resolve("exact.csv"), ticks.subList(0, 30 * Ticks.PER_MINUTE));
    Ticks.write(folder.resolve("short.csv"), ticks.subList(0, 25 * Ticks.PER_MINUTE));
    String entry =
        CORE.lines().toList().get(1).replace("core", "%1$s").replace("}", ", history: %1$s.csv}\n");
    Desk desk = desk().withPartitions(1);
    desk.configure(
        "close-after: 1s\nportfolios:\n"
            + entry.formatted("long")
            + entry.formatted("exact")
            + entry.formatted("short")
            + "  - {name: reckless, instruments: [AAA], bar: 10m, strategy: naive, training: 0,"
            + " rebalance: 1, cost-bps: 10000}\n");
    desk.scatter(ticks.subList(30 * Ticks.PER_MINUTE, ticks.size()), 1);
    try (Desk.Job job = desk.start(2)) {
      desk.tail(20 + 30 + 30 + 3);
      job.await("'reckless' has the status 'ruined'");
      job.await("'short' has no prices from");
    }
    List<JsonNode> published = desk.published();
    assertThat(Decision.of(published, "long")).isEqualTo(Decision.from(expected, 20));
    assertThat(Decision.of(published, "exact")).isEqualTo(Decision.from(expected, 10));
    assertThat(published)
        .filteredOn(each -> each.get("portfolio").asText().equals("reckless"))
        .extracting(each -> each.get("status").asText())
        .containsExactly("ok", "ruined", "ruined");
    assertThat(desk.rejections())
        .extracting(each -> each.get("portfolio").asText() + " " + each.get("reason").asText())
        .containsExactlyInAnyOrder("short history-gap", "reckless ruined");
  }

  @Test
  void threeKillsLoseAndRepeatNothing() throws Exception {
    List<Tick> ticks = Ticks.walk(400);
    List<Decision> expected = backtest(ticks, CORE_OPTIONS);
    Desk desk = desk().withPartitions(3);
    desk.configure(CORE);
    long seed = System.nanoTime();
    Random random = new Random(seed);
    int sent = 0;
    try (KafkaProducer<byte[], byte[]> producer = desk.producer(Map.of())) {
      for (int kill = 0; kill < 3; kill++) {
        try (Child job = Child.live(desk, 1 + kill % 2)) {
          job.await("Running");
          for (int left = 500 + random.nextInt(500); left > 0; left--, sent++) {
            var unused = producer.send(desk.record(sent % 3, ticks.get(sent)));
            if (sent % 100 == 0) {
              var unusedToo = producer.send(desk.record(0, "junk " + sent));
            }
            Thread.sleep(3);
          }
        }
      }
    }
    desk.scatter(ticks.subList(sent, ticks.size()), 3);
    desk.configure("close-after: 1s\n" + CORE);
    try (Child job = Child.live(desk, 2)) {
      desk.tail(expected.size());
      assertThat(job.terminate()).isZero();
      assertThat(job.output()).contains("Resuming from", "Stopped with a last checkpoint");
    }
    assertThat(Decision.of(desk.published(), "core")).as("seed " + seed).isEqualTo(expected);
    assertThat(desk.rejections()).doesNotHaveDuplicates().hasSize((sent + 99) / 100);
  }

  @Test
  void aGridThatWalksForwardEqualsTheSweep() throws Exception {
    Path market = Ticks.write(folder.resolve("market.csv"), Ticks.walk(80));
    List<Decision> expected =
        Decision.walkForward(
            folder,
            market,
            "--bar 1m --strategy eg:eta=0.1|5|50 --walk-forward 10 --training 10 --rebalance 2");
    Desk desk = desk();
    desk.configure(
        """
        close-after: 1s
        portfolios:
          - {name: tuned, instruments: [AAA, BBB, ETF], bar: 1m, strategy: "eg:eta=0.1|5|50", walk-forward: 10, training: 10, rebalance: 2}
        """);
    Cli.succeed("replay", desk.file, market);
    try (Desk.Job job = desk.start(1)) {
      List<JsonNode> published = desk.tail(35);
      assertThat(Decision.of(published, "tuned")).isEqualTo(expected);
      assertThat(published.stream().map(each -> each.at("/diagnostics/point").asText()).distinct())
          .hasSizeGreaterThan(2);
    }
  }

  @Test
  void returnsWithoutTimesAreReplayedAsPrices() throws Exception {
    Path market = Files.writeString(folder.resolve("returns.csv"), "AAA\n10\n-10\n");
    Desk desk = desk();
    desk.configure(
        """
        close-after: 1s
        portfolios:
          - {name: one, instruments: [AAA], bar: 1d, strategy: naive, training: 0, rebalance: 1}
        """);
    Cli.succeed("replay", desk.file, market, "--values", "percent");
    try (Desk.Job job = desk.start(1)) {
      JsonNode last = desk.tail(3).get(2);
      assertThat(last.get("time").asText()).isEqualTo("1970-01-03");
      assertThat(last.at("/performance/final_wealth").asDouble()).isCloseTo(0.99, within(1e-12));
    }
  }

  @Test
  void theExamplesRun() throws Exception {
    Path examples = Path.of(System.getProperty("project.root"), "examples", "live");
    Desk desk = desk();
    Files.writeString(
        desk.file,
        Files.readString(examples.resolve("live.yaml"))
            .replace("127.0.0.1:9092", broker.bootstrap()));
    try (Desk.Job job = desk.start(1);
        Child producer =
            new Child(
                folder, Map.of(), examples.resolve("Producer.java"), broker.bootstrap(), "ticks");
        Child consumer =
            new Child(
                folder,
                Map.of(),
                examples.resolve("Consumer.java"),
                broker.bootstrap(),
                "allocations",
                20)) {
      assertThat(producer.status()).as(producer.output()).isZero();
      assertThat(consumer.status()).as(consumer.output()).isZero();
      assertThat(consumer.output())
          .containsPattern("core \\S+Z trades \\{AAA=.*, BBB=.*, ETF=")
          .contains("cautious ");
    }
  }
}
