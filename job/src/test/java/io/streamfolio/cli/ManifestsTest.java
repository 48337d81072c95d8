package io.streamfolio.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.cli.options.Request;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.pipeline.engine.Profiles;
import io.streamfolio.sweep.plan.Footprint;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in {@code k8s} and {@code flink-conf}, put to the parsers that will read them. */
class ManifestsTest {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));
  private static final Path K8S = ROOT.resolve("k8s");
  private static final ObjectMapper YAML = new YAMLMapper();

  private static Schema deployments;

  @BeforeAll
  static void readTheOperatorsDefinition() throws IOException {
    String definition = "/META-INF/fabric8/flinkdeployments.flink.apache.org-v1.yml";
    try (InputStream in = ManifestsTest.class.getResourceAsStream(definition)) {
      JsonNode schema = YAML.readTree(in).at("/spec/versions/0/schema/openAPIV3Schema");
      // This definition is older than Flink 2.2; newer operators list it.
      ((ArrayNode) schema.at("/properties/spec/properties/flinkVersion/enum")).add("v2_2");
      forbidUnknownFields(schema.at("/properties/spec"));
      deployments =
          SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(schema);
    }
  }

  /** Kubernetes would drop them. */
  private static void forbidUnknownFields(JsonNode schema) {
    if (schema.has("properties")) {
      ((ObjectNode) schema).put("additionalProperties", false);
      schema.get("properties").forEach(ManifestsTest::forbidUnknownFields);
    } else if (schema.has("items")) {
      forbidUnknownFields(schema.get("items"));
    }
  }

  private static JsonNode read(String file) throws IOException {
    return YAML.readTree(K8S.resolve(file).toFile());
  }

  private static Configuration configuration(JsonNode deployment) {
    Map<String, String> settings = new HashMap<>();
    deployment
        .at("/spec/flinkConfiguration")
        .properties()
        .forEach(entry -> settings.put(entry.getKey(), entry.getValue().textValue()));
    return Configuration.fromMap(settings);
  }

  private static Object command(JsonNode deployment) {
    String[] arguments = YAML.convertValue(deployment.at("/spec/job/args"), String[].class);
    return new Main().parser().parseArgs(arguments).subcommand().commandSpec().userObject();
  }

  private static List<String> matches(String pattern, String file) throws IOException {
    String text = Files.readString(K8S.resolve(file));
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "production"})
  void flinkReadsAProfileAsTheProductDoes(String name) throws Exception {
    Configuration profile =
        GlobalConfiguration.loadConfiguration(ROOT.resolve("flink-conf/" + name).toString());
    FlinkSettings.assertUnderstood(profile);
    FlinkSettings.assertUnderstood(Profiles.load(name));
    assertThat(profile.keySet()).isEqualTo(Profiles.load(name).keySet());
    // Savepoints hold this number.
    assertThat(profile.get(PipelineOptions.MAX_PARALLELISM)).isEqualTo(720);
  }

  @ParameterizedTest
  @ValueSource(strings = {"live.yaml", "sweep.yaml"})
  void theOperatorAndFlinkAcceptADeployment(String file) throws Exception {
    JsonNode deployment = read(file);
    assertThat(deployments.validate(deployment)).isEmpty();
    FlinkSettings.assertUnderstood(configuration(deployment));
    assertThat(deployment.at("/spec/job/entryClass").asText()).isEqualTo(Main.class.getName());
    assertThat(deployment.at("/spec/serviceAccount"))
        .isEqualTo(read("service-account.yaml").at("/metadata/name"));
    assertThat(matches("COPY \\S+ (\\S+)", "Dockerfile"))
        .containsExactly(deployment.at("/spec/job/jarURI").asText().replace("local://", ""));
  }

  @Test
  void aMisspeltFieldWouldBeCaught() throws IOException {
    JsonNode deployment = read("live.yaml");
    ((ObjectNode) deployment.at("/spec/job")).put("upgradeMode", "gently").put("paralelism", 2);
    assertThat(deployments.validate(deployment)).hasSize(2);
  }

  @Test
  void theImageHasOurFlinkAndIsNotRoot() throws IOException {
    assertThat(matches("FROM flink:([\\d.]+)-java17", "Dockerfile"))
        .containsExactly(EnvironmentInformation.getVersion());
    assertThat(matches("(?m)^USER (\\d+)", "Dockerfile")).hasSize(1).doesNotContain("0");
  }

  @Test
  void liveFindsItsConfigurationAndItsSecrets() throws IOException {
    JsonNode deployment = read("live.yaml");
    JsonNode pod = deployment.at("/spec/podTemplate/spec");
    JsonNode generator = read("kustomization.yaml").at("/configMapGenerator/0");
    Path file = K8S.resolve(generator.at("/files/0").asText());
    assertThat(pod.at("/volumes/0/configMap/name")).isEqualTo(generator.get("name"));
    assertThat(((LiveCommand) command(deployment)).options.file)
        .isEqualTo(
            pod.at("/containers/0/volumeMounts/0/mountPath").asText() + "/" + file.getFileName());
    assertThat(LiveConfig.load(file.toString())).isNotNull();
    assertThat(pod.at("/containers/0/env"))
        .extracting(entry -> entry.get("name").asText())
        .containsExactlyElementsOf(matches("\\$\\{(\\w+)}", "config/live.yaml"));
    assertThat(deployment.at("/spec/job/upgradeMode").asText()).isEqualTo("savepoint");
    assertThat(HighAvailabilityMode.isHighAvailabilityModeActivated(configuration(deployment)))
        .isTrue();
  }

  @Test
  void theSweepParsesAndFitsItsTaskManagersAt100Instruments() throws IOException {
    JsonNode deployment = read("sweep.yaml");
    SweepCommand command = (SweepCommand) command(deployment);
    Request request = Request.of(command.marketOptions, command.given, command.runOptions);
    Map<OptionKey<?>, String> lists = new TreeMap<>();
    lists.put(OptionKey.REBALANCE, request.tradingOptions().get("rebalance"));
    lists.put(OptionKey.COST_BPS, request.tradingOptions().get("cost-bps"));
    assertThat(request.tradingOptions()).hasSameSizeAs(lists);
    ParameterSpace space = new Sweep(request.strategies(), Terms.DEFAULT, lists, 100, 5000).space();
    space.check();
    assertThat(space.size()).isEqualTo(15_000);

    Configuration flink = configuration(deployment);
    assertThat(HighAvailabilityMode.isHighAvailabilityModeActivated(flink)).isFalse();
    flink.setString(
        TaskManagerOptions.TOTAL_PROCESS_MEMORY.key(),
        deployment.at("/spec/taskManager/resource/memory").asText());
    long heap = TaskExecutorProcessUtils.processSpecFromConfig(flink).getTaskHeapSize().getBytes();
    int taskManagers =
        deployment.at("/spec/job/parallelism").asInt()
            / flink.get(TaskManagerOptions.NUM_TASK_SLOTS);
    Footprint.require(Plan.of(space, 1), heap * taskManagers);
  }
}
