package io.streamfolio.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.streamfolio.RandomReturns;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Builds a plug-in into a jar, as the manual says to, and runs it. A built-in allocator has since
 * taken its name.
 */
class OwnAllocatorTest {
  private static final Path EXAMPLE =
      Path.of(System.getProperty("project.root"), "job", "src", "test", "plug-in");
  private static final double[][] RETURNS = RandomReturns.of(1, 120, 2);
  private static final int TRAINING = 20;

  @TempDir static Path folder;
  private static Path jar;
  private static Path data;

  private final ClassLoader original = Thread.currentThread().getContextClassLoader();
  private final StringWriter output = new StringWriter();

  @BeforeAll
  static void build() throws IOException {
    jar = folder.resolve("inverse-volatility.jar");
    Path classes = folder.resolve("classes");
    Path source = EXAMPLE.resolve("src/com/example/InverseVolatility.java");
    tool(
        "javac", "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes, source);
    tool("jar", "cf", jar, "-C", classes, ".", "-C", EXAMPLE.resolve("resources"), ".");
    List<String> lines = new ArrayList<>(List.of("A,B"));
    for (double[] row : RETURNS) {
      lines.add(row[0] + "," + row[1]);
    }
    data = Files.write(folder.resolve("returns.csv"), lines);
  }

  private static String[] words(Object... values) {
    return List.of(values).stream().map(Object::toString).toArray(String[]::new);
  }

  private static void tool(String name, Object... arguments) {
    assertEquals(
        0,
        ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words(arguments)));
  }

  @AfterEach
  void restoreClassLoader() {
    Thread.currentThread().setContextClassLoader(original);
  }

  private int run(String command, String strategy, Object... more) {
    List<Object> arguments = new ArrayList<>(List.of(command, data, "--strategy", strategy));
    arguments.addAll(List.of("--values", "returns", "--training", TRAINING, "--rebalance", 1));
    arguments.addAll(List.of("--out", folder.resolve(command)));
    arguments.addAll(List.of(more));
    PrintWriter writer = new PrintWriter(output, true);
    return Main.run(words(arguments.toArray()), writer, writer);
  }

  private static List<NamedCsvRecord> metrics(String command) throws IOException {
    try (CsvReader<NamedCsvRecord> reader =
        CsvReader.builder().ofNamedCsvRecord(folder.resolve(command).resolve("metrics.csv"))) {
      return reader.stream().toList();
    }
  }

  private static void assertWealth(double decay, NamedCsvRecord row) {
    double wealth = 1;
    for (int n = TRAINING; n < RETURNS.length; n++) {
      double a = 0;
      double b = 0;
      for (int past = 0; past < n; past++) {
        a += Math.pow(decay, n - past) * Math.pow(RETURNS[past][0], 2);
        b += Math.pow(decay, n - past) * Math.pow(RETURNS[past][1], 2);
      }
      double share = 1 / (1 + Math.sqrt(a / b));
      wealth *= 1 + share * RETURNS[n][0] + (1 - share) * RETURNS[n][1];
    }
    assertEquals(wealth, Double.parseDouble(row.getField("final_wealth")), 1e-12);
  }

  @Test
  void isSweptFromTheContextClassLoader() throws IOException {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, original)) {
      Thread.currentThread().setContextClassLoader(loader);
      assertEquals(0, run("sweep", "inverse-volatility:decay=0.5|0.9|0.99"), output::toString);
    }
    List<NamedCsvRecord> rows = metrics("sweep");
    assertThat(rows)
        .map(row -> row.getField("decay"))
        .containsExactlyInAnyOrder("0.5", "0.9", "0.99");
    rows.forEach(row -> assertWealth(Double.parseDouble(row.getField("decay")), row));
  }

  @Test
  void isBacktestedWithTheJarOption() throws IOException {
    assertEquals(0, run("backtest", "inverse-volatility", "--jar", jar), output::toString);
    assertWealth(0.94, metrics("backtest").get(0));
  }

  @Test
  void itsNameIsTheBuiltInsWithoutItsJar() {
    assertEquals(2, run("backtest", "inverse-volatility:decay=0.9"));
    assertThat(output.toString()).contains("inverse-volatility has no parameter 'decay'");
  }
}
