package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Allocators;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.benchmark.Fixed;
import io.streamfolio.avro.MarketEvent;
import io.streamfolio.avro.Tick;
import io.streamfolio.live.wire.Encoding;
import io.streamfolio.operators.SizedTick;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The market stage through Kafka. The timeout only ends a wait that would be endless. */
@Timeout(300)
class LiveMarketTest {

  private static final String NAIVE = "--strategy naive --training 0 --rebalance 1";

  private static Broker broker;

  @TempDir Path folder;

  private Desk desk;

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

  private void configure(String rest) throws IOException {
    desk.configure("idle-after: 500ms\n" + rest);
    Files.writeString(
        desk.file,
        Files.readString(desk.file)
            .replace("topics: {", "topics: {events: " + desk.ticks + "-events, "));
  }

  private void announce(byte[]... events) {
    try (KafkaProducer<byte[], byte[]> producer = desk.producer(Map.of())) {
      for (byte[] event : events) {
        var unused = producer.send(new ProducerRecord<>(desk.ticks + "-events", event));
      }
    }
  }

  private static Instant minute(int minute) {
    return Ticks.OPEN.plusSeconds(60L * minute);
  }

  private static byte[] event(String kind, String symbol, int minute, Object value) {
    return "{\"kind\": \"%s\", \"symbol\": \"%s\", \"time\": \"%s\", \"value\": %s}"
        .formatted(
            kind, symbol, minute(minute), value instanceof String ? "\"" + value + "\"" : value)
        .getBytes(UTF_8);
  }

  private static void change(List<Tick> ticks, String symbol, int from, Consumer<Tick> change) {
    ticks.stream()
        .filter(tick -> tick.getSymbol().equals(symbol) && !tick.getTime().isBefore(minute(from)))
        .forEach(change);
  }

  private static List<String> field(List<JsonNode> messages, String name) {
    return messages.stream().map(message -> message.get(name).asText()).toList();
  }

  private List<Decision> backtest(List<Tick> ticks, String options) throws IOException {
    return Decision.backtest(folder, Ticks.write(folder.resolve("market.csv"), ticks), options);
  }

  @Test
  void everyAllocatorHasItsBacktestsBitsThroughActionsBadTicksAFallAndARestart() throws Exception {
    List<Tick> ticks = Ticks.walk(60);
    Tick bad = ticks.get(25 * Ticks.PER_MINUTE - 3);
    bad.setPrice(100 * bad.getPrice());
    change(ticks, "BBB", 28, tick -> tick.setPrice(tick.getPrice() / 5));
    change(ticks, "AAA", 35, tick -> tick.setPrice(tick.getPrice() / 4));
    change(ticks, "ETF", 45, tick -> tick.setPrice(tick.getPrice() - 1));
    Path actions =
        Files.writeString(
            folder.resolve("actions.csv"),
            "time,symbol,kind,value\n%s,AAA,split,4\n%s,ETF,dividend,1\n%s,BBB,delist,-0.5\n"
                .formatted(minute(35), minute(45), minute(55)));
    List<String> names =
        Allocators.all().stream()
            .filter(type -> !(type instanceof Hindsight) && !Fixed.is(type))
            .map(AllocatorType::name)
            .toList();
    configure(
        names.stream()
            .map(
                name ->
                    "  - {name: %1$s, instruments: [AAA, BBB, ETF], bar: 1m, strategy: %1$s, training: 20, rebalance: 2}\n"
                        .formatted(name))
            .collect(joining("", "close-after: 1s\nportfolios:\n", "")));
    byte[] avro = new MarketEvent("dividend", "ETF", minute(45), 1.0).toByteBuffer().array();
    announce(event("split", "AAA", 35, 4), avro, event("split", "AAA", 35, 4));
    // The restart falls within the doubt, and before the actions.
    desk.scatter(ticks.subList(0, 29 * Ticks.PER_MINUTE), 1);
    try (Desk.Job job = desk.start(2)) {
      desk.tail(5L * names.size());
    }
    announce(avro, event("delist", "BBB", 55, -0.5));
    desk.scatter(ticks.subList(29 * Ticks.PER_MINUTE, ticks.size()), 1);
    try (Desk.Job job = desk.start(1)) {
      desk.tail(20L * names.size());
    }

    List<JsonNode> published = desk.published();
    for (String name : names) {
      assertThat(Decision.of(published, name))
          .as(name)
          .isEqualTo(
              untilRuin(
                  published,
                  name,
                  backtest(
                      ticks,
                      "--bar 1m --training 20 --rebalance 2 --strategy "
                          + name
                          + " --actions "
                          + actions)));
    }
    assertThat(
            field(desk.rejections(), "reason").stream().filter(reason -> !reason.equals("ruined")))
        .containsOnly("outlier")
        .hasSize(4 * names.size());
  }

  @Test
  void mandatesCostsAndOwnWeightsHaveTheirBacktestsBitsThroughARestart() throws Exception {
    List<Tick> ticks = Ticks.walk(40);
    Random random = new Random(1);
    List<Tick> sized =
        ticks.stream().map(tick -> SizedTick.of(tick, random.nextInt(100_000) / 100.0)).toList();
    Path market =
        Files.write(
            folder.resolve("market.csv"),
            Stream.concat(
                    Stream.of("time,symbol,price,size"),
                    sized.stream()
                        .map(
                            tick ->
                                "%s,%s,%s,%s"
                                    .formatted(
                                        tick.getTime(),
                                        tick.getSymbol(),
                                        tick.getPrice(),
                                        SizedTick.sizeOf(tick))))
                .toList());
    Path reference =
        Files.writeString(
            folder.resolve("reference.csv"),
            "instrument,kind,upper,cost-bps\nAAA,stock,0.6,3\nBBB,stock,,1\nETF,fund,,\n");
    Path book =
        Files.writeString(
            folder.resolve("book.csv"), "instrument,quantity\nAAA,2000\ncash,10000\n");
    Path weights =
        Files.writeString(
            folder.resolve("weights.csv"),
            "time,AAA,BBB\n%s,0.5,0.5\n%s,0.1,0.9\n".formatted(minute(3), minute(30)));
    Map<String, String> options =
        Map.of(
            "solved",
            "strategy: o-var, training: 10, rebalance: 2, reference: %s, group-limit: kind:stock=..0.5, max-turnover: 0.1, holdings: %s"
                .formatted(reference, book),
            "capped",
            "strategy: olmar, training: 10, rebalance: 2, delay: 1, capital: 1e6, impact: 1,"
                + " max-participation: 0.2",
            "own",
            "strategy: fixed, training: 0, benchmark: ETF, weights: " + weights);
    configure(
        options.entrySet().stream()
            .map(
                each ->
                    "  - {name: %s, instruments: [AAA, BBB, ETF], bar: 1m, %s}\n"
                        .formatted(each.getKey(), each.getValue()))
            .collect(joining("", "close-after: 1s\nportfolios:\n", "")));
    // The restart falls within a bar, whose volume so far is in the state.
    int half = 20 * Ticks.PER_MINUTE + 4;
    for (List<Tick> part : List.of(sized.subList(0, half), sized.subList(half, sized.size()))) {
      Files.writeString(
          desk.file,
          Files.readString(desk.file)
              .replaceAll(
                  "close-after: \\w+",
                  part.size() == half ? "close-after: 1h" : "close-after: 1s"));
      try (KafkaProducer<byte[], byte[]> producer =
          desk.producer(Map.of("max.in.flight.requests.per.connection", 1))) {
        for (Tick tick : part) {
          var unused =
              producer.send(
                  new ProducerRecord<>(
                      desk.ticks,
                      (random.nextBoolean() ? Encoding.AVRO : Encoding.JSON).encode(tick)));
        }
      }
      try (Desk.Job job = desk.start(1)) {
        desk.tail(part.size() == half ? 11 : 32);
      }
    }
    List<JsonNode> published = desk.published();
    for (Map.Entry<String, String> each : options.entrySet()) {
      assertThat(Decision.of(published, each.getKey()))
          .as(each.getKey())
          .isEqualTo(
              Decision.backtest(
                  folder,
                  market,
                  "--bar 1m --" + each.getValue().replace(", ", " --").replace(": ", " ")));
    }
    assertThat(published)
        .anyMatch(each -> each.get("performance").has("beta"))
        .anyMatch(each -> each.get("diagnostics").has("breach:kind:stock"));
    assertThat(field(desk.rejections(), "reason")).containsOnly("limit");
  }

  @Test
  void aLateEventIsRejectedARenameIsFollowedAndAnUnannouncedSplitIsMarked() throws Exception {
    configure(
        """
        close-after: 1s
        portfolios:
          - {name: core, instruments: [AAA, BBB, ETF], bar: 1m, strategy: naive, training: 0, rebalance: 1}
        """);
    List<Tick> ticks = Ticks.walk(20);
    change(ticks, "BBB", 5, tick -> tick.setPrice(tick.getPrice() / 2));
    List<Decision> expected = backtest(ticks, "--bar 1m " + NAIVE);
    change(ticks, "AAA", 12, tick -> tick.setSymbol("NEW"));
    change(ticks, "NEW", 15, tick -> tick.setPrice(tick.getPrice() / 2));
    try (Desk.Job job = desk.start(1)) {
      desk.scatter(ticks.subList(0, 10 * Ticks.PER_MINUTE), 1);
      desk.tail(10);
      announce(
          event("split", "BBB", 5, 2),
          event("split", "NEW", 15, 2),
          event("rename", "AAA", 12, "NEW"),
          event("split", "ETF", 19, 0));
      desk.scatter(ticks.subList(10 * Ticks.PER_MINUTE, ticks.size()), 1);
      desk.tail(expected.size());
    }

    List<JsonNode> published = desk.published();
    assertThat(field(desk.rejections(), "reason"))
        .containsExactlyInAnyOrder("suspect", "late", "malformed");
    assertThat(field(published, "status").stream().filter(status -> !status.equals("ok")))
        .containsExactly("suspect");
    assertThat(published.get(5).get("diagnostics").get("suspect:BBB").asDouble())
        .isCloseTo(0.5, within(0.01));
    assertThat(published.get(11).get("weights").has("AAA")).isTrue();
    assertThat(published.get(12).get("weights").fieldNames())
        .toIterable()
        .containsExactly("BBB", "ETF", "NEW");
    double wealth = 1;
    List<Tick> walked = Ticks.walk(20);
    for (int n = 1; n < 20; n++) {
      double growth = 0;
      for (int j = 0; j < 3; j++) {
        int last = (n + 1) * Ticks.PER_MINUTE - 3 + j;
        growth +=
            walked.get(last).getPrice()
                / walked.get(last - Ticks.PER_MINUTE).getPrice()
                / (n == 5 && j == 1 ? 2 : 1);
      }
      wealth *= growth / 3;
    }
    assertThat(published.get(19).get("performance").get("final_wealth").asDouble())
        .isCloseTo(wealth, within(1e-12));
  }

  @Test
  void tokyoWithNewYorkInOneCurrencyHasItsBacktestsBitsAndTradesOnlyWhatIsOpen() throws Exception {
    Path reference =
        Files.writeString(
            folder.resolve("ref.csv"),
            "instrument,calendar,currency\nNY,XNYS,USD\nTK1,XTKS,JPY\nTK2,XTKS,JPY\n");
    List<Tick> ticks = new ArrayList<>();
    Random random = new Random(2);
    // From Wednesday, over Good Friday and a month's end.
    for (int n = 0; n < 7 * 288; n++) {
      for (String symbol : List.of("USDJPY", "NY", "TK1", "TK2")) {
        ticks.add(
            new Tick(
                symbol,
                Instant.parse("2024-03-27T00:00:00Z").plusSeconds(300L * n),
                150 + random.nextDouble(),
                0L));
      }
    }
    String shared =
        "instruments: [NY, TK1, TK2], reference: ref.csv, currency: USD, training: 0, strategy";
    configure(
        """
        portfolios:
          - {name: fast, %1$s: eg, bar: 5m, rebalance: 1}
          - {name: slow, %1$s: eg, bar: 1d, rebalance: monthly}
        """
            .formatted(shared));
    String options = " --strategy eg --training 0 --currency USD --reference " + reference;
    List<Decision> fast = backtest(ticks, "--bar 5m --rebalance 1" + options);
    List<Decision> slow = backtest(ticks, "--bar 1d --rebalance monthly" + options);
    desk.scatter(ticks, 1);
    try (Desk.Job job = desk.start(2)) {
      desk.tail(fast.size() + slow.size());
    }

    List<JsonNode> published = desk.published();
    assertThat(Decision.of(published, "fast")).isEqualTo(fast).hasSize(5 * 60 + 4 * 78);
    assertThat(Decision.of(published, "slow"))
        .isEqualTo(slow)
        .extracting(Decision::time)
        .containsExactly("2024-03-27", "2024-03-29");
    for (JsonNode allocation : published) {
      if (allocation.get("portfolio").asText().equals("fast")) {
        boolean tokyo =
            Instant.parse(allocation.get("time").asText()).atZone(ZoneOffset.UTC).getHour() < 7;
        assertThat(allocation.get("trades").get(tokyo ? "NY" : "TK1").asDouble()).isZero();
      }
    }
    assertThat(desk.rejections()).isEmpty();
  }

  @Test
  void aSessionIsPublishedAfterItsCloseAndADateBeyondTheCalendarIsRejected() throws Exception {
    configure(
        """
        portfolios:
          - {name: core, instruments: [A, B], bar: 1d, calendar: sessions.csv, strategy: naive, training: 0, rebalance: 1}
        """);
    Instant close = Instant.now().plusSeconds(12).truncatedTo(ChronoUnit.SECONDS);
    Instant open = close.minusSeconds(600);
    Files.writeString(
        folder.resolve("sessions.csv"),
        "session,open,close\n%s,%s,%s\n"
            .formatted(LocalDate.ofInstant(close, ZoneOffset.UTC), open, close));
    desk.scatter(
        List.of(
            new Tick("A", open.minus(9, ChronoUnit.DAYS), 1.0, 0L),
            new Tick("A", open, 1.0, 0L),
            new Tick("B", open, 2.0, 0L)),
        1);
    try (Desk.Job job = desk.start(1)) {
      assertThat(desk.tail(1).get(0).get("weights").get("B").asDouble()).isEqualTo(0.5);
      assertThat(Instant.now()).isAfter(close);
    }
    assertThat(field(desk.rejections(), "reason")).containsExactly("unknown-date");
  }

  @Test
  void aHistoryAndAReplayOfDatesJoinAsOneBacktest() throws Exception {
    List<String> lines = new ArrayList<>(List.of("Date,AAA,BBB,EURUSD"));
    Random random = new Random(5);
    LocalDate.of(2024, 1, 2)
        .datesUntil(LocalDate.of(2024, 6, 1))
        .forEach(
            day ->
                lines.add(
                    "%s,%s,%s,%s"
                        .formatted(
                            day,
                            (day.getMonthValue() == 1 ? 400 : 100) + random.nextDouble(),
                            50 + random.nextDouble(),
                            1 + random.nextDouble() / 50)));
    Path all = Files.write(folder.resolve("all.csv"), lines);
    Files.write(folder.resolve("past.csv"), lines.subList(0, 71));
    Path reference =
        Files.writeString(
            folder.resolve("ref.csv"), "instrument,calendar,currency\nBBB,XETR,EUR\nAAA,,USD\n");
    Path actions =
        Files.writeString(
            folder.resolve("actions.csv"), "time,symbol,kind,value\n2024-02-01,AAA,split,4\n");
    configure(
        """
        portfolios:
          - {name: core, instruments: [AAA, BBB], bar: 1d, strategy: o-var, training: 20, rebalance: monthly,
             calendar: XNYS, reference: ref.csv, currency: USD, history: past.csv}
        """);
    announce(
        "{\"kind\": \"split\", \"symbol\": \"AAA\", \"time\": \"2024-02-01\", \"value\": 4}"
            .getBytes(UTF_8));
    Cli.succeed("replay", desk.file, all);
    try (Desk.Job job = desk.start(1)) {
      desk.tail(3);
    }
    List<Decision> expected =
        Decision.backtest(
            folder,
            all,
            "--strategy o-var --training 20 --rebalance monthly --calendar XNYS --currency USD --reference %s --actions %s"
                .formatted(reference, actions));
    assertThat(Decision.of(desk.published(), "core"))
        .isEqualTo(Decision.from(expected, expected.size() - 3))
        .extracting(Decision::time)
        .containsExactly("2024-03-28", "2024-04-30", "2024-05-31");
  }

  @Test
  void aPeriodsEndNeedsACalendar() throws IOException {
    configure(
        "portfolios: [{name: core, instruments: [A], bar: 1d, strategy: naive, rebalance:"
            + " monthly}]");
    Cli refused = Cli.run("live", desk.file);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("live needs a calendar");
  }

  /** A backtest goes on giving a ruined portfolio's targets, and an allocation gives none. */
  private static List<Decision> untilRuin(
      List<JsonNode> published, String name, List<Decision> decisions) {
    long sound =
        published.stream()
            .filter(
                each ->
                    each.get("portfolio").asText().equals(name)
                        && !each.get("status").asText().equals("ruined"))
            .count();
    return decisions.stream()
        .map(
            each ->
                each.sequence() < sound
                    ? each
                    : new Decision(each.sequence(), each.time(), Map.of()))
        .toList();
  }
}
