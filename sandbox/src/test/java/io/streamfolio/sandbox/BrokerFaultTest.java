package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.avro.Tick;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What needs a broker of its own. The timeout only ends a wait that would be endless. */
@Tag("long")
@Timeout(400)
class BrokerFaultTest {
  private static final String CORE =
      """
      portfolios:
        - {name: core, instruments: [AAA, BBB, ETF], bar: 1m, strategy: eg, training: 0, rebalance: 1}
      """;

  @TempDir Path folder;

  @Test
  void aRestartOfTheBrokerLosesNothingAndClosesNoBar() throws Exception {
    List<Tick> ticks = Ticks.walk(200);
    int cut = 100 * Ticks.PER_MINUTE + 4; // In the middle of a bar.
    List<Decision> expected =
        Decision.backtest(
            folder,
            Ticks.write(folder.resolve("market.csv"), ticks),
            "--bar 1m --strategy eg --training 0 --rebalance 1");
    Broker broker = Broker.start(folder, 0, Map.of());
    try {
      Desk desk = new Desk(broker.bootstrap(), folder).withPartitions(3);
      desk.configure("close-after: 10s\n" + CORE);
      try (Desk.Job job = desk.start(2)) {
        desk.scatter(ticks.subList(0, cut), 3);
        desk.tail(1);
        broker.close();
        job.await("lost Kafka");
        Thread.sleep(10_000); // The market has now been silent for longer than close-after.
        broker = Broker.start(folder, broker.port(), Map.of());
        desk.scatter(ticks.subList(cut, ticks.size()), 3);
        desk.tail(expected.size());
      }
      assertThat(Decision.of(desk.published(), "core")).isEqualTo(expected);
      assertThat(desk.rejections()).isEmpty();
    } finally {
      broker.close();
    }
  }

  @Test
  void expiredTicksAreReportedAndAnotherBrokerIsRefused() throws Exception {
    List<Tick> ticks = Ticks.walk(10);
    Desk desk;
    int port;
    try (Broker broker = Broker.start(folder.resolve("first"), 0, Map.of());
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()))) {
      port = broker.port();
      desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
      desk.configure(CORE);
      desk.scatter(ticks.subList(0, 40), 1);
      try (Desk.Job job = desk.start(1)) {
        desk.tail(4);
      }
      desk.scatter(ticks.subList(40, 90), 1);
      admin
          .deleteRecords(
              Map.of(new TopicPartition(desk.ticks, 0), RecordsToDelete.beforeOffset(47)))
          .all()
          .get();
      try (Desk.Job job = desk.start(1)) {
        job.await("deleted up to 7 unread ticks");
      }
      desk.start(1).close();
      assertThat(desk.rejections())
          .singleElement()
          .asString()
          .contains("\"reason\":\"expired\"", "\"partition\":0,\"offset\":40", "40 to 46");
    }
    try (Broker broker = Broker.start(folder.resolve("second"), port, Map.of())) {
      Cli refused = Cli.run("live", desk.file);
      assertThat(refused.err()).contains("created anew", "use a new checkpoints.dir");
      assertThat(refused.status()).isEqualTo(2);
    }
  }

  @Test
  void aMissingTopicAndAnAbsentBrokerAreNamed() throws Exception {
    Desk desk;
    try (Broker broker = Broker.start(folder, 0, Map.of("auto.create.topics.enable", "false"))) {
      desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
      desk.configure(CORE);
      Cli missing = Cli.run("live", desk.file);
      assertThat(missing.status()).isEqualTo(2);
      assertThat(missing.err()).contains("'" + desk.rejected + "' does not exist");
      assertThat(Cli.run("sandbox", "--port", broker.port()).err())
          .contains("choose another with --port");
    }
    Cli absent = Cli.run("tail", desk.file);
    assertThat(absent.status()).isEqualTo(1);
    assertThat(absent.err()).contains("no Kafka broker answers at " + desk.bootstrap);
  }

  @Test
  void aPasswordComesFromTheEnvironmentAndIsWrittenNowhere() throws Exception {
    String password = "made-up-for-this-test";
    String module =
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"desk\""
            + " password=\"%s\"";
    Map<String, String> sasl =
        Map.of(
            "listener.security.protocol.map", "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "listener.name.clients.plain.sasl.jaas.config",
                module.formatted(password) + " user_desk=\"" + password + "\";");
    Path home = Files.createDirectory(folder.resolve("desk"));
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, sasl)) {
      Desk desk = new Desk(broker.bootstrap(), home);
      desk.configure(
          """
            properties:
              security.protocol: SASL_PLAINTEXT
              sasl.mechanism: PLAIN
              sasl.jaas.config: '%s;'
          close-after: 1s
          """
                  .formatted(module.formatted("${DESK_PASSWORD}"))
              + CORE);
      assertThat(Cli.run("live", desk.file).err()).contains("${DESK_PASSWORD}, which is not set");
      String main = "io.streamfolio.cli.Main";
      try (Child wrong =
          new Child(
              home,
              Map.of("DESK_PASSWORD", password + "-not"),
              main,
              "live",
              desk.file,
              "--debug")) {
        assertThat(wrong.status()).isEqualTo(2);
        assertThat(wrong.output()).contains("Authentication failed");
      }
      Map<String, String> environment = Map.of("DESK_PASSWORD", password);
      Path market = Ticks.write(home.resolve("market.csv"), Ticks.walk(5));
      try (Child job = new Child(home, environment, main, "live", desk.file, "--debug");
          Child replay =
              new Child(home, environment, main, "replay", desk.file, market, "--debug")) {
        assertThat(replay.status()).as(replay.output()).isZero();
        try (Child tail = new Child(home, environment, main, "tail", desk.file, "--count", 5)) {
          assertThat(tail.status()).as(tail.output()).isZero();
        }
        assertThat(job.terminate()).isZero();
      }
    }
    try (Stream<Path> files = Files.walk(home)) {
      List<Path> written = files.filter(Files::isRegularFile).toList();
      assertThat(written)
          .anyMatch(file -> file.endsWith("_metadata"))
          .anyMatch(file -> file.toString().endsWith(".log"));
      for (Path file : written) {
        assertThat(Files.readString(file, ISO_8859_1).contains(password))
            .as(file.toString())
            .isFalse();
      }
    }
  }

  @Test
  void theDemoShowsAllocationsAndEnds() {
    StringWriter out = new StringWriter();
    assertThat(new LocalSandbox().demo(new PrintWriter(out), new PrintWriter(new StringWriter())))
        .isZero();
    assertThat(out.toString().lines())
        .filteredOn(line -> line.matches(".*Z  (steady|trend ) #.*TECH.*%"))
        .hasSize(16);
  }
}
