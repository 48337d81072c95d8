package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A JVM of its own, on the tests' class path. Closing it is a SIGKILL. */
final class Child implements AutoCloseable {
  private final Process process;
  private final Path output;

  Child(Path folder, Map<String, String> environment, Object... arguments) throws IOException {
    output = Files.createTempFile(folder, "child", ".txt");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
  }

  static Child live(Desk desk, int parallelism) throws IOException {
    return new Child(
        desk.folder,
        Map.of(),
        "io.streamfolio.cli.Main",
        "live",
        desk.file,
        "--parallelism",
        parallelism);
  }

  /** A broker that keeps its topics in the folder, and can be killed. */
  static Child broker(Path folder, int port) throws IOException, InterruptedException {
    Path data = folder.resolve("broker");
    Child broker =
        new Child(
            folder, Map.of(), "io.streamfolio.cli.Main", "sandbox", "--port", port, "--dir", data);
    broker.await("Ctrl-C stops");
    return broker;
  }

  /** Where that broker listens. */
  int port() throws IOException {
    return Integer.parseInt(output().replaceFirst("(?s).*ready at [\\d.]+:(\\d+).*", "$1"));
  }

  String output() throws IOException {
    return Files.readString(output);
  }

  void await(String text) throws IOException, InterruptedException {
    while (process.isAlive() && !output().contains(text)) {
      Thread.sleep(50);
    }
    assertThat(output()).contains(text);
  }

  int status() throws InterruptedException {
    return process.waitFor();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Sends a signal, such as STOP. */
  void signal(String name) throws IOException, InterruptedException {
    String command = "kill -" + name + " " + process.pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
  }

  /** Sends SIGTERM, and gives the exit status. */
  int terminate() throws InterruptedException {
    process.destroy();
    return status();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
