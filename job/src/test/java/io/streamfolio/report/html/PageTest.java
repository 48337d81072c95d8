package io.streamfolio.report.html;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.report.RunInfo;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The page at sizes and in states that would take a real run long to reach. */
class PageTest {
  private static final long FIVE_MEGABYTES = 5_000_000;

  @RegisterExtension static final Browser BROWSER = new Browser();

  @TempDir Path folder;

  @Test
  void thinnedChartsAgreeWithTheWholeRecord() throws IOException {
    double[] returns = new Random(1).doubles(5001, -0.02, 0.021).toArray();
    Portfolio portfolio = Made.portfolio(1, j -> 1, "0.03");
    RunInfo run = Made.run(1);
    BROWSER.open(
        backtest(
            run,
            Made.track("naive", run, "0.03", portfolio, 5000, n -> new double[] {returns[n]})));

    assertThat(BROWSER.ofSeries("#wealth", "series[0].data.length")).isEqualTo(1 + 5000 / 8);
    assertThat(BROWSER.ofSeries("#wealth", "Math.exp(series[0].data.at(-1)[1])"))
        .isCloseTo(portfolio.metrics().get(Figure.FINAL_WEALTH), withinPercentage(1e-4));
    assertThat(BROWSER.ofSeries("#drawdown", "-Math.min(...series[0].data.map(p => p[1]))"))
        .isCloseTo(portfolio.metrics().get(Figure.MAX_DRAWDOWN), within(1e-6));
    assertThat(BROWSER.text("#rolling-hint")).contains("360 rows");
    double[] last = Arrays.copyOfRange(returns, 5001 - 360, 5001);
    assertThat(BROWSER.ofSeries("#rolling", "series[0].data.at(-1)[1]"))
        .isCloseTo(
            (365 * StatUtils.mean(last) - 0.03) / Math.sqrt(365 * StatUtils.variance(last)),
            within(1e-6));
    double in1971 = Arrays.stream(returns, 365, 730).reduce(1, (w, v) -> w * (1 + v)) - 1;
    assertThat(BROWSER.ofSeries("#years", "series[0].data[1]")).isCloseTo(in1971, within(1e-6));
  }

  @Test
  void showsWarningsRuinAndFailure() throws IOException {
    RunInfo run = Made.run(2);
    BROWSER.open(
        backtest(
            run,
            Made.track("var", run, Made.portfolio(2, j -> 2 - 3 * j, "0"), 9, PageTest::crash),
            Made.track("eg", run, Made.portfolio(2, j -> Double.NaN, "0"), 9, PageTest::crash),
            Made.track("naive", run, Made.portfolio(2, j -> 0.5, "0"), 9, PageTest::crash)));

    assertThat(BROWSER.find("#warnings li").getText()).isEqualTo(Made.WARNING);
    assertThat(BROWSER.texts("#figures .badge")).containsExactly("ruined", "failed");
    assertThat(BROWSER.text("#highlights")).contains("naive").doesNotContain("var");
    for (String direction : List.of("descending", "ascending")) {
      BROWSER.click("#figures th", "Sharpe");
      assertThat(BROWSER.text("#figures [aria-sort=" + direction + "]")).isEqualTo("Sharpe");
      assertThat(BROWSER.text("#figures tbody tr:last-child")).startsWith("egfailed–");
    }
    BROWSER.click("[name=holder] option", "var");
    assertThat(BROWSER.text("#latest-title")).isEqualTo("Last decision, 1970-01-05");
    BROWSER.click("[name=holder] option", "eg");
    assertThat(BROWSER.text("#weights")).isEqualTo("It took no decision.");
    assertThat(BROWSER.text("main")).doesNotContain("NaN", "undefined", "Infinity");
  }

  private static double[] crash(int row) {
    return row == 5 ? new double[] {-0.5, 0.5} : new double[] {0.01 * row, 0};
  }

  @Test
  void aWideUniverseThatTradesOnEveryRowStaysSmall() throws IOException {
    RunInfo run = Made.run(431);
    Random random = new Random(2);
    Portfolio portfolio = Made.portfolio(431, j -> random.nextGaussian() / 100, "0");
    Track track =
        Made.track("var", run, portfolio, 3000, n -> random.doubles(431, -0.01, 0.01).toArray());
    Path report = backtest(run, Collections.nCopies(20, track).toArray(Track[]::new));
    assertThat(Files.size(report)).isLessThan(FIVE_MEGABYTES);

    BROWSER.open(report);
    assertThat(BROWSER.texts("#latest > div")).hasSize(431);
    assertThat(BROWSER.texts("#instruments > span")).hasSize(15);
    BROWSER.find("[name=others]").click();
    assertThat(BROWSER.texts("#instruments > span")).hasSize(17).contains("416 others, short");
  }

  @Test
  void everyPointOfALargeSweepCanBeSelected() throws IOException {
    MadeSweep sweep = new MadeSweep(50, 1000);
    Path report = sweep(sweep);
    assertThat(Files.size(report)).isLessThan(FIVE_MEGABYTES);

    BROWSER.open(report);
    assertThat(BROWSER.texts("#strategies button")).hasSize(20);
    assertThat(BROWSER.text("#surface-hint")).contains("Neighbours are merged");
    assertThat(BROWSER.text("#ranking-hint"))
        .contains("20,000 of 150,000", "1,486 ruined", "failed");
    for (int point : new int[] {0, 1, 77_777, 149_999}) {
      BROWSER.run("SELECTION.select(arguments[0])", point);
      assertThat(BROWSER.text("#point-command pre"))
          .isEqualTo(
              "%s --strategy %s --rebalance %s",
              sweep.command(), sweep.strategy(point), sweep.value(point, "rebalance"));
    }
  }

  @Test
  void noticesAnErrorAndARequest() throws IOException {
    BROWSER.open(sweep(new MadeSweep(1, 1)));
    BROWSER.run("console.error('wrong')");
    assertThat(BROWSER.complaints()).singleElement().asString().contains("wrong");

    Path loose = Files.writeString(folder.resolve("loose.html"), "<script src=other.js></script>");
    Files.writeString(folder.resolve("other.js"), "");
    assertThat(BROWSER.load(loose)).singleElement().asString().endsWith("other.js");
  }

  private Path backtest(RunInfo run, Track... tracks) throws IOException {
    StringWriter page = new StringWriter();
    HtmlReport.backtest(run, List.of(tracks), page);
    return Files.writeString(folder.resolve("report.html"), page.toString());
  }

  private Path sweep(FinishedSweep sweep) throws IOException {
    RunInfo run = Made.run(1);
    Random random = new Random(3);
    List<Track> tracks = new ArrayList<>();
    for (int point : Arrays.stream(sweep.ranking()).limit(30).toArray()) {
      String label = sweep.strategy(point) + SweepTracks.variant(sweep, point);
      Portfolio portfolio = Made.portfolio(1, j -> 1, "0");
      tracks.add(
          Made.track(label, run, portfolio, 2000, n -> random.doubles(1, -0.01, 0.01).toArray()));
    }
    StringWriter page = new StringWriter();
    HtmlReport.sweep(run, sweep, tracks, page);
    return Files.writeString(folder.resolve("report.html"), page.toString());
  }
}
