package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Samples.words;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.cli.CliFrontend;
import org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The command runs inside the JobManager of a cluster that sets no checkpoints and no restarts. */
@Timeout(600)
class ApplicationModeIT {
  /** Fixed, as the Kubernetes operator fixes it. */
  private final String id = new JobID().toHexString();

  @TempDir Path folder;

  private LocalCluster bareCluster() throws Exception {
    Map<String, String> profile = new HashMap<>(Jobs.NIMBLE);
    profile.put("jobmanager.memory.process.size", "2g");
    profile.put("parallelism.default", "2");
    profile.put("env.java.opts.taskmanager", "--add-modules=jdk.incubator.vector");
    Path home = Files.createTempDirectory(folder, "cluster");
    Files.copy(Samples.JOB_JAR, Files.createDirectory(home.resolve("usrlib")).resolve("job.jar"));
    return new LocalCluster(home, 0, profile);
  }

  private FlinkProcess start(LocalCluster cluster, Object... arguments) throws Exception {
    List<String> flink = words("--job-id", id, "--job-classname");
    FlinkProcess jobManager =
        cluster.startDaemon(
            "jobmanager",
            StandaloneApplicationClusterEntryPoint.class.getName(),
            words(flink, "io.streamfolio.cli.Main", words(arguments)));
    cluster.addTaskManager();
    return jobManager;
  }

  @Test
  void bothJobsOfASweepRunAndTheClusterEnds() throws Exception {
    List<String> sweep =
        words(
            Samples.sweep(folder),
            List.of("--strategy", "above-average", "--jar", Samples.allocatorJar(folder)));
    Path out = folder.resolve("out");
    try (LocalCluster cluster = bareCluster()) {
      FlinkProcess jobManager = start(cluster, sweep, "--out", out);
      assertThat(jobManager.status()).as(jobManager.log()).isZero();
    }
    Samples.assertSameResults(out, Samples.inProcess(folder, sweep));
  }

  @Test
  @Tag("long")
  @EnabledOnOs(OS.LINUX)
  void aTaskManagerThatCannotSeeTheWorkDirEndsTheRun() throws Exception {
    Path out = folder.resolve("out");
    try (LocalCluster cluster = bareCluster()) {
      FlinkProcess jobManager =
          start(
              cluster,
              List.of("backtest", Samples.market(folder, 3, 50), "--training", 10, "--out", out),
              List.of("--strategy", "naive", "--work-dir", Samples.UNSHARED));
      assertThat(jobManager.status()).isNotZero();
      assertThat(jobManager.log()).containsPattern("error: .* cannot see .* give a --work-dir");
    }
    assertThat(out).isEmptyDirectory();
  }

  @Test
  @Tag("long")
  void liveIsUpgradedByASavepointAsTheOperatorDoesIt() throws Exception {
    var ticks = Ticks.walk(100);
    Path savepoints = folder.resolve("savepoints");
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, Map.of())) {
      Desk desk = new Desk(broker.bootstrap(), folder).withPartitions(1);
      desk.configure(
          """
          portfolios:
            - {name: core, instruments: [AAA, BBB, ETF], bar: 1m, strategy: pamr, training: 20, rebalance: 1}
          """);
      desk.scatter(ticks.subList(0, 400), 1);
      try (LocalCluster cluster = bareCluster()) {
        FlinkProcess jobManager = start(cluster, "live", desk.file);
        desk.tail(20);
        List<String> stop = words(CliFrontend.class.getName(), "stop", "-p", savepoints, id);
        try (FlinkProcess client = cluster.start("client", stop)) {
          assertThat(client.status()).as(client.log()).isZero();
        }
        assertThat(jobManager.status()).as(jobManager.log()).isZero();
      }
      desk.scatter(ticks.subList(400, ticks.size()), 1);
      try (LocalCluster cluster = bareCluster()) {
        Path savepoint = savepoints.resolve(Samples.names(savepoints).get(0));
        start(cluster, "--fromSavepoint", savepoint, "live", desk.file);
        Path market = Ticks.write(folder.resolve("market.csv"), ticks);
        List<Decision> expected =
            Decision.backtest(
                folder, market, "--bar 1m --training 20 --rebalance 1 --strategy pamr");
        // The last bar stays open.
        assertThat(Decision.of(desk.tail(79), "core"))
            .containsExactlyInAnyOrderElementsOf(expected.subList(0, 79));
      }
    }
  }
}
