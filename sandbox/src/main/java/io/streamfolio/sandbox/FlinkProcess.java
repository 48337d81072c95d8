package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.flink.configuration.ConfigConstants;

/** A JVM with only Flink on its class path, as Flink's own scripts would start it. */
final class FlinkProcess implements AutoCloseable {
  /** What a Flink distribution holds. The rest has to arrive in the job jar. */
  private static final Pattern FLINK_JAR =
      Pattern.compile(
          "(flink-(?!avro|connector-kafka)|async-profiler|commons-(cli|collections|compress|io|lang3|math3|text)"
              + "|javassist|jsr305|kryo|lz4-java|minlog|objenesis|reflectasm|slf4j-|snakeyaml-engine"
              + "|snappy-java).*\\.jar");

  private final Process process;
  private final Path log;
  private final Thread onExit = new Thread(this::kill);

  /**
   * Starts a main class.
   *
   * @param folder its working folder, for its log and temporary files
   * @param configuration the folder that holds {@code config.yaml}
   */
  FlinkProcess(Path folder, Path configuration, List<String> jvm, List<String> command)
      throws IOException {
    log = Files.createDirectories(folder).resolve("flink.log");
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(jvm);
    words.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
    words.add("-Djava.util.logging.SimpleFormatter.format=%1$tFT%1$tT %4$s %3$s: %5$s%6$s%n");
    words.add("-Dlog.file=" + log);
    words.addAll(List.of("-cp", classPath()));
    words.addAll(command);
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    builder.environment().put(ConfigConstants.ENV_FLINK_CONF_DIR, configuration.toString());
    // Application mode looks for usrlib beside this folder.
    builder.environment().put(ConfigConstants.ENV_FLINK_LIB_DIR, configuration + "/lib");
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  private static String classPath() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .map(File::new)
        .filter(jar -> FLINK_JAR.matcher(jar.getName()).matches())
        .map(File::getAbsolutePath)
        .collect(joining(File.pathSeparator));
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Waits for the end, and gives the exit status. */
  int status() throws InterruptedException {
    return process.waitFor();
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  private void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Kills the process without warning. All that it leaves is in its folder. */
  @Override
  public void close() {
    kill();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The hook finds nothing left to do.
    }
  }
}
