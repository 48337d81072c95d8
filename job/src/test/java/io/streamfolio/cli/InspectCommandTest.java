package io.streamfolio.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path folder;

  private int inspect(String text, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("f.csv"), text.replace('~', '\n'));
    String[] args =
        Stream.concat(Stream.of("inspect", file.toString()), Stream.of(flags))
            .toArray(String[]::new);
    return Main.run(args, new PrintWriter(out), new PrintWriter(err));
  }

  @ParameterizedTest
  @CsvSource({
    "prices, 100~110~99",
    "returns, 0.1~-0.1",
    "percent, 10~-10",
    "log-returns, 0.09531017980432493~-0.10536051565782628",
    "relatives, 1.1~0.9"
  })
  void everyKindOfValueGivesTheSameWealth(String values, String column) throws IOException {
    assertThat(inspect("A~" + column, "--csv", "--values", values)).isZero();
    assertThat(out.toString()).matches("time,A\n1,.*\n2,.*\n");
    double wealth =
        out.toString()
            .lines()
            .skip(1)
            .mapToDouble(line -> 1 + Double.parseDouble(line.substring(2)))
            .reduce(1, (a, b) -> a * b);
    assertThat(wealth).isCloseTo(0.99, within(1e-15));
  }

  @Test
  void csvCarriesGapsAndKeepsNamesAsText() throws IOException {
    inspect("Date,=1+1,<script>~2024-01-15,100,~2024-01-16,,40~2024-01-17,125,50", "--csv");
    assertThat(out).hasToString("time,'=1+1,<script>\n2024-01-16,0,\n2024-01-17,0.25,0.25\n");
    assertThat(err.toString()).contains("warning: gaps");
  }

  @Test
  void showsTicksThatABacktestWouldRefuse() throws IOException {
    String ticks =
        "time,symbol,price~1705276801,A,10~1705276802,B,20~1705276863,A,11~1705276864,B,21";
    assertThat(inspect(ticks)).isZero();
    assertThat(out.toString())
        .contains("Instruments  2", "in bars of 1m", "a long table", "Give --bar")
        .containsPattern("B +2024-01-15T00:00:00Z +2024-01-15T00:01:00Z +2 +0");
    assertThat(inspect(ticks, "--csv")).isEqualTo(2);
    assertThat(err.toString()).contains("Give --bar");
  }
}
