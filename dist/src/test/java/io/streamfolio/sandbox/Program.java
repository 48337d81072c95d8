package io.streamfolio.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;

/** A process with its output in a file. Closing it is a SIGKILL. */
final class Program implements AutoCloseable {
  /** This only ends a wait that would be endless. */
  private static final long PATIENCE_SECONDS = 180;

  private static final int TAIL = 6000;

  private final Process process;
  private final Path log;
  private final Thread onExit = new Thread(this::kill);

  Program(Path folder, String name, Map<String, String> environment, Object... command)
      throws IOException {
    log = Files.createTempFile(folder, name + "-", ".log");
    ProcessBuilder builder = new ProcessBuilder(Samples.words(command)).directory(folder.toFile());
    builder.environment().putAll(environment);
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  private String tail() throws IOException {
    String text = log();
    return log + " ends:\n" + text.substring(Math.max(0, text.length() - TAIL));
  }

  private int status() throws IOException, InterruptedException {
    try {
      assertThat(process.waitFor(PATIENCE_SECONDS, SECONDS)).as("ended; %s", tail()).isTrue();
      return process.exitValue();
    } finally {
      close();
    }
  }

  boolean succeeds() throws IOException, InterruptedException {
    return status() == 0;
  }

  /** Waits for the end with this exit status, and gives the output. */
  String end(int status) throws IOException, InterruptedException {
    assertThat(status()).as("the status; %s", tail()).isEqualTo(status);
    return log();
  }

  /** Waits for something that needs this process. A server that does not answer yet is no fault. */
  void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + SECONDS.toNanos(PATIENCE_SECONDS);
    IOException unanswered = null;
    while (process.isAlive() && System.nanoTime() - deadline < 0) {
      try {
        if (condition.call()) {
          return;
        }
      } catch (IOException e) {
        unanswered = e;
      }
      Thread.sleep(250);
    }
    throw new AssertionError("waited in vain for " + what + "; " + tail(), unanswered);
  }

  private void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(onExit);
  }
}
