package io.streamfolio.cli;

import static io.streamfolio.SharedTable.records;
import static io.streamfolio.cli.Invocation.succeeding;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole sweeps, through Flink. */
class SweepCommandTest {
  private static final String GRIDS =
      "--strategy r-ewrls:lambda=0.8..0.99/11,rank=1..3,window=30|60 --strategy o-var:window=20|40"
          + " --strategy eg:eta=0.1|1";

  @TempDir Path dir;

  private static List<Map<String, String>> rows(Path file, String strategy) {
    return records(file).stream().filter(row -> row.get("strategy").equals(strategy)).toList();
  }

  @Test
  void thePapersScanHasItsKnownBestAndMean() {
    succeeding(
        "sweep",
        SharedData.path("data/paper/ff25-percent.csv"),
        "--values percent --accounting constant --strategy"
            + " r-ewrls:lambda=0.75..0.999/200,rank=1..25 --rebalance 50,150,250 --top 1 --out",
        dir);
    List<Map<String, String>> rows = records(dir.resolve("metrics.csv"));
    DoubleSummaryStatistics sharpe =
        rows.stream().mapToDouble(row -> Double.parseDouble(row.get("sharpe"))).summaryStatistics();
    assertThat(sharpe.getCount()).isEqualTo(15_000);
    assertThat(sharpe.getMax()).isCloseTo(2.623713, within(5e-7));
    assertThat(sharpe.getAverage()).isCloseTo(0.691558, within(5e-7));
    assertThat(rows.get(0))
        .containsAllEntriesOf(Map.of("rank", "25", "lambda", "0.999", "rebalance", "50"));
    assertThat(Files.isRegularFile(dir.resolve("report.html"))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"drift", "constant"})
  void everyRowEqualsTheBacktestOfItsStrategy(String accounting) throws IOException {
    Path file = Invocation.market(dir.resolve("m.csv"), 300, 5);
    String terms = "--training 60 --rebalance 10 --cost-bps 5 --accounting " + accounting;
    Path swept = dir.resolve("swept");
    Invocation run = succeeding("sweep", file, GRIDS, terms, "--top 3 --out", swept);
    assertThat(run.err()).contains("70 backtests");
    List<Map<String, String>> rows = records(swept.resolve("metrics.csv"));
    assertThat(rows)
        .hasSize(70)
        .isSortedAccordingTo(
            Comparator.comparingDouble(row -> -Double.parseDouble(row.get("sharpe"))));
    assertThat(rows.get(0).keySet())
        .startsWith(
            "strategy",
            "rebalance",
            "cost_bps",
            "lambda",
            "rank",
            "window",
            "eta",
            "status",
            "periods");
    List<String> strategies = rows.stream().map(row -> row.get("strategy")).toList();
    assertThat(records(swept.resolve("selection.csv")).get(0))
        .containsEntry("trials", "70")
        .containsEntry("best", strategies.get(0));

    Path alone = dir.resolve("alone");
    succeeding(
        "backtest",
        file,
        terms,
        "--strategy " + String.join(" --strategy ", strategies),
        "--out",
        alone);
    List<Map<String, String>> backtests = records(alone.resolve("metrics.csv"));
    for (int i = 0; i < rows.size(); i++) {
      assertThat(rows.get(i)).containsAllEntriesOf(backtests.get(i));
    }
    for (String series : List.of("weights.csv", "returns.csv")) {
      List<Map<String, String>> top =
          strategies.stream()
              .limit(3)
              .flatMap(strategy -> rows(alone.resolve(series), strategy).stream())
              .toList();
      assertThat(records(swept.resolve(series))).isEqualTo(top);
    }
  }

  @Test
  void neitherParallelismNorTheVectorModuleChangesAByte() throws Exception {
    Path file = Invocation.market(dir.resolve("m.csv"), 300, 7);
    String options = GRIDS + " --training 60 --rebalance 5,20 --band 0,0.3 --walk-forward 60 --out";
    succeeding("sweep", file, "--parallelism 1", options, dir.resolve("1"));
    Map<String, String> expected = Invocation.contents(dir.resolve("1"));
    assertThat(expected).hasSize(7);
    succeeding("sweep", file, "--parallelism 7", options, dir.resolve("7"));
    assertThat(Invocation.contents(dir.resolve("7")).equals(expected)).isTrue();

    List<String> plain =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/java",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    plain.addAll(Invocation.words("sweep", file, "--parallelism 2", options, dir.resolve("2")));
    ProcessBuilder child =
        new ProcessBuilder(plain)
            .redirectErrorStream(true)
            .redirectOutput(dir.resolve("log").toFile());
    child.environment().put("XDG_CACHE_HOME", dir.toString());
    assertThat(child.start().waitFor()).as(() -> dir.resolve("log").toString()).isZero();
    assertThat(dir.resolve("log")).content().doesNotContain("incubator");
    assertThat(Invocation.contents(dir.resolve("2")).equals(expected)).isTrue();

    succeeding("sweep --config", dir.resolve("1/run.yaml"), "--out", dir.resolve("again"));
    assertThat(dir.resolve("again/metrics.csv")).hasContent(expected.get("metrics.csv"));
  }

  @Test
  void theWalkForwardEqualsTheSelfTuningPortfolio() throws IOException {
    Path file = Invocation.market(dir.resolve("m.csv"), 300, 4);
    String grid = "r-ewrls:lambda=0.8..0.99/20,rank=1..4";
    String options =
        "--strategy " + grid + " --training 60 --rebalance 10 --cost-bps 5 --walk-forward 50 --out";
    Path swept = dir.resolve("swept");
    succeeding("sweep", file, "--top 1", options, swept);
    succeeding("backtest", file, options, dir.resolve("alone"));
    assertThat(rows(swept.resolve("weights.csv"), "walk-forward"))
        .hasSize(100)
        .extracting(row -> row.get("time") + row.get("weight"))
        .isEqualTo(
            records(dir.resolve("alone/weights.csv")).stream()
                .map(row -> row.get("time") + row.get("weight"))
                .toList());
    assertThat(rows(swept.resolve("metrics.csv"), "walk-forward").get(0).get("sharpe"))
        .isEqualTo(records(dir.resolve("alone/metrics.csv")).get(0).get("sharpe"));
    assertThat(rows(swept.resolve("returns.csv"), "naive")).hasSize(240);
    assertThat(rows(swept.resolve("metrics.csv"), "naive")).hasSize(1);
    List<String> picked =
        records(swept.resolve("walk-forward.csv")).stream().map(row -> row.get("picked")).toList();
    assertThat(picked).hasSize(25).startsWith("naive");
    assertThat(picked.subList(1, 25)).allMatch(spec -> spec.startsWith("r-ewrls:lambda="));
  }

  @Test
  void anUndefinedSharpeRatioIsEmptyAndRanksLast() throws IOException {
    // Equal weights cancel the two instruments' moves.
    Path file =
        Files.writeString(dir.resolve("r.csv"), "A,B\n" + "0.25,-0.25\n-0.25,0.25\n".repeat(10));
    succeeding(
        "sweep",
        file,
        "--values returns --strategy eg:eta=0|1 --training 0 --rebalance 1 --top 0 --out",
        dir.resolve("out"));
    List<Map<String, String>> rows = records(dir.resolve("out/metrics.csv"));
    assertThat(rows.get(0).get("sharpe")).startsWith("-");
    assertThat(rows.get(1))
        .containsAllEntriesOf(Map.of("eta", "0", "sharpe", "", "final_wealth", "1"));
  }
}
