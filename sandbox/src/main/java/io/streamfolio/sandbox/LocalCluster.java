package io.streamfolio.sandbox;

import io.streamfolio.pipeline.engine.LocalFlink;
import io.streamfolio.pipeline.engine.Profiles;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.flink.client.deployment.StandaloneClusterId;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint;
import org.apache.flink.runtime.taskexecutor.TaskManagerRunner;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/** A real Flink cluster on loopback only: a JobManager and TaskManagers, each its own process. */
final class LocalCluster implements AutoCloseable {
  static final int SLOTS_EACH = 2;

  private static final String HOST = "127.0.0.1";
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  /** Flink's scripts would work these out from the size of the process. */
  private static final Map<String, String> TASK_MANAGER_MEMORY =
      Map.of(
          "task.heap.size", "1920m",
          "task.off-heap.size", "0b",
          "framework.heap.size", "128m",
          "framework.off-heap.size", "128m",
          "network.min", "64m",
          "network.max", "64m",
          "managed.size", "0b",
          "jvm-metaspace.size", "256m",
          "jvm-overhead.min", "192m",
          "jvm-overhead.max", "192m");

  private final Path folder;
  private final Map<String, String> settings;
  private final int port;
  private final List<FlinkProcess> processes = new ArrayList<>();
  private final List<FlinkProcess> taskManagers = new ArrayList<>();

  /**
   * Writes the cluster's configuration, and starts nothing yet.
   *
   * @param port of the web UI; 0 for any that is free
   * @param profile any setting but the addresses and the TaskManagers' size
   */
  LocalCluster(Path folder, int port, Map<String, String> profile) throws IOException {
    this.folder = Files.createDirectories(folder).toAbsolutePath();
    settings = new TreeMap<>(profile);
    LocalFlink.configuration().toMap().entrySet().stream()
        .filter(entry -> entry.getValue().equals(HOST))
        .forEach(entry -> settings.put(entry.getKey(), HOST));
    try (ServerSocket web = Broker.reserve(port, "--web-port");
        ServerSocket rpc = Broker.reserve(0, "--web-port")) {
      this.port = web.getLocalPort();
      settings.put("rest.port", Integer.toString(this.port));
      settings.put("jobmanager.rpc.port", Integer.toString(rpc.getLocalPort()));
    }
    settings.remove("taskmanager.memory.process.size");
    TASK_MANAGER_MEMORY.forEach((part, size) -> settings.put("taskmanager.memory." + part, size));
    settings.put("taskmanager.numberOfTaskSlots", Integer.toString(SLOTS_EACH));
    settings.put("taskmanager.cpu.cores", Integer.toString(SLOTS_EACH));
    DumpSettings style = DumpSettings.builder().setDefaultFlowStyle(FlowStyle.BLOCK).build();
    Files.writeString(folder.resolve("config.yaml"), new Dump(style).dumpToString(settings));
  }

  /** The production profile, less what would listen on every interface or run uploaded code. */
  static Map<String, String> profile() {
    Map<String, String> profile = new TreeMap<>(Profiles.load("production").toMap());
    profile.keySet().removeIf(key -> key.startsWith("metrics.reporter."));
    profile.put("web.submit.enable", "false");
    profile.put("web.refresh-interval", "500ms");
    return profile;
  }

  /** Starts a session cluster with two TaskManagers. */
  void startSession() throws IOException {
    startDaemon("jobmanager", StandaloneSessionClusterEntrypoint.class.getName(), List.of());
    addTaskManager();
    addTaskManager();
  }

  void addTaskManager() throws IOException {
    taskManagers.add(startDaemon("taskmanager", TaskManagerRunner.class.getName(), List.of()));
  }

  /** Kills the oldest one. */
  void killTaskManager() {
    FlinkProcess victim = taskManagers.remove(0);
    processes.remove(victim);
    victim.close();
  }

  FlinkProcess startDaemon(String role, String mainClass, List<String> arguments)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(mainClass, "--configDir", folder.toString()));
    command.addAll(arguments);
    FlinkProcess process = start(role, command);
    processes.add(process);
    return process;
  }

  /** Starts a process with this cluster's configuration, for the caller to close. */
  FlinkProcess start(String role, List<String> command) throws IOException {
    List<String> jvm = new ArrayList<>(List.of("-Xmx2g"));
    for (String scope : List.of("all", role)) {
      String options = settings.get("env.java.opts." + scope);
      if (options != null) {
        jvm.addAll(List.of(options.split(" ")));
      }
    }
    return new FlinkProcess(Files.createTempDirectory(folder, role + "-"), folder, jvm, command);
  }

  /** Waits until every TaskManager has registered. */
  void awaitReady() throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try (RestClusterClient<?> rest = client()) {
      while (registered(rest) != taskManagers.size()) {
        for (FlinkProcess process : processes) {
          if (!process.isAlive() || System.nanoTime() - deadline > 0) {
            String log = process.log();
            throw new IOException(
                "Flink did not start:\n" + log.substring(Math.max(0, log.length() - 3000)));
          }
        }
        Thread.sleep(200);
      }
    }
  }

  private static int registered(RestClusterClient<?> rest) throws InterruptedException {
    try {
      return rest.getClusterOverview().get().getNumTaskManagersConnected();
    } catch (ExecutionException notYet) {
      return -1;
    }
  }

  RestClusterClient<?> client() throws Exception {
    Configuration client = Configuration.fromMap(settings).set(RestOptions.RETRY_MAX_ATTEMPTS, 0);
    return new RestClusterClient<>(client, StandaloneClusterId.getInstance());
  }

  /** The value for {@code --cluster}. */
  String address() {
    return HOST + ":" + port;
  }

  @Override
  public void close() {
    processes.forEach(FlinkProcess::close);
  }
}
