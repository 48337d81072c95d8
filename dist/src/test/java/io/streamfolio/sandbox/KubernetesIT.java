package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Manifests.K8S;
import static io.streamfolio.sandbox.Manifests.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.io.CleanupMode.ON_SUCCESS;

import com.fasterxml.jackson.databind.JsonNode;
import io.streamfolio.avro.Tick;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manifests on a real API server, and the live job that they describe. */
@Tag("infrastructure")
@Timeout(600)
class KubernetesIT {
  private static final String STRICT = "--validate=strict";
  private static final String PORTFOLIOS =
      """
      portfolios:
        - {name: a, instruments: [AAA, BBB, ETF], bar: 1m, strategy: "o-var:window=20", training: 20, rebalance: 1}
        - {name: b, instruments: [AAA, BBB, ETF], bar: 1m, strategy: "r-ewrls:rank=2", training: 20, rebalance: 1}
      """;

  private static ApiServer server;

  @TempDir(cleanup = ON_SUCCESS)
  Path folder;

  @BeforeAll
  static void start(@TempDir(cleanup = ON_SUCCESS) Path home) throws Exception {
    server = new ApiServer(home);
    server.start();
    server.kubectl("apply", STRICT, "--warnings-as-errors", "-k", K8S);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void theLiveJobMountsTheConfigurationThatWasApplied() throws Exception {
    JsonNode pod = server.get("flinkdeployment", NativeDeployment.NAME).at("/spec/podTemplate");
    JsonNode mounted = server.get("configmap", pod.at("/spec/volumes/0/configMap/name").asText());
    assertThat(mounted.at("/data/live.yaml").asText())
        .isEqualTo(Files.readString(K8S.resolve("config/live.yaml")));
  }

  @Test
  void theSweepIsAccepted() throws Exception {
    assertThat(server.kubectl("apply", STRICT, "-f", K8S.resolve("sweep.yaml")))
        .contains("streamfolio-sweep created");
  }

  @ParameterizedTest
  @CsvSource({
    "live.yaml, parallelism: 2, paralelism: 2, unknown field \"spec.job.paralelism\"",
    "live.yaml, upgradeMode: savepoint, upgradeMode: gently, Unsupported value: \"gently\"",
    "monitoring.yaml, podTargetLabels, podLabels, unknown field \"spec.podLabels\"",
    "service-account.yaml, verbs, verb, unknown field \"rules[0].verb\""
  })
  void aMistakeIsRefused(String file, String right, String wrong, String refusal) throws Exception {
    Path copy = folder.resolve("k8s");
    Desk.copy(K8S, copy);
    Files.writeString(
        copy.resolve(file), Files.readString(K8S.resolve(file)).replace(right, wrong));
    assertThat(server.run(server.admin, "apply", STRICT, "--dry-run=server", "-k", copy).end(1))
        .contains(refusal);
  }

  @Test
  void theServiceAccountHasNoRightsBeyondItsRole() throws Exception {
    Path account = server.account();
    assertThat(server.run(account, "get", "configmaps").end(0)).contains("streamfolio-live-config");
    for (String beyond :
        List.of("get secrets", "get configmaps -n kube-system", "create deployment x --image=x")) {
      assertThat(server.run(account, List.of(beyond.split(" "))).end(1)).contains("is forbidden");
    }
    assertThat(server.requests()).contains("list secrets 403");
  }

  @Test
  void theStandbyTakesOverAndTheAllocationsAreTheBacktests() throws Exception {
    int earlier = server.requests().size();
    List<Tick> ticks = Ticks.walk(Feed.MOST_BATCHES);
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, Map.of());
        NativeDeployment live = new NativeDeployment(server, folder)) {
      Desk desk = new Desk(broker.bootstrap(), folder).withPartitions(2);
      desk.configure("interval: 200ms, incremental: true", PORTFOLIOS);
      JsonNode deployment = live.create(desk.file);
      assertThat(deployment.at("/spec/replicas").asInt()).isEqualTo(2);
      assertIsMonitored(deployment.at("/spec/template"));

      Program leader = live.startJobManager();
      leader.await("a pod for the TaskManager", () -> !live.pods().isEmpty());
      live.startTaskManager(live.pods().get(0));
      Jobs first = new Jobs(live.leader());
      leader.await("checkpoints", () -> first.checkpoints(live.job, "completed") > 0);
      // The TaskManager has the second port of the range.
      assertThat(new Jobs("127.0.0.1:9250").page("/metrics")).contains("reason=\"non-positive\"");
      Program standby = live.startJobManager();

      List<Tick> sent;
      try (Feed feed =
          new Feed(desk, n -> ticks.subList(n * Ticks.PER_MINUTE, (n + 1) * Ticks.PER_MINUTE))) {
        standby.await("the standby", () -> standby.log().contains("New leader elected"));
        desk.tail(10, "--new");
        assertThat(live.leader()).isEqualTo(first.address());
        leader.close();

        standby.await("an election", () -> !List.of("", first.address()).contains(live.leader()));
        Jobs second = new Jobs(live.leader());
        standby.await("checkpoints", () -> second.checkpoints(live.job, "completed") > 0);
        assertThat(second.checkpoints(live.job, "restored")).isPositive();
        assertThat(second.get("/jobs").get("jobs")).hasSize(1);
        desk.tail(10, "--new");
        standby.await("a sound status", () -> Cli.run("status", desk.file).status() == 0);
        sent = feed.finish();
      }

      Path market = Ticks.write(folder.resolve("market.csv"), sent);
      // The first twenty bars train, and the last stays open.
      int decisions = sent.size() / Ticks.PER_MINUTE - 21;
      desk.tail(2L * decisions);
      assertThat(live.suspend(live.leader())).contains("Savepoint completed");
      standby.end(0);
      List<JsonNode> published = desk.published();
      String options = "--bar 1m --training 20 --rebalance 1 --strategy ";
      for (var each : Map.of("a", "o-var:window=20", "b", "r-ewrls:rank=2").entrySet()) {
        assertThat(Decision.of(published, each.getKey()))
            .isEqualTo(
                Decision.backtest(folder, market, options + each.getValue()).subList(0, decisions));
      }
      assertThat(desk.rejections()).isEmpty();
    }
    assertThat(server.requests().stream().skip(earlier).distinct())
        .contains("create pods 201", "create configmaps 201", "delete deployments 200")
        .noneMatch(request -> request.endsWith(" 403"));
  }

  /**
   * The PodMonitor selects the pod, finds its port, and takes the label that the alerts ask for.
   */
  private static void assertIsMonitored(JsonNode pod) throws Exception {
    JsonNode monitor = server.get("podmonitor", "streamfolio").get("spec");
    assertThat(texts(pod.at("/metadata/labels")))
        .containsAllEntriesOf(texts(monitor.at("/selector/matchLabels")))
        .containsEntry(monitor.at("/podTargetLabels/0").asText(), NativeDeployment.NAME);
    assertThat(pod.at("/spec/containers/0/ports"))
        .extracting(port -> port.get("name").asText() + ":" + port.get("containerPort"))
        .contains(monitor.at("/podMetricsEndpoints/0/port").asText() + ":9249");
  }
}
