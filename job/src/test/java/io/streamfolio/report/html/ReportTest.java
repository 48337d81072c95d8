package io.streamfolio.report.html;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.streamfolio.cli.Main;
import io.streamfolio.live.config.LiveConfig;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Reports as the command line makes them, read in a browser. */
class ReportTest {
  private static final List<String> NAMES =
      List.of("=1+1", "<script>", "</script><i>x</i>", "{a|b} $& é", "no");

  @RegisterExtension static final Browser BROWSER = new Browser();

  @TempDir Path folder;
  private String prices;

  @BeforeEach
  void writePrices() throws IOException {
    Random random = new Random(1);
    double[] levels = random.doubles(NAMES.size(), 50, 150).toArray();
    StringBuilder text = new StringBuilder("date," + String.join(",", NAMES));
    for (int day = 0; day < 500; day++) {
      text.append('\n').append(LocalDate.of(2020, 1, 1).plusDays(day));
      for (int j = 0; j < levels.length; j++) {
        levels[j] *= 1.0003 + 0.005 * (1 + j) * random.nextGaussian();
        text.append(',').append(levels[j]);
      }
    }
    prices = Files.writeString(folder.resolve("it's <b>.csv"), text + "\n").toString();
  }

  @Test
  void aBacktestsReport() throws IOException {
    String arguments =
        "--training 100 --rebalance 20 --strategy naive --strategy o-var --strategy bcrp";
    Path out = run("backtest", arguments, "first");
    assertThat(run("backtest", arguments + " --parallelism 1", "again").resolve("report.html"))
        .hasSameBinaryContentAs(out.resolve("report.html"));
    BROWSER.open(out.resolve("report.html"));

    List<NamedCsvRecord> metrics = read(out.resolve("metrics.csv"));
    assertThat(BROWSER.texts("#figures td:first-child"))
        .containsExactly("naive", "o-var", "bcrphindsight");
    for (int i = 0; i < metrics.size(); i++) {
      assertThat(shown(BROWSER.texts("#figures td.strong").get(i)))
          .isCloseTo(number(metrics.get(i), "sharpe"), within(0.005));
      assertThat(BROWSER.ofSeries("#wealth", "Math.exp(series[" + i + "].data.at(-1)[1])"))
          .isCloseTo(number(metrics.get(i), "final_wealth"), within(1e-6));
    }
    assertAnatomyAgrees(out, metrics);
    BROWSER.click("#figures th", "Sharpe");
    assertThat(BROWSER.texts("#figures td.strong").stream().map(text -> -shown(text))).isSorted();

    assertThat(BROWSER.texts("#diagnostics h2"))
        .containsExactly("Forgetting factor λ", "Regularisation δ");
    BROWSER.click("#strategies button", "o-var");
    assertThat(BROWSER.hover("#wealth"))
        .contains("naive", "bcrp (hindsight)")
        .doesNotContain("o-var");
    assertThat(BROWSER.texts("#diagnostics h2")).isEmpty();

    assertThat(BROWSER.text("#command pre")).contains("backtest", "--rebalance 20");
    assertNamesStayText();
    assertFitsAPhone();
  }

  @Test
  void aSweepsReport() throws IOException {
    Path out =
        run(
            "sweep",
            "--training 100 --rebalance 10,20 --cost-bps 5 --walk-forward 60 --top 3"
                + " --strategy r-ewrls:lambda=0.8..0.99/35,rank=1..3,window=60"
                + " --strategy eg:eta=0.1|0.5",
            "sweep");
    BROWSER.open(out.resolve("report.html"));

    NamedCsvRecord verdict = read(out.resolve("selection.csv")).get(0);
    List<String> tiles = BROWSER.texts("#highlights strong");
    assertThat(shown(tiles.get(2)))
        .isCloseTo(Math.min(99.9, 100 * number(verdict, "p_naive")), within(0.05));
    assertThat(shown(tiles.get(3))).isCloseTo(100 * number(verdict, "pbo"), within(0.05));
    assertThat(BROWSER.text("#point-command pre")).contains(verdict.getField("best"));
    assertThat(BROWSER.ofSeries("#splits", "series[0].data.length")).isEqualTo(12_870);

    BROWSER.click("[name=family] option", "eg");
    assertThat(BROWSER.ofSeries("#surface", "series[0].data.length")).isEqualTo(2 * 2);
    BROWSER.click("[name=family] option", "r-ewrls:window=60");
    assertThat(BROWSER.ofSeries("#surface", "series[0].data.length")).isEqualTo(35 * 3);
    BROWSER.click("[name=rebalance] option", "20");
    BROWSER.find("#surface").click();
    assertThat(BROWSER.text("#point-command pre")).endsWith("rank=2,window=60 --rebalance 20");
    BROWSER.click("[name=up] option", "rebalance");
    assertThat(BROWSER.ofSeries("#surface", "series[0].data.length")).isEqualTo(35 * 2);
    assertThat(BROWSER.text("#surface-hint")).startsWith("At rank 2.");
    assertTheSelectedPointCanBeRun();

    BROWSER.click("#ranking button", "Next");
    BROWSER.click("#ranking td:first-child", "12");
    assertThat(BROWSER.text("#point-rank")).endsWith("place 12 of 214");

    assertShowsTheWalkForward(out, "10");
    assertShowsTheWalkForward(out, "20");
    assertNamesStayText();
    assertFitsAPhone();
  }

  private void assertTheSelectedPointCanBeRun() throws IOException {
    String command = BROWSER.text("#point-command pre");
    String flags = command.substring(command.indexOf("--"));
    NamedCsvRecord again = read(run("backtest", flags, "point").resolve("metrics.csv")).get(0);
    List<String> figures = BROWSER.texts("#point-figures dd");
    assertThat(shown(figures.get(0))).isCloseTo(number(again, "sharpe"), within(0.005));
    assertThat(shown(figures.get(1))).isCloseTo(100 * number(again, "cagr"), within(0.05));

    String yaml = BROWSER.text("#point-live pre");
    Path file = Files.writeString(folder.resolve("live.yaml"), yaml);
    assertThatNoException().isThrownBy(() -> LiveConfig.load(file.toString()));
    Map<?, ?> live = (Map<?, ?>) new Load(LoadSettings.builder().build()).loadFromString(yaml);
    assertThat(((List<?>) live.get("portfolios")).get(0))
        .asInstanceOf(MAP)
        .containsEntry("instruments", NAMES)
        .containsEntry("strategy", again.getField("strategy"))
        .containsEntry("rebalance", 20)
        .containsEntry("cost-bps", 5);
  }

  private void assertShowsTheWalkForward(Path out, String rebalance) throws IOException {
    BROWSER.click("[name=walk] option", "rebalance " + rebalance);
    List<String> strategies = List.of("naive", "walk-forward");
    List<NamedCsvRecord> rows =
        read(out.resolve("metrics.csv")).stream()
            .filter(row -> row.getField("rebalance").equals(rebalance))
            .filter(row -> strategies.contains(row.getField("strategy")))
            .toList();
    assertThat(rows).hasSize(2);
    for (NamedCsvRecord row : rows) {
      int line = 1 + strategies.indexOf(row.getField("strategy"));
      assertThat(
              BROWSER.ofSeries(
                  "#walk-forward-wealth", "Math.exp(series[" + line + "].data.at(-1)[1])"))
          .isCloseTo(number(row, "final_wealth"), within(1e-6));
    }
    BROWSER.click("[name=trait] option", "lambda");
    String tip = BROWSER.hover("#picks");
    assertThat(read(out.resolve("walk-forward.csv")))
        .filteredOn(row -> row.getField("rebalance").equals(rebalance))
        .filteredOn(row -> tip.startsWith(row.getField("time")))
        .singleElement()
        .satisfies(
            row ->
                assertThat(tip)
                    .endsWith(
                        BROWSER.run("return shortSpec(arguments[0])", row.getField("picked"))
                            + " (rebalance "
                            + rebalance
                            + ")"));
  }

  @Test
  void aSweepOverCapitalDrawsCapacityAndABenchmarkHasItsLine() throws IOException {
    List<String> wide = Files.readAllLines(Path.of(prices));
    StringBuilder text = new StringBuilder("date,symbol,close,volume\n");
    for (String line : wide.subList(1, wide.size())) {
      String[] cells = line.split(",", -1);
      for (int j = 1; j < cells.length; j++) {
        text.append("%s,S%d,%s,10000\n".formatted(cells[0], j, cells[j]));
      }
    }
    Files.writeString(Path.of(prices), text);
    Path out =
        run(
            "sweep",
            "--training 100 --rebalance 5 --strategy olmar --impact 1 --capital 1e3,1e4,1e5"
                + " --benchmark S1",
            "capacity");
    BROWSER.open(out.resolve("report.html"));
    List<NamedCsvRecord> metrics = read(out.resolve("metrics.csv"));
    for (int i = 0; i < 3; i++) {
      assertThat(BROWSER.ofSeries("#capacity-chart", "series[0].data[" + i + "][0]"))
          .isEqualTo(number(metrics.get(i), "capital"));
      assertThat(BROWSER.ofSeries("#capacity-chart", "series[0].data[" + i + "][1]"))
          .isCloseTo(number(metrics.get(i), "sharpe"), within(1e-6));
    }
    assertThat(BROWSER.texts("#figures td:first-child")).contains("S1benchmark");
    assertThat(BROWSER.texts("#figures th")).anyMatch(title -> title.startsWith("Tracking error"));
    double growth =
        Double.parseDouble(wide.get(500).split(",", -1)[1])
            / Double.parseDouble(wide.get(101).split(",", -1)[1]);
    assertThat(BROWSER.ofSeries("#wealth", "Math.exp(series[3].data.at(-1)[1])"))
        .isCloseTo(growth, within(1e-6));
  }

  private void assertAnatomyAgrees(Path out, List<NamedCsvRecord> metrics) throws IOException {
    String chosen = BROWSER.text(".of-chosen");
    NamedCsvRecord own =
        metrics.stream()
            .filter(row -> row.getField("strategy").equals(chosen))
            .findFirst()
            .orElseThrow();
    assertThat(shown(BROWSER.text("#worst td")))
        .isCloseTo(-100 * number(own, "max_drawdown"), within(0.05));
    assertThat(BROWSER.texts("#worst tbody tr")).hasSize(5);
    assertThat(
            BROWSER.texts("#parts td:nth-child(2)").stream().mapToDouble(ReportTest::shown).sum())
        .isCloseTo(100 * number(own, "annual_return"), within(0.03));
    assertThat(
            BROWSER.texts("#parts td:nth-child(3)").stream().mapToDouble(ReportTest::shown).sum())
        .isCloseTo(100, within(0.3));
    double january =
        read(out.resolve("returns.csv")).stream()
            .filter(
                row ->
                    row.getField("strategy").equals(chosen)
                        && row.getField("time").startsWith("2021-01"))
            .mapToDouble(row -> 1 + number(row, "return"))
            .reduce(1, (a, b) -> a * b);
    assertThat(shown(BROWSER.text("#months td:nth-child(2)")))
        .isCloseTo(100 * (january - 1), within(0.05));
  }

  private void assertNamesStayText() {
    assertThat(BROWSER.text("#subtitle")).startsWith("it's <b>.csv");
    assertThat(BROWSER.texts("#instruments > span")).containsExactlyInAnyOrderElementsOf(NAMES);
    assertThat(BROWSER.hover("#weights")).contains(NAMES);
    assertThat(BROWSER.texts("main script, header b, i:not(:empty)")).isEmpty();
  }

  private void assertFitsAPhone() {
    BROWSER.resize(360);
    assertThat(BROWSER.number("document.querySelector('#wealth canvas').clientWidth"))
        .isLessThan(360);
    assertThat(BROWSER.number("document.documentElement.scrollWidth")).isLessThanOrEqualTo(360);
  }

  private Path run(String command, String arguments, String name) {
    Path out = folder.resolve(name);
    List<String> words = new ArrayList<>(List.of(command, prices, "--out", out.toString()));
    words.addAll(List.of(arguments.split(" ", -1)));
    StringWriter said = new StringWriter();
    PrintWriter screen = new PrintWriter(said, true);
    assertThat(Main.run(words.toArray(String[]::new), screen, screen)).as(said::toString).isZero();
    return out;
  }

  private static List<NamedCsvRecord> read(Path file) throws IOException {
    try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(file)) {
      return reader.stream().toList();
    }
  }

  private static double number(NamedCsvRecord row, String column) {
    return Double.parseDouble(row.getField(column));
  }

  private static double shown(String text) {
    return Double.parseDouble(text.replace('−', '-').replace("%", ""));
  }
}
