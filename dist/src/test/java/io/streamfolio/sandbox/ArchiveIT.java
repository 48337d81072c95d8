package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Samples.words;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked in a read-only folder with spaces in its path, and run on a bare JRE. */
@Timeout(600)
class ArchiveIT {
  @TempDir static Path machine;
  private static Path home;
  private static Path jre;

  @TempDir Path folder;

  @BeforeAll
  static void install() throws Exception {
    home = Files.createDirectory(machine.resolve("Program Files (read only)"));
    String archive = System.getProperty("streamfolio.archive");
    shell("tar", "xzf", archive, "--strip-components=1", "-C", home);
    shell("chmod", "-R", "a-w", home);
    jre = machine.resolve("a jre");
    String modules = "java.se,jdk.unsupported,jdk.management,jdk.incubator.vector";
    Samples.tool("jlink", "--add-modules", modules, "--output", jre);
  }

  @AfterAll
  static void allowRemoval() throws Exception {
    shell("chmod", "-R", "u+w", home);
  }

  private static void shell(Object... command) throws Exception {
    assertThat(new ProcessBuilder(words(command)).inheritIO().start().waitFor()).isZero();
  }

  private Process launch(Path output, Object... arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(words(home.resolve("streamfolio"), words(arguments)));
    builder.environment().put("JAVA_HOME", jre.toString());
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    builder.directory(folder.toFile()).redirectErrorStream(true).redirectOutput(output.toFile());
    return builder.start();
  }

  private void run(Object... arguments) throws Exception {
    Path output = folder.resolve("output.txt");
    assertThat(launch(output, arguments).waitFor()).as(Files.readString(output)).isZero();
  }

  /** Permissions do not stop root, so the tests look for changes too. */
  private static List<String> installed() throws IOException {
    try (Stream<Path> files = Files.walk(home)) {
      return files.map(file -> file + " " + file.toFile().lastModified()).sorted().toList();
    }
  }

  private List<String> backtest() throws IOException {
    return words("backtest", Samples.market(folder, 4, 100), "--training", 30);
  }

  @Test
  void aBacktestRunsAndWritesNothingIntoTheInstallation() throws Exception {
    List<String> before = installed();
    run(backtest());
    Samples.assertSameResults(folder.resolve("results"), Samples.inProcess(folder, backtest()));
    assertThat(installed()).isEqualTo(before);
  }

  @Test
  void aSweepsMessagesAndResultsComeInOrderWithoutTheJvmsNotices() throws Exception {
    run("sweep", Samples.market(folder, 4, 100), "--training", 30, "--strategy", "naive");
    assertThat(folder.resolve("output.txt"))
        .content()
        .containsSubsequence("Sweeping 1 backtests", "The best 1 of", "Results are in")
        .doesNotContain("incubator", "directives");
  }

  @Test
  @Tag("long")
  void theSandboxClusterTakesAJobAndEndsWithItsCommand() throws Exception {
    Path output = folder.resolve("sandbox.txt");
    Process sandbox = launch(output, "sandbox", "--cluster", "--port", 0, "--web-port", 0);
    List<ProcessHandle> flink;
    try {
      Jobs.await(() -> !sandbox.isAlive() || Files.readString(output).contains("Ctrl-C"));
      String said = Files.readString(output);
      assertThat(said).contains("Kafka is ready at", "Flink is ready at");
      flink =
          sandbox
              .children()
              .filter(child -> child.info().command().orElse("").endsWith("java"))
              .toList();
      String address = said.replaceAll("(?s).*Flink is ready at ([\\d.:]+).*", "$1");
      List<String> own =
          words(backtest(), "--strategy", "above-average", "--jar", Samples.allocatorJar(folder));
      run(own, "--cluster", address);
      Samples.assertSameResults(folder.resolve("results"), Samples.inProcess(folder, own));
      assertThat(new Jobs(address).get("/overview").get("jobs-finished").asInt()).isOne();
    } finally {
      sandbox.destroy();
    }
    assertThat(sandbox.waitFor()).isZero();
    assertThat(flink).hasSize(3).noneMatch(ProcessHandle::isAlive);
  }

  @Test
  void theJobJarHoldsNeitherFlinkNorABrokerNorTests() throws IOException {
    try (JarFile jar = new JarFile(home.resolve("streamfolio.jar").toFile())) {
      assertThat(jar.stream().map(JarEntry::getName))
          .contains("io/streamfolio/cli/Main.class", "io/streamfolio/numerics/VectorKernels.class")
          .filteredOn(
              name ->
                  name.matches(
                      "(org/apache/flink/(runtime|core|client|streaming/api)|kafka|scala|org/slf4j"
                          + "|org/junit|org/assertj|io/streamfolio/sandbox)/.*\\.class"
                          + "|io/streamfolio/.*Test\\.class"))
          .isEmpty();
    }
  }
}
