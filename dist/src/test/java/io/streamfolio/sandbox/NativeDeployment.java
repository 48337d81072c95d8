package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Samples.words;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.JobID;

/**
 * Does for the live FlinkDeployment what the operator and a node would: hands it to Flink's own
 * Kubernetes client, and runs the pods that Flink asks for as processes.
 */
final class NativeDeployment implements AutoCloseable {
  static final String NAME = "streamfolio-live";

  /** Fixed, as the operator fixes it. */
  final String job = new JobID().toHexString();

  private final ApiServer server;
  private final Path folder;
  private final FlinkHome operator;
  private final FlinkHome image;
  private final Path account;
  private int jobManagers;

  NativeDeployment(ApiServer server, Path folder) throws Exception {
    this.server = server;
    this.folder = folder;
    operator = new FlinkHome(folder.resolve("operator"));
    image = new FlinkHome(folder.resolve("image"));
    account = server.account();
  }

  /** Creates the JobManagers' Deployment, with a folder for the bucket, and gives it. */
  JsonNode create(Path liveConfiguration) throws Exception {
    JsonNode spec = server.get("flinkdeployment", NAME).get("spec");
    Map<String, String> settings = Manifests.texts(spec.get("flinkConfiguration"));
    settings.replaceAll((key, value) -> value.replace("s3://your-bucket/", folder.toUri() + ""));
    ObjectNode pod =
        ((ObjectNode) spec.get("podTemplate")).put("apiVersion", "v1").put("kind", "Pod");
    Path template = Files.writeString(folder.resolve("pod.yaml"), pod.toString());
    settings.put("kubernetes.pod-template-file.default", template.toString());
    settings.put("kubernetes.config.file", server.admin.toString());
    settings.put("kubernetes.namespace", ApiServer.NAMESPACE);
    settings.put("kubernetes.cluster-id", NAME);
    settings.put("$internal.pipeline.job-id", job);
    Map.of(
            "kubernetes.container.image.ref", "/image",
            "kubernetes.service-account", "/serviceAccount",
            "kubernetes.jobmanager.replicas", "/jobManager/replicas",
            "jobmanager.memory.process.size", "/jobManager/resource/memory",
            "taskmanager.memory.process.size", "/taskManager/resource/memory",
            "parallelism.default", "/job/parallelism")
        .forEach((key, field) -> settings.put(key, spec.at(field).asText()));
    Files.writeString(
        operator.conf.resolve("config.yaml"), Manifests.JSON.writeValueAsString(settings));
    operator.client(
        List.of("run", "-t", "kubernetes-application", "-c", spec.at("/job/entryClass").asText()),
        List.of("local://" + image.installJobJar(), "live", liveConfiguration));
    JsonNode mounted = server.get("configmap", "flink-config-" + NAME).get("data");
    Files.writeString(image.conf.resolve("config.yaml"), mounted.get("config.yaml").asText());
    return server.get("deployment", NAME);
  }

  /** The pods share one address, so each JobManager has ports of its own. */
  Program startJobManager() throws Exception {
    int number = jobManagers++;
    return image.jobManager(
        Map.of("KUBECONFIG", account.toString(), "_POD_IP_ADDRESS", "127.0.0.1"),
        "org.apache.flink.kubernetes.entrypoint.KubernetesApplicationClusterEntrypoint",
        "-Drest.bind-port=" + (8081 + number),
        "-Djobmanager.rpc.port=" + (6200 + number),
        "-Dblob.server.port=" + (6300 + number),
        "-Dmetrics.reporter.prom.port=9249-9259");
  }

  /** The REST address of the JobManager that has been elected, or nothing. */
  String leader() throws Exception {
    return server
        .get("configmaps", "--field-selector", "metadata.name=" + NAME + "-cluster-config-map")
        .at("/items/0/data/org.apache.flink.k8s.leader.restserver")
        .asText()
        .replaceFirst(".*http://", "");
  }

  /** The TaskManagers' pods. No controller makes any for the JobManagers. */
  JsonNode pods() throws Exception {
    return server.get("pods").get("items");
  }

  Program startTaskManager(JsonNode pod) throws Exception {
    JsonNode container = pod.at("/spec/containers/0");
    Map<String, String> environment = new HashMap<>(Map.of("KUBECONFIG", account.toString()));
    for (JsonNode variable : container.get("env")) {
      environment.put(variable.get("name").asText(), variable.path("value").asText("node"));
    }
    // The arguments are: bash -c 'kubernetes-taskmanager.sh FLAGS'
    List<String> flags =
        new ArrayList<>(List.of(container.at("/args/2").asText().replace("'", "").split(" +")));
    flags.remove(0);
    server.kubectl(
        List.of("patch", "pod", pod.at("/metadata/name").asText(), "--subresource=status"),
        List.of(
            "-p", "status: {phase: Running, conditions: [{type: PodScheduled, status: 'True'}]}"));
    return image.start(
        "taskmanager",
        environment,
        List.of(environment.get("FLINK_TM_JVM_MEM_OPTS").split(" +")),
        "org.apache.flink.kubernetes.taskmanager.KubernetesTaskExecutorRunner",
        words("--configDir", image.conf, flags));
  }

  /** Stops the job with a savepoint, by way of a JobManager's REST address. */
  String suspend(String address) throws Exception {
    Files.writeString(operator.conf.resolve("config.yaml"), "{}");
    return operator.client("stop", "-m", address, job);
  }

  @Override
  public void close() {
    operator.close();
    image.close();
  }
}
