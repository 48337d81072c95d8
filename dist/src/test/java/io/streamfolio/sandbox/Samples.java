package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Inputs for the packaged product, and the comparison of what it writes. */
final class Samples {
  static final Path ROOT = Path.of(System.getProperty("project.root"));
  static final Path JOB_JAR = Path.of(System.getProperty("streamfolio.jar"));

  /** On Linux, this leads each process to its own working folder, as if it had its own disk. */
  static final String UNSHARED = "/proc/self/cwd/target/unshared";

  private Samples() {}

  /** Daily returns that share a factor. */
  static Path market(Path folder, int instruments, int rows) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("date");
    for (int j = 0; j < instruments; j++) {
      text.append(",S").append(j);
    }
    for (int n = 0; n < rows; n++) {
      text.append('\n').append(LocalDate.of(1990, 1, 1).plusDays(n));
      double factor = random.nextGaussian();
      for (int j = 0; j < instruments; j++) {
        text.append(',').append((float) (3e-4 + 0.007 * (factor + random.nextGaussian())));
      }
    }
    return Files.writeString(folder.resolve("market.csv"), text.append('\n'));
  }

  /** The example allocator, built against the job jar alone. */
  static Path allocatorJar(Path folder) {
    Path example = ROOT.resolve("examples/allocator");
    Path classes = folder.resolve("classes");
    Path jar = folder.resolve("own allocator.jar");
    Path source = example.resolve("src/com/example/AboveAverage.java");
    tool("javac", "-proc:none", "-cp", JOB_JAR, "-d", classes, source);
    tool("jar", "cf", jar, "-C", classes, ".", "-C", example.resolve("resources"), ".");
    return jar;
  }

  static void tool(String name, Object... arguments) {
    String[] words = words(arguments).toArray(String[]::new);
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
        .isZero();
  }

  /** The arguments as text, with lists spread out. */
  static List<String> words(Object... arguments) {
    List<String> words = new ArrayList<>();
    Arrays.stream(arguments)
        .flatMap(each -> each instanceof List<?> list ? list.stream() : Stream.of(each))
        .forEach(each -> words.add(each.toString()));
    return words;
  }

  static Cli command(Object... arguments) {
    return Cli.run(words(arguments).toArray());
  }

  /** Runs a command in this process, and gives the folder of its results. */
  static Path inProcess(Path folder, List<String> command) throws IOException {
    Path out = Files.createTempDirectory(folder, "in-process");
    Cli.succeed(words(command, "--out", out).toArray());
    return out;
  }

  /** The same files with the same bytes, and nothing of the run left beside them. */
  static void assertSameResults(Path actual, Path expected) throws IOException {
    assertThat(names(actual))
        .containsAnyOf("metrics.csv", "metrics.parquet")
        .contains("report.html")
        .isEqualTo(names(expected));
    for (String name : names(expected)) {
      assertThat(Files.mismatch(actual.resolve(name), expected.resolve(name)))
          .as("the first difference in %s", name)
          .isEqualTo(-1);
    }
  }

  static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  /** The command of a small sweep, whose market it writes into the folder. */
  static List<String> sweep(Path folder) throws IOException {
    return words(
        "sweep",
        market(folder, 9, 200),
        List.of("--values", "returns", "--training", 50, "--rebalance", 10),
        List.of("--strategy", "r-ewrls:lambda=0.9..0.99/9,rank=1|2"));
  }
}
