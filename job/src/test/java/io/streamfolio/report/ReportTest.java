package io.streamfolio.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.streamfolio.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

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
