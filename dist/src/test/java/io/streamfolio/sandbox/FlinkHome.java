package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Samples.words;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.GlobalConfiguration;

/** Flink's own distribution, started as its scripts would, which the package does not have. */
final class FlinkHome implements AutoCloseable {
  static final String REST = "127.0.0.1:8081";

  private static final String RESULT = "BASH_JAVA_UTILS_EXEC_RESULT:";

  final Path folder;
  final Path conf;

  private final Path distribution = Installed.flink();
  private final List<Program> started = new ArrayList<>();

  FlinkHome(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    conf = Files.createDirectory(folder.resolve("conf"));
    Files.createDirectory(folder.resolve("tmp"));
    // Flink looks for usrlib beside this.
    Files.createSymbolicLink(folder.resolve("lib"), distribution.resolve("lib"));
  }

  /** The production profile as it is, with an address and nothing else added. */
  static FlinkHome production(Path folder) throws IOException {
    FlinkHome home = new FlinkHome(folder);
    Files.writeString(
        home.conf.resolve("config.yaml"),
        Files.readString(Samples.ROOT.resolve("flink-conf/production/config.yaml"))
            + "jobmanager.rpc.address: 127.0.0.1\nrest.address: 127.0.0.1\n");
    return home;
  }

  /** Puts the job jar where the image has it. */
  Path installJobJar() throws IOException {
    Path usrlib = Files.createDirectory(folder.resolve("usrlib"));
    return Files.copy(Samples.JOB_JAR, usrlib.resolve("streamfolio.jar"));
  }

  Program startSession() throws Exception {
    String entry = "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint";
    Program jobManager = jobManager(Map.of(), entry, "--configDir", conf);
    jobManager.await(
        "its REST endpoint", () -> new Jobs(REST).get("/overview").has("taskmanagers"));
    return jobManager;
  }

  Program jobManager(Map<String, String> environment, String entry, Object... arguments)
      throws Exception {
    List<List<String>> memory = memory("GET_JM_RESOURCE_PARAMS");
    return start("jobmanager", environment, memory.get(0), entry, memory.get(1), words(arguments));
  }

  Program taskManager() throws Exception {
    List<List<String>> memory = memory("GET_TM_RESOURCE_PARAMS");
    String entry = "org.apache.flink.runtime.taskexecutor.TaskManagerRunner";
    return start("taskmanager", Map.of(), memory.get(0), entry, "--configDir", conf, memory.get(1));
  }

  /** Runs {@code flink}, which must succeed. */
  String client(Object... arguments) throws Exception {
    return start("client", Map.of(), "org.apache.flink.client.cli.CliFrontend", words(arguments))
        .end(0);
  }

  /** The flags for the JVM, and those for Flink, that the configured size of a process comes to. */
  private List<List<String>> memory(String question) throws Exception {
    String utilities = "org.apache.flink.runtime.util.bash.BashJavaUtils";
    String path = distribution.resolve("bin/bash-java-utils.jar") + ":" + folder + "/lib/*";
    return new Program(
            folder, "memory", Map.of(), java(), "-cp", path, utilities, question, "-c", conf)
        .end(0)
        .lines()
        .filter(line -> line.startsWith(RESULT))
        .map(line -> List.of(line.substring(RESULT.length()).trim().split(" +")))
        .toList();
  }

  /** Starts a JVM with the flags that the configuration has for its role. */
  Program start(String role, Map<String, String> environment, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(java());
    Map<String, String> settings = GlobalConfiguration.loadConfiguration(conf.toString()).toMap();
    for (String scope : List.of("all", role)) {
      String flags = settings.get("env.java.opts." + scope);
      if (flags != null) {
        command.addAll(List.of(flags.split(" +")));
      }
    }
    command.addAll(List.of("-Dlog4j2.level=INFO", "-cp", folder + "/lib/*"));
    Map<String, String> variables = new HashMap<>(environment);
    variables.put("FLINK_CONF_DIR", conf.toString());
    variables.put("FLINK_LIB_DIR", folder.resolve("lib").toString());
    variables.put("FLINK_PLUGINS_DIR", distribution.resolve("plugins").toString());
    Program program = new Program(folder, role, variables, command, words(arguments));
    started.add(program);
    return program;
  }

  /** The quick compiler alone leaves more of a small machine to the other processes. */
  private List<String> java() {
    return words(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "-XX:TieredStopAtLevel=1",
        "-Djava.io.tmpdir=" + folder.resolve("tmp"));
  }

  @Override
  public void close() {
    started.forEach(Program::close);
  }
}
