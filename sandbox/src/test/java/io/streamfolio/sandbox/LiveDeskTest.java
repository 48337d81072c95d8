package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.status.TopicEnd;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A day at a desk: changes, positions, halts and the status, through the commands. */
@Timeout(300)
class LiveDeskTest {
  private static final String CORE =
      "  - {name: core, instruments: [%s], bar: 1m, strategy: o-var, training: 6, rebalance: 1,"
          + " min-history: 3%s}\n";
  private static final String PLAIN =
      "  - {name: %s, instruments: [%s], bar: 1m, strategy: naive, training: 0, rebalance: 1}\n";

  /** Of Allocation.avsc in release 0.1.0. */
  private static final long FIRST_FINGERPRINT = -4777308721168603176L;

  private static Broker broker;

  @TempDir Path folder;
  private Desk desk;
  private final List<Tick> ticks = Ticks.walk(40);

  @BeforeAll
  static void startBroker(@TempDir Path data) throws Exception {
    broker = Broker.start(data, 0, Map.of());
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void openDesk() throws Exception {
    desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
  }

  private void configure(String portfolios) throws IOException {
    desk.configure("close-after: 500ms\nportfolios:\n" + portfolios);
    Files.writeString(
        desk.file,
        Files.readString(desk.file)
            .replace("topics: {", "topics: {events: " + desk.ticks + "-events, "));
  }

  private void play(int from, int to) throws IOException {
    desk.scatter(ticks.subList(from * Ticks.PER_MINUTE, to * Ticks.PER_MINUTE), 1);
  }

  private List<JsonNode> of(String portfolio) throws IOException {
    return desk.published().stream()
        .filter(each -> each.get("portfolio").asText().equals(portfolio))
        .toList();
  }

  private List<String> reasons() throws IOException {
    return desk.rejections().stream().map(each -> each.get("reason").asText()).toList();
  }

  private JsonNode awaitStatus(Predicate<JsonNode> condition) throws Exception {
    while (true) {
      Cli run = Cli.run("status", desk.file, "--json");
      JsonNode status = new ObjectMapper().readTree(run.out());
      assertThat(run.status()).isEqualTo(status.get("well").asBoolean() ? 0 : 1);
      if (condition.test(status)) {
        return status;
      }
      Thread.sleep(100);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"restart", "apply", "apply another file", "apply while down"})
  void anInstrumentJoinsAsInABacktestThroughKills(String how) throws Exception {
    configure(CORE.formatted("AAA, ETF", ""));
    String first = Files.readString(desk.file);
    play(0, 15);
    try (Child job = Child.live(desk, 1)) {
      desk.tail(9);
      configure(CORE.formatted("AAA, BBB, ETF", "") + PLAIN.formatted("late", "BBB"));
      assertThat(Cli.succeed("live", desk.file, "--check").out())
          .contains("'core' changes", "joining: BBB", "'late' starts");
      if (how.equals("apply")) {
        assertThat(Cli.succeed("apply", desk.file).out()).contains("joining: BBB");
      } else if (how.equals("apply another file")) {
        Cli.succeed("apply", Files.move(desk.file, folder.resolve("other.yaml")));
        Files.writeString(desk.file, first);
      }
    }
    if (how.equals("apply while down")) {
      // The job is behind when it comes to the event, which keeps its place among the ticks.
      play(15, 18);
      assertThat(Cli.run("apply", desk.file).err()).contains("has not answered");
    }
    int joins = how.equals("apply while down") ? 18 : 15;
    play(joins, 25);
    try (Child job = Child.live(desk, 2)) {
      desk.tail(19 + 25 - joins);
    }
    play(25, 40);
    try (Desk.Job job = desk.start(1)) {
      desk.tail(34 + 40 - joins);
    }

    Instant listing = Ticks.OPEN.plusSeconds(60L * joins);
    Path market =
        Ticks.write(
            folder.resolve("market.csv"),
            ticks.stream()
                .filter(
                    tick -> !tick.getSymbol().equals("BBB") || !tick.getTime().isBefore(listing))
                .toList());
    List<Decision> expected =
        Decision.backtest(
            folder, market, "--bar 1m --strategy o-var --training 6 --rebalance 1 --min-history 3");
    expected
        .subList(0, joins - 6)
        .forEach(each -> assertThat(each.weights().remove("BBB")).isZero());
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(expected);
    assertThat(of("late")).hasSize(40 - joins);
    assertThat(reasons()).isEmpty();
  }

  @Test
  void positionsGiveOrdersALimitBindsAndHaltsFreeze() throws Exception {
    configure(PLAIN.formatted("core", "AAA, BBB") + PLAIN.formatted("other", "AAA, ETF"));
    try (Desk.Job job = desk.start(2)) {
      play(0, 5);
      desk.tail(10);
      Cli.succeed(
          "send", desk.file, "positions", "AAA=120", "--portfolio", "core", "--cash", "5000");
      Cli.succeed(
          "send",
          desk.file,
          "positions",
          "AAA=1",
          "--portfolio",
          "core",
          "--cash",
          "1",
          "--time",
          Ticks.OPEN);
      Cli.succeed("send", desk.file, "positions", "ETF=1", "--portfolio", "core", "--cash", "1");
      Cli.succeed("send", desk.file, "halt", "--portfolio", "nobody");
      configure(
          PLAIN
                  .formatted("core", "AAA, BBB")
                  .replace("}", ", max-weight: 0.5, cost-bps: 10, reference: bounds.csv}")
              + PLAIN.formatted("other", "AAA, ETF"));
      Files.writeString(folder.resolve("bounds.csv"), "instrument,upper,lot\nAAA,,1\nBBB,,10\n");
      Cli.succeed("apply", desk.file);
      play(5, 7);
      desk.tail(14);
      Cli.succeed("send", desk.file, "halt", "ETF");
      Cli.succeed("send", desk.file, "halt", "--portfolio", "core");
      play(7, 8);
      desk.tail(16);
      assertThat(
              awaitStatus(status -> status.get("problems").size() == 2).get("problems").toString())
          .contains("'core' is halted", "'other' cannot trade its holding of ETF");
      Cli.succeed("send", desk.file, "resume", "ETF");
      Cli.succeed("send", desk.file, "resume", "--portfolio", "core");
      play(8, 9);
      desk.tail(18);
      JsonNode core =
          awaitStatus(
                  status ->
                      status.get("well").asBoolean()
                          && status.at("/portfolios/0/sequence").asInt() == 8)
              .at("/portfolios/0");
      assertThat(core.get("nextDecision").asText()).isEqualTo("2024-03-01T09:10:00Z");
      assertThat(Cli.succeed("status", desk.file).out())
          .contains("running and committing", "All is well", "late: the positions");
    }
    assertThat(Cli.run("status", desk.file).out()).contains("the job is not running");
    assertThat(reasons()).containsExactlyInAnyOrder("late", "malformed", "malformed");

    List<JsonNode> core = of("core");
    JsonNode told = core.get(5);
    double a = told.at("/prices/AAA").asDouble();
    double b = told.at("/prices/BBB").asDouble();
    double sold = -told.at("/orders/AAA").asDouble();
    double bought = told.at("/orders/BBB").asDouble();
    assertThat(core.get(4).get("orders")).isEmpty();
    assertThat(told.at("/holdings/AAA").asDouble())
        .isCloseTo(120 * a / (120 * a + 5000), within(1e-15));
    assertThat(told.at("/trades/AAA").asDouble())
        .isCloseTo(0.5 - 120 * a / (120 * a + 5000), within(1e-15));
    assertThat(bought).isEqualTo(120);
    assertThat((120 - sold) * a / (120 * a + 5000 - 1e-3 * (sold * a + bought * b)))
        .isBetween(0.49, 0.5);
    assertThat(told.at("/priceAges/AAA").asLong()).isEqualTo(20_000);
    assertThat(told.get("expires").asText()).isEqualTo("2024-03-01T09:07:00Z");
    assertThat(told.get("configuration")).isNotEqualTo(core.get(4).get("configuration"));
    assertThat(core.get(7).get("status").asText()).isEqualTo("halted");
    assertThat(core.get(7).get("orders")).hasSize(2).allMatch(order -> order.asDouble() == 0);
    assertThat(of("other").get(7).get("frozen").toString()).isEqualTo("[\"ETF\"]");
    assertThat(of("other").get(7).at("/trades/ETF").asDouble()).isZero();
    assertThat(of("other").get(8).at("/weights/ETF").asDouble()).isEqualTo(0.5);
  }

  @Test
  void aMissingPortfolioResumesARetiredOneStartsAgainAndAMisspeltSymbolIsNamed() throws Exception {
    String kept = PLAIN.formatted("kept", "AAA, EFT");
    String all = kept + PLAIN.formatted("lost", "AAA, BBB") + PLAIN.formatted("ended", "AAA, BBB");
    List<String> configurations = List.of(all, kept + "retired: [ended]\n", all);
    for (int part = 0; part < 3; part++) {
      configure(configurations.get(part));
      try (Desk.Job job = desk.start(2)) {
        play(3 * part, 3 * part + 3);
        desk.tail(List.of(9, 12, 21).get(part));
        if (part == 1) {
          assertThat(
                  awaitStatus(status -> status.get("problems").size() == 2)
                      .get("problems")
                      .toString())
              .contains("'lost' is missing", "EFT (the nearest seen is ETF)");
        }
      }
    }
    assertThat(reasons()).containsExactlyInAnyOrder("missing", "unseen");
    for (String name : List.of("lost", "ended")) {
      assertThat(of(name))
          .map(each -> each.get("sequence").asInt())
          .containsExactly(0, 1, 2, 3, 4, 5);
      assertThat(of(name).get(3).at("/holdings/AAA").asDouble())
          .isCloseTo(name.equals("lost") ? 0.5 : 0, within(0.01));
    }
  }

  @Test
  void aNewBarAndStrategyTrainFromHistoryAndABadApplyChangesNothing() throws Exception {
    configure(PLAIN.formatted("core", "AAA, BBB"));
    Ticks.write(folder.resolve("past.csv"), ticks.subList(0, 22 * Ticks.PER_MINUTE));
    try (Desk.Job job = desk.start(1)) {
      play(0, 22);
      desk.tail(22);
      String id = Files.readString(folder.resolve("state/job-id")).strip();
      try (KafkaProducer<byte[], byte[]> producer = desk.producer(Map.of())) {
        for (String portfolios :
            List.of(
                "[\"{\\\"file\\\": \\\"x\\\", \\\"entry\\\": {\\\"name\\\": \\\"core\\\"}}\"]",
                "7",
                "[]")) {
          String event =
              "{\"kind\": \"apply\", \"id\": \"%d\", \"job\": \"%s\", \"portfolios\": %s, \"retired\": []}"
                  .formatted(portfolios.length(), id, portfolios);
          var unused =
              producer.send(new ProducerRecord<>(desk.ticks + "-events", event.getBytes(UTF_8)));
        }
      }
      configure(
          "  - {name: core, instruments: [AAA, BBB], bar: 2m, strategy: eg, training: 8, rebalance:"
              + " 1, history: {files: [past.csv], allow-gap: true}}\n");
      assertThat(Cli.succeed("apply", desk.file).out())
          .contains("trains afresh from its history", "bar was 1m");
      play(22, 30);
      desk.tail(26);
    }
    JsonNode first = of("core").get(22);
    assertThat(first.get("time").asText()).isEqualTo("2024-03-01T09:22:00Z");
    assertThat(first.get("sequence").asInt()).isEqualTo(22);
    double a = first.at("/prices/AAA").asDouble() / of("core").get(21).at("/prices/AAA").asDouble();
    double b = first.at("/prices/BBB").asDouble() / of("core").get(21).at("/prices/BBB").asDouble();
    assertThat(first.at("/holdings/AAA").asDouble()).isCloseTo(a / (a + b), within(1e-14));
    assertThat(reasons()).containsExactly("malformed", "malformed", "malformed");
  }

  @Test
  void aConsumerOfTheFirstReleaseReadsOn() throws Exception {
    configure(PLAIN.formatted("core", "AAA"));
    try (Desk.Job job = desk.start(1)) {
      play(0, 1);
      desk.tail(1);
    }
    byte[] message =
        TopicEnd.read(LiveConfig.load(desk.file.toString()).connection, desk.allocations, 5)
            .get(0)
            .value();
    Schema now = Allocation.getClassSchema();
    Schema first =
        Schema.createRecord(
            now.getName(),
            null,
            now.getNamespace(),
            false,
            now.getFields().stream()
                .limit(10)
                .map(field -> new Schema.Field(field, field.schema()))
                .toList());
    assertThat(SchemaNormalization.parsingFingerprint64(first)).isEqualTo(FIRST_FINGERPRINT);
    assertThat(
            new BinaryMessageDecoder<GenericRecord>(GenericData.get(), first)
                .decode(message)
                .get("weights"))
        .isEqualTo(Map.of("AAA", 1.0));
    assertThat(Allocation.fromByteBuffer(ByteBuffer.wrap(message)).getPrices())
        .containsOnlyKeys("AAA");
  }
}
