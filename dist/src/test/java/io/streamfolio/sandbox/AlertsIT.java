package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Prometheus.firing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.io.CleanupMode.ON_SUCCESS;

import io.streamfolio.avro.Tick;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One live job on {@code flink-dist} suffers each fault in turn, while Prometheus watches. */
@Tag("infrastructure")
@Timeout(900)
class AlertsIT {
  private static final String OURS = "flink_taskmanager_job_task_operator_streamfolio_";
  private static final String RESTARTS = "flink_jobmanager_job_numRestarts";
  private static final String PORTFOLIO =
      "  - {name: %s, instruments: [AAA, BBB, ETF], bar: 1s, strategy: '%s', training: 2,"
          + " rebalance: 1}\n";
  private static final Map<String, String> WITH_RIGHTS =
      Map.of(
          "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
          "allow.everyone.if.no.acl.found", "true");

  /** A delayed feed is healthy, and once it stops is soon a minute behind. */
  private static final int DELAY_SECONDS = 45;

  private final Random random = new Random(5);
  private final List<String> provoked = new ArrayList<>();

  @TempDir(cleanup = ON_SUCCESS)
  Path folder;

  private Desk desk;
  private Path plugIn;
  private Prometheus prometheus;

  @Test
  void eachAlertFiresOnItsFaultAndNotBefore() throws Exception {
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, WITH_RIGHTS);
        FlinkHome flink = FlinkHome.production(folder.resolve("flink"));
        Prometheus watching = new Prometheus(folder.resolve("prometheus"))) {
      prometheus = watching;
      desk = new Desk(broker.bootstrap(), folder).withPartitions(2);
      plugIn = Brittle.jar(folder);
      configure("");
      Program taskManager = flink.taskManager();
      Program jobManager = flink.startSession();
      flink.client("run", "-d", "-p", 2, Samples.JOB_JAR, "live", desk.file, "--jar", plugIn);
      Jobs jobs = new Jobs(FlinkHome.REST);
      String job = jobs.awaitRunning();
      jobManager.await("a checkpoint", () -> jobs.checkpoints(job, "completed") > 0);

      try (Feed feed = new Feed(desk, n -> quotes())) {
        staysHealthy();
        faultsThatPass();
        feed.finish();
        aDeadFeed();
        aFailedPortfolio();
        aFailingStore(
            folder.resolve("state/streamfolio-run-1").resolve(job), jobs.checkpoints(job, "total"));
        aLostTaskManager(taskManager, flink);
        assertThat(provoked).containsExactlyInAnyOrderElementsOf(Prometheus.alerts());
        assertThat(prometheus.health()).hasSize(2 * provoked.size()).containsOnly("ok");
      }
    }
  }

  private void configure(String more) throws Exception {
    desk.configure(
        "portfolios:\n"
            + PORTFOLIO.formatted("a", "eg")
            + PORTFOLIO.formatted("b", "naive")
            + more);
    Files.writeString(
        desk.file,
        Files.readString(desk.file)
            .replace("topics: {", "topics: {events: events, ")
            .replace("200ms", "1s"));
  }

  private List<Tick> quotes() {
    Instant time = Instant.now().minusSeconds(DELAY_SECONDS);
    return Stream.of("AAA", "BBB", "ETF")
        .map(symbol -> new Tick(symbol, time, 100 + 0.01 * random.nextGaussian(), 0L))
        .toList();
  }

  /** Waits for these alerts. No others may have fired so far but those of earlier faults. */
  private void expect(String... alerts) throws Exception {
    for (String alert : alerts) {
      prometheus.await(firing(alert));
      provoked.add(alert);
    }
    assertThat(prometheus.fired()).containsExactlyInAnyOrderElementsOf(provoked);
  }

  /** For longer than any rule waits. */
  private void staysHealthy() throws Exception {
    desk.tail(4);
    prometheus.await("sum(" + OURS + "decisions) > 0");
    prometheus.loadRules();
    Thread.sleep(7 * Prometheus.SECONDS_FOR_A_MINUTE * 1000);
    assertThat(prometheus.health()).isNotEmpty().containsOnly("ok");
    assertThat(prometheus.query("up == 1")).hasSize(2);
    assertThat(prometheus.fired()).isEmpty();
  }

  private void faultsThatPass() throws Exception {
    try (var producer = desk.producer(Map.of())) {
      producer.send(desk.record(0, "no tick")).get();
    }
    expect("RejectingTicks");
    assertThat(prometheus.query(firing("RejectingTicks")).findValuesAsText("reason"))
        .containsExactly("malformed");

    Cli.succeed("send", desk.file, "halt", "AAA");
    expect("FrozenHolding");
    Cli.succeed("send", desk.file, "resume", "AAA");

    try (Admin admin = desk.admin()) {
      admin.createAcls(List.of(onlyReading(desk.allocations))).all().get();
      expect("NotPublishing");
      admin.deleteAcls(List.of(AclBindingFilter.ANY)).all().get();
    }
    prometheus.await("absent(" + firing(".+") + ")");
  }

  private static AclBinding onlyReading(String topic) {
    return new AclBinding(
        new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
        new AccessControlEntry("User:*", "*", AclOperation.READ, AclPermissionType.ALLOW));
  }

  private void aDeadFeed() throws Exception {
    // Lag alone is no backlog, however long it lasts.
    prometheus.await("min_over_time(" + OURS + "lagMillis[18s]) > 60000");
    expect("SilentFeed", "OverdueDecision");

    // A producer that hangs in a transaction keeps its ticks from being read.
    try (var producer =
        desk.producer(Map.of("transactional.id", "hung", "transaction.timeout.ms", 600_000))) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(desk.record(0, quotes().get(0))).get();
      expect("Backlog");
      producer.abortTransaction();
    }
  }

  private void aFailedPortfolio() throws Exception {
    configure(PORTFOLIO.formatted("c", "brittle:rows=3"));
    Cli.succeed("apply", desk.file, "--jar", plugIn);
    try (Feed feed = new Feed(desk, n -> quotes())) {
      expect("UnsoundPortfolio");
    }
  }

  /** With a file in place of its folder, each new checkpoint fails. Two restart the job. */
  private void aFailingStore(Path checkpoints, int taken) throws Exception {
    List<Path> obstacles = new ArrayList<>();
    for (int id = taken + 5; id < taken + 500; id++) {
      obstacles.add(Files.createFile(checkpoints.resolve("chk-" + id)));
    }
    expect("NotCommitting", "Restarting");
    String early = "%s and on () %s <= 3".formatted(firing("Restarting"), RESTARTS);
    assertThat(prometheus.query("count_over_time((" + early + ")[10m:1s])")).isEmpty();
    // From the last, as a checkpoint may take a number as soon as it is free.
    Collections.reverse(obstacles);
    for (Path obstacle : obstacles) {
      Files.deleteIfExists(obstacle);
    }
  }

  /** The next TaskManager rejects a tick at once, so Prometheus hardly sees that count at 0. */
  private void aLostTaskManager(Program taskManager, FlinkHome flink) throws Exception {
    taskManager.close();
    expect("Down");
    try (var producer = desk.producer(Map.of())) {
      producer.send(desk.record(0, new Tick("AAA", Instant.now(), -1.0, 0L))).get();
    }
    flink.taskManager();
    prometheus.await(firing("RejectingTicks") + " and ALERTS{reason='non-positive'}");
    prometheus.await("absent(" + firing("Down|NotCommitting") + ")");
  }
}
