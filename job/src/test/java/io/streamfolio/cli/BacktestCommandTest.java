package io.streamfolio.cli;

import static io.streamfolio.SharedTable.records;
import static io.streamfolio.cli.Invocation.succeeding;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.SharedData;
import io.streamfolio.SharedTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole backtests, through Flink. */
class BacktestCommandTest {
  private static final String SIMPLE = "--strategy naive --training 0 --rebalance 1";

  @TempDir Path dir;

  private Path out() {
    return dir.resolve("out");
  }

  private double figure(String column) {
    return Double.parseDouble(records(out().resolve("metrics.csv")).get(0).get(column));
  }

  @ParameterizedTest
  @CsvSource({
    "paper/ff25-percent.csv, 50, constant",
    "paper/fx19-prices.csv, 250, drift",
    "paper/ftse6-prices.csv, 50, drift",
    "wide/sp431-returns.csv, 250, drift"
  })
  void givesTheExpectedResults(String data, String rebalance, String accounting) {
    List<Map<String, String>> expected =
        records("expected/metrics.csv").stream()
            .filter(
                row ->
                    List.of(row.get("data"), row.get("rebalance"), row.get("accounting"))
                        .equals(List.of(data, rebalance, accounting)))
            .toList();
    StringBuilder options =
        new StringBuilder("--rebalance " + rebalance + " --accounting " + accounting);
    options
        .append(" --values ")
        .append(expected.get(0).get("values"))
        .append(" --cost-bps ")
        .append(expected.get(0).get("cost_bps"));
    expected.forEach(row -> options.append(" --strategy ").append(row.get("strategy")));
    succeeding("backtest", SharedData.path("data/" + data), options.toString(), "--out", out());

    List<Map<String, String>> actual = records(out().resolve("metrics.csv"));
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      assertThat(actual.get(i))
          .containsEntry("strategy", expected.get(i).get("strategy"))
          .containsEntry("status", "ok");
      for (String column : List.copyOf(expected.get(i).keySet()).subList(5, 17)) {
        double value = Double.parseDouble(expected.get(i).get(column));
        assertThat(Double.parseDouble(actual.get(i).get(column)))
            .as(column)
            .isCloseTo(value, within(1e-6 * Math.max(1, Math.abs(value))));
      }
    }
    List<Map<String, String>> weights = records(out().resolve("weights.csv"));
    for (Map<String, String> decision : records("expected/weights.csv")) {
      if (decision.get("data").equals(data) && decision.get("rebalance").equals(rebalance)) {
        assertThat(
                weights.stream()
                    .filter(
                        row ->
                            row.get("time").equals(decision.get("time"))
                                && row.get("strategy").equals(decision.get("strategy")))
                    .mapToDouble(row -> Double.parseDouble(row.get("weight")))
                    .toArray())
            .containsExactly(SharedTable.numbers(decision.get("weights")), within(1e-6));
      }
    }
  }

  @Test
  void writesEveryDecisionAndReturnAndKeepsNamesAsText() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("p.csv"),
            "Date,=1+1,<b>\n2024-01-02,1,1\n2024-01-03,2,1\n2024-01-04,2,1\n");
    Invocation run =
        succeeding("backtest", file, SIMPLE, "--values prices --cost-bps 100 --out", out());
    assertThat(run.out()).contains("Sharpe", "naive", "1.480");
    assertThat(figure("final_wealth")).isCloseTo(1.48005, within(1e-12));
    assertThat(figure("turnover")).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(Files.readAllLines(out().resolve("weights.csv")))
        .hasSize(7)
        .startsWith(
            "strategy,time,instrument,weight",
            "naive,2024-01-02,'=1+1,0.5",
            "naive,2024-01-02,<b>,0.5");
    assertThat(records(out().resolve("returns.csv")))
        .extracting(row -> row.get("time"))
        .containsExactly("2024-01-03", "2024-01-04");
  }

  @Test
  void aGapIsCarriedForwardAndReported() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("p.csv"),
            "Date,A\n2024-01-02,100\n2024-01-03,101\n2024-01-04,\n2024-01-05,120\n");
    Invocation run = succeeding("backtest", file, SIMPLE, "--values prices --out", out());
    assertThat(figure("final_wealth")).isCloseTo(1.2, within(1e-12));
    assertThat(figure("max_drawdown")).isZero();
    assertThat(run.err()).contains("2024-01-04");
  }

  @Test
  void ticksInAnyOrderGiveTheResultsOfTheirBars() throws IOException {
    Random random = new Random(1);
    List<String> ticks = new ArrayList<>();
    Map<String, String[]> bars = new TreeMap<>();
    for (int second = 0; second < 3600; second += 1 + random.nextInt(second == 0 ? 1 : 40)) {
      for (int j = 0; j < 3; j++) {
        if (second == 0 || random.nextInt(3) == 0) {
          String minute = "2024-03-01T10:%02d:".formatted(second / 60);
          String price = Double.toString(100 + random.nextGaussian());
          ticks.add("%s%02dZ,%c,%s".formatted(minute, second % 60, 'A' + j, price));
          bars.computeIfAbsent(minute + "00Z", time -> new String[] {"", "", ""})[j] = price;
        }
      }
    }
    Collections.shuffle(ticks, random);
    ticks.add(0, "time,symbol,price");
    List<String> table = new ArrayList<>(List.of("time,A,B,C"));
    bars.forEach((time, prices) -> table.add(time + "," + String.join(",", prices)));
    String options = "--values prices --instruments A,B,C --training 20 --rebalance 5 --out";
    succeeding(
        "backtest", Files.write(dir.resolve("ticks.csv"), ticks), "--bar 1m", options, out());
    succeeding(
        "backtest", Files.write(dir.resolve("bars.csv"), table), options, dir.resolve("bars"));
    for (String result : List.of("weights.csv", "returns.csv", "metrics.csv")) {
      assertThat(out().resolve(result))
          .hasSameTextualContentAs(dir.resolve("bars").resolve(result));
    }
  }

  @Test
  void runYamlRepeatsTheRunAndFlagsWin() throws IOException {
    Path file = Invocation.market(dir.resolve("m.csv"), 150, 4);
    succeeding(
        "backtest",
        file,
        "--training 60 --rebalance 7 --long-only --cost-bps 2.5 --parallelism 3 --out",
        out());
    Path config = out().resolve("run.yaml");
    Path again = dir.resolve("again");
    succeeding("backtest --config", config, "--parallelism 1 --out", again);
    for (String result : List.of("weights.csv", "returns.csv", "metrics.csv", "run.yaml")) {
      assertThat(again.resolve(result)).hasSameBinaryContentAs(out().resolve(result));
    }

    Files.writeString(again.resolve("notes.txt"), "mine");
    Invocation.market(file, 151, 4);
    Invocation changed =
        succeeding("backtest --config", config, "--strategy eg --long-only=false --out", again);
    assertThat(changed.err()).contains("m.csv has changed");
    assertThat(again.resolve("run.yaml"))
        .content()
        .contains("- eg", "long-only: false", "rebalance: 7")
        .doesNotContain("naive");
    assertThat(Invocation.contents(again))
        .containsOnlyKeys(
            "metrics.csv", "weights.csv", "returns.csv", "run.yaml", "report.html", "notes.txt");
  }

  @Test
  void theDemoBacktestsAndSweeps() {
    Invocation run = succeeding("demo --out", out());
    assertThat(run.out())
        .contains("o-var", "3,456 backtests", "walk-forward", "beats both cash and equal");
    assertThat(records(out().resolve("sweep/selection.csv")))
        .singleElement()
        .satisfies(row -> assertThat(Double.parseDouble(row.get("p_cash"))).isLessThan(0.01));
    assertThat(records(out().resolve("metrics.csv")))
        .extracting(row -> row.get("strategy"))
        .containsExactly("naive", "var", "m-var", "o-var", "r-ewrls");
  }
}
