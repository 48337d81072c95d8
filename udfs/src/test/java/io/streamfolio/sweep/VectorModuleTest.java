package io.streamfolio.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.RandomSweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the same sweeps in a JVM with other vectors than this one's, or with none. */
class VectorModuleTest {
  public static void main(String[] args) throws IOException {
    Files.write(Path.of(args[0]), digests());
  }

  private static List<String> digests() throws IOException {
    List<String> lines = new ArrayList<>();
    for (RandomSweep each : RandomSweep.all(2, 2)) {
      byte[] bytes = Swept.of(each.sweep(), each.bars()).bytes();
      lines.add(each.sweep().grids() + " on " + each.market() + ": " + Arrays.hashCode(bytes));
    }
    return lines;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-Xshare:auto",
        "--add-modules=jdk.incubator.vector -XX:MaxVectorSize=16",
        "--add-modules=jdk.incubator.vector -XX:MaxVectorSize=32"
      })
  void theBytesAreTheSame(String options, @TempDir Path folder) throws Exception {
    Path found = folder.resolve("digests");
    Path log = folder.resolve("log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options.split(" ", -1)));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(getClass().getName(), found.toString()));
    Process child =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      List<String> own = digests();
      assertThat(child.waitFor()).as(Files.readString(log)).isZero();
      assertThat(Files.readAllLines(found)).containsExactlyElementsOf(own);
    } finally {
      child.destroy();
    }
  }
}
