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
