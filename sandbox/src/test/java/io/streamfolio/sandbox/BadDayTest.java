package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.live.run.Launch;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults that must not stop a job. The timeout only ends a wait that would be endless. */
@Timeout(300)
class BadDayTest {
  private static final String MAIN = "io.streamfolio.cli.Main";
  private static Broker broker;

  @TempDir Path folder;
  private Desk desk;
  private Story story;

  @BeforeAll
  static void startBroker(@TempDir Path data) throws Exception {
    broker = Broker.start(data, 0, Map.of());
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @BeforeEach
  void configure() throws Exception {
    desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
    desk.configure(Story.CORE);
    story = new Story(desk);
  }

  private List<String> failures() throws IOException {
    return desk.rejections().stream()
        .filter(each -> each.get("reason").asText().equals("failed"))
        .map(each -> each.get("portfolio").asText() + ": " + each.get("detail").asText())
        .toList();
  }

  @Test
  void aPlugInThatThrowsFailsOnlyItsPortfolio() throws Exception {
    Desk withPlugIn = desk.beside("plug-in");
    withPlugIn.configure(
        Story.CORE
            + """
              - {name: own, instruments: [AAA], bar: 1m, strategy: brittle, training: 0, rebalance: 1}
              - {name: nan, instruments: [AAA], bar: 1m, strategy: "brittle:rows=6", training: 0, rebalance: 1}
            """);
    for (int start = 0; start < 2; start++) {
      try (Child job =
          new Child(
              folder, Map.of(), MAIN, "live", withPlugIn.file, "--jar", Brittle.jar(folder))) {
        story.feed(20);
        desk.tail(story.due() + 5 + 6);
        job.await("'own' has failed");
        assertThat(job.terminate()).isZero();
      }
    }
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(story.expected());
    assertThat(Decision.of(desk.published(), "own")).hasSize(5);
    assertThat(failures())
        .satisfiesExactlyInAnyOrder(
            one -> assertThat(one).contains("own: ", "no luck on row 5", "Brittle"),
            one -> assertThat(one).contains("nan: ", "no luck on row 6", "Brittle"));
  }

  @ParameterizedTest
  @CsvSource({"2200, 2000000", "20, 5000"})
  void anAllocationTooLargeForTheProducerOrTheTopicFailsOnlyItsPortfolio(
      int instruments, int topicLimit) throws Exception {
    try (Admin admin = desk.admin()) {
      AlterConfigOp limit =
          new AlterConfigOp(
              new ConfigEntry("max.message.bytes", "" + topicLimit), AlterConfigOp.OpType.SET);
      ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, desk.allocations);
      admin.incrementalAlterConfigs(Map.of(topic, List.of(limit))).all().get();
    }
    String names =
        IntStream.range(0, instruments).mapToObj(j -> "X".repeat(240) + j).collect(joining(", "));
    desk.configure(
        Story.CORE
            + "  - {name: wide, instruments: [AAA, %s], bar: 1m, strategy: naive, training: 0, rebalance: 1}\n"
                .formatted(names));
    for (int start = 0; start < 2; start++) {
      try (Desk.Job job = desk.start(2)) {
        story.feed(20);
        story.await();
        job.await("'wide' has failed");
      }
    }
    assertThat(desk.published()).hasSize(story.due());
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(story.expected());
    assertThat(failures()).singleElement().asString().contains("wide: ", "more than Kafka takes");
  }

  @Test
  void damagedCheckpointsArePassedOverAndNothingIsRepeated() throws Exception {
    try (Child job = Child.live(desk, 1)) {
      for (int part = 0; part < 5; part++) {
        story.feed(5);
        story.await();
      }
    }
    List<Path> checkpoints = desk.snapshots();
    Path cut = checkpoints.get(0).resolve("_metadata");
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 500));
    // This one looks whole, until an allocator's bytes are read.
    Path flipped = checkpoints.get(1).resolve("_metadata");
    byte[] bytes = Files.readAllBytes(flipped);
    bytes[new String(bytes, ISO_8859_1).indexOf("\u00a5\0\2eg") + 20] ^= 1;
    Files.write(flipped, bytes);
    story.feed(5);
    try (Desk.Job job = desk.start(1)) {
      story.await();
      assertThat(String.join("\n", job.said))
          .contains("cut short", "checksum", "Resuming from " + checkpoints.get(2));
    }

    Files.write(desk.snapshots().get(0).resolve("_metadata"), new byte[0]);
    story.feed(5);
    try (Desk.Job job = desk.start(1)) {
      story.await();
    }
    story.assertExact();
  }

  @Test
  void aRefusalChangesNothingOnDiskAndOnlyAPortfolioThatNeedsItsHistoryMissesIt() throws Exception {
    Path history = Ticks.write(folder.resolve("past.csv"), Ticks.walk(5));
    String core = Story.CORE.replace("}", ", history: past.csv}");
    desk.configure(core);
    story.feed(3);
    desk.start(1).close();
    Files.move(history, folder.resolve("away.csv"));
    Map<Path, Integer> before = desk.state();
    Cli early = Cli.run("live", desk.file);
    assertThat(early.err()).contains("'core' has yet to start", "past.csv");
    assertThat(early.status()).isEqualTo(2);
    assertThat(desk.state()).isEqualTo(before);

    Files.move(folder.resolve("away.csv"), history);
    story.feed(10);
    try (Desk.Job job = desk.start(1)) {
      desk.tail(story.due() - 5);
    }
    Files.delete(history);
    before = desk.state();
    Files.writeString(
        desk.file, Files.readString(desk.file).replace(desk.ticks, desk.ticks + "-other"));
    assertThat(Cli.run("live", desk.file, "--from-savepoint", desk.snapshots().get(2)).status())
        .isEqualTo(2);
    assertThat(Cli.run("live", desk.file).err()).contains("the checkpoints are of the tick topic");
    assertThat(desk.state()).isEqualTo(before);

    desk.configure(core);
    story.feed(10);
    try (Desk.Job job = desk.start(2)) {
      desk.tail(story.due() - 5);
    }
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(Decision.from(story.expected(), 5));
  }

  @Test
  @Tag("long")
  void aNameThatDoesNotResolveIsWaitedFor() throws Exception {
    desk.start(1).close();
    desk.configure("  consumer: {%s}\n".formatted(Saboteur.properties(folder)) + Story.CORE);
    Path named =
        Files.writeString(
            folder.resolve("named.yaml"),
            Files.readString(desk.file).replace("127.0.0.1", "kafka.test"));
    String own = "127.0.0.1 localhost " + InetAddress.getLocalHost().getHostName() + "\n";
    Path hosts = Files.writeString(folder.resolve("hosts"), own);
    Path uncached =
        Files.writeString(
            folder.resolve("security"),
            "networkaddress.cache.ttl=0\nnetworkaddress.cache.negative.ttl=0");
    try (Child job =
        new Child(
            folder,
            Map.of(),
            "-Djdk.net.hosts.file=" + hosts,
            "-Djava.security.properties=" + uncached,
            MAIN,
            "live",
            named)) {
      job.await("waiting to resume, as no name");
      Files.writeString(hosts, own + "127.0.0.1 kafka.test\n");
      job.await("Running");
      Files.writeString(hosts, own);
      Saboteur.arm(folder, Saboteur.READING);
      story.feed(10);
      job.await("waits for a broker's name");
      Thread.sleep(20_000); // For more restarts than a fault of the job's own would be given.
      Files.writeString(hosts, own + "127.0.0.1 kafka.test\n");
      story.await();
      assertThat(job.terminate()).isZero();
    }
    story.assertExact();
  }

  @Test
  @Tag("long")
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aBrokerThatIsSlowToAnswerIsNotCalledAbsent() throws Exception {
    try (Child slow = Child.broker(folder, 0)) {
      Desk client = new Desk("127.0.0.1:" + slow.port(), folder);
      client.configure(Story.CORE);
      slow.signal("STOP");
      try (Desk.Job job = client.submit(new Launch(1, null, false))) {
        Thread.sleep(15_000);
        slow.signal("CONT");
        job.await("Running");
        assertThat(job.said).noneMatch(line -> line.contains("no Kafka broker"));
      }
    }
  }
}
