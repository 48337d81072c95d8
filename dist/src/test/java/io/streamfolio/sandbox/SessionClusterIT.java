package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Samples.assertSameResults;
import static io.streamfolio.sandbox.Samples.command;
import static io.streamfolio.sandbox.Samples.inProcess;
import static io.streamfolio.sandbox.Samples.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.avro.Tick;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.client.cli.CliFrontend;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The job jar on a JobManager and two TaskManagers that have only Flink on their class path. */
@Timeout(600)
class SessionClusterIT {
  private static final String PORTFOLIOS =
      """
      close-after: 1s
      idle-after: 500ms
      portfolios:
        - {name: a, instruments: [AAA, BBB, ETF], bar: 1m, strategy: "o-var:window=20", training: 20, rebalance: 1}
        - {name: b, instruments: [AAA, BBB, ETF], bar: 1m, strategy: "r-ewrls:rank=2", training: 20, rebalance: 1}
        - {name: c, instruments: [AAA, BBB, ETF], bar: 1m, strategy: eg, training: 20, rebalance: 1}
      """;

  private static LocalCluster cluster;
  private static Jobs jobs;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path home) throws Exception {
    cluster = new LocalCluster(home, 0, Jobs.profile());
    jobs = new Jobs(cluster.address());
    cluster.startSession();
    cluster.awaitReady();
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static String flink(int status, Object... arguments) throws Exception {
    try (FlinkProcess client =
        cluster.start("client", words(CliFrontend.class.getName(), words(arguments)))) {
      assertThat(client.status()).as(client.log()).isEqualTo(status);
      return client.log();
    }
  }

  private List<String> longSweep() throws Exception {
    return words(
        "sweep",
        Samples.market(folder, 16, 6000),
        List.of("--values", "returns", "--training", 100, "--walk-forward", 500, "--top", 3),
        List.of("--strategy", "r-ewrls:lambda=0.9..0.999/96,rank=1..8"),
        List.of("--strategy", "m-var", "--rebalance", "20,50"));
  }

  /** Three subtasks need both TaskManagers, so the job is sure to lose some. */
  private static void killTaskManagerAfterCheckpoint(String job) throws Exception {
    int before = jobs.checkpoints(job, "completed");
    Jobs.await(() -> jobs.checkpoints(job, "completed") > before + 1 || hasEnded(job));
    assertThat(jobs.state(job)).isEqualTo("RUNNING");
    cluster.killTaskManager();
    cluster.addTaskManager();
  }

  private static boolean hasEnded(String job) throws Exception {
    return jobs.state(job).matches("FINISHED|FAILED|CANCELED");
  }

  @Test
  void aSweepThatLosesATaskManagerIsTheInProcessOneByteForByte() throws Exception {
    List<String> sweep = longSweep();
    Path out = folder.resolve("on cluster");
    CompletableFuture<Cli> run =
        CompletableFuture.supplyAsync(
            () -> command(sweep, "--cluster", cluster.address(), "--parallelism", 3, "--out", out));
    String job = jobs.awaitRunning();
    killTaskManagerAfterCheckpoint(job);
    assertThat(run.get().status()).as(run.get().err()).isZero();
    assertThat(jobs.checkpoints(job, "restored")).isPositive();
    assertSameResults(out, inProcess(folder, sweep));
  }

  @Test
  @Tag("long")
  void flinkRunBacktestsTicksWithAnAllocatorFromAnotherJar() throws Exception {
    List<String> backtest =
        words(
            "backtest",
            Ticks.write(folder.resolve("ticks.csv"), Ticks.walk(120)),
            List.of("--bar", "1m", "--training", 20, "--rebalance", 5),
            List.of("--strategy", "above-average", "--strategy", "r-ewrls:rank=2"),
            List.of("--jar", Samples.allocatorJar(folder)));
    Path out = folder.resolve("out");
    assertThat(flink(0, "run", "-p", 2, Samples.JOB_JAR, backtest, "--out", out))
        .contains("Job has been submitted", "above-average");
    assertSameResults(out, inProcess(folder, backtest));
  }

  @Test
  @Tag("long")
  void flinkRunReportsBadInputAsItsOwnFailure() throws Exception {
    assertThat(flink(1, "run", Samples.JOB_JAR, "backtest", folder.resolve("absent.csv")))
        .contains("error: ", "absent.csv", "Streamfolio ended with status 2");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aWorkDirThatTheClusterCannotSeeIsNamed() throws Exception {
    Path out = folder.resolve("out");
    Cli run =
        command(
            List.of("backtest", Samples.market(folder, 3, 50), "--training", 10, "--out", out),
            List.of("--strategy", "naive", "--work-dir", Samples.UNSHARED),
            List.of("--cluster", cluster.address()));
    assertThat(run.err()).contains("cannot see", Samples.UNSHARED, "give a --work-dir");
    assertThat(run.status()).isEqualTo(2);
    assertThat(out).isEmptyDirectory();
  }

  @Test
  @Tag("long")
  void anInterruptCancelsTheSweepAndLeavesNothing() throws Exception {
    Path out = folder.resolve("out");
    try (Child client = launch(longSweep(), "--cluster", cluster.address(), "--out", out)) {
      String job = jobs.awaitRunning();
      assertThat(client.terminate()).isNotZero();
      assertThat(jobs.state(job)).isEqualTo("CANCELED");
    }
    assertThat(out).isEmptyDirectory();
  }

  @Test
  @Tag("long")
  @EnabledOnOs(OS.LINUX)
  void liveStopsAtAnInterruptAndCarriesOnInProcess() throws Exception {
    var ticks = Ticks.walk(60);
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, Map.of())) {
      Desk desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
      List<String> live = words("live", desk.file, "--cluster", cluster.address());
      desk.configure(PORTFOLIOS);
      String unshared = "dir: " + Samples.UNSHARED + "/" + folder.getFileName();
      Files.writeString(desk.file, Files.readString(desk.file).replace("dir: state", unshared));
      assertThat(command(live).err()).contains("the JobManager does not see");
      assertThat(jobs.page("/jobs")).doesNotContain("RUNNING");

      desk.configure(PORTFOLIOS.replace("close-after: 1s\n", ""));
      desk.scatter(ticks.subList(0, 300), 1);
      try (Child client = launch(live)) {
        client.await("Running");
        desk.tail(3 * 10);
        assertThat(client.terminate()).as(client.output()).isZero();
        assertThat(client.output()).contains("Stopped with the savepoint");
      }
      assertThat(command(live, "--stop").err()).contains("no job on this cluster");

      desk.configure(PORTFOLIOS);
      desk.scatter(ticks.subList(300, ticks.size()), 1);
      try (Desk.Job job = desk.start(2)) {
        desk.tail(3 * 40);
      }
      assertIsTheBacktest(desk, ticks, 40);
    }
  }

  private Child launch(Object... arguments) throws Exception {
    String jar = "-Dstreamfolio.jar=" + Samples.JOB_JAR;
    return new Child(
        folder, Map.of(), words(jar, "io.streamfolio.cli.Main", words(arguments)).toArray());
  }

  private void assertIsTheBacktest(Desk desk, List<Tick> ticks, int decisions) throws Exception {
    List<JsonNode> published = desk.published();
    Path market = Ticks.write(folder.resolve("market.csv"), ticks);
    String options = "--bar 1m --training 20 --rebalance 1 --strategy ";
    for (var each : Map.of("a", "o-var:window=20", "b", "r-ewrls:rank=2", "c", "eg").entrySet()) {
      assertThat(Decision.of(published, each.getKey()))
          .hasSize(decisions)
          .isEqualTo(Decision.backtest(folder, market, options + each.getValue()));
    }
    assertThat(desk.rejections()).isEmpty();
  }

  @Test
  void theWebUiIsServed() throws Exception {
    assertThat(jobs.page("/")).contains("Apache Flink Web Dashboard");
  }

  @Test
  void liveIsTheBacktestThroughALostTaskManagerAndTwoRescales() throws Exception {
    var ticks = Ticks.walk(200);
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, Map.of())) {
      Desk desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
      desk.configure(PORTFOLIOS.replace("close-after: 1s\n", ""));
      List<String> live = words("live", desk.file, "--cluster", cluster.address());

      desk.scatter(ticks.subList(0, 400), 1);
      Cli.succeed(words(live, "--parallelism", 3, "--detach").toArray());
      String first = jobs.awaitRunning();
      desk.tail(3 * 20);
      assertThat(command(live, "--detach").err()).contains("is running already", first);
      assertThat(command("live", desk.file).err()).contains("another live job is using");
      killTaskManagerAfterCheckpoint(first);
      desk.scatter(ticks.subList(400, 800), 1);
      desk.tail(3 * 60);
      assertThat(jobs.checkpoints(first, "restored")).isPositive();
      Cli.succeed(words(live, "--stop").toArray());

      // It finds the savepoint by itself.
      desk.scatter(ticks.subList(800, 1300), 1);
      flink(0, "run", "-d", "-p", 1, Samples.JOB_JAR, "live", desk.file);
      String second = jobs.awaitRunning();
      desk.tail(3 * 120);
      Path elsewhere = folder.resolve("savepoints");
      flink(0, "stop", "-p", elsewhere, second);

      // That one it cannot find, and an older one would publish allocations twice.
      desk.configure(PORTFOLIOS);
      assertThat(command(live, "--detach").err()).contains("give --from-savepoint");
      desk.scatter(ticks.subList(1300, ticks.size()), 1);
      Path savepoint = elsewhere.resolve(Samples.names(elsewhere).get(0));
      Cli.succeed(
          words(live, "--parallelism", 2, "--from-savepoint", savepoint, "--detach").toArray());
      desk.tail(3 * 180);
      Cli.succeed(words(live, "--stop").toArray());

      assertIsTheBacktest(desk, ticks, 180);
    }
  }
}
