package io.streamfolio.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.selection.Verdict.Finding;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  private static final double YEAR = 252;
  private static final int SEEDS = 200;

  @ParameterizedTest(name = "{0} trials of {1} rows")
  @CsvSource({"2, 64", "7, 83", "12, 16", "530, 35"})
  void equalsADirectComputation(int trials, int rows) {
    double[][] returns = noise(trials, trials, rows, 0.5);
    // Skewed and heavy-tailed, so that the higher moments matter.
    for (double[] series : returns) {
      Arrays.setAll(series, n -> series[n] + 20 * series[n] * series[n] - 0.002);
    }
    assertEqualsDirect(returns);
  }

  @Test
  void copiesShareTheirRankAndTheFirstOfEqualsWins() {
    double[][] returns = noise(1, 300, 32, 0);
    for (int trial = 4; trial < returns.length; trial++) {
      returns[trial] = returns[trial % 4].clone();
      // These tie with their originals on every half without the last block, and only there.
      returns[trial][31] += trial % 3 == 0 ? 1e-4 * trial : 0;
    }
    assertEqualsDirect(returns);
  }

  @Test
  void standingStillOnAHalfScoresZero() {
    double[][] returns = noise(2, 5, 64, 0);
    Arrays.fill(returns[0], 8, 64, 0);
    Arrays.fill(returns[1], 12, 64, 0);
    assertEqualsDirect(returns);
  }

  @Test
  void findsWinnersThatAllLose() {
    double[][] returns = noise(3, 6, 48, 0);
    for (double[] series : returns) {
      Arrays.setAll(series, n -> series[n] - 0.02);
    }
    assertEqualsDirect(returns);
  }

  @ParameterizedTest(name = "{0} trials with correlation {1}")
  @CsvSource({"3, 0", "30, 0", "30, 0.9"})
  void noiseIsOverfittedHalfTheTimeAndRarelyPasses(int trials, double correlation) {
    List<Verdict> verdicts =
        IntStream.range(0, SEEDS)
            .mapToObj(seed -> brief(judge(noise(seed, trials, 320, correlation))))
            .toList();
    assertThat(mean(verdicts, Verdict::pbo)).isCloseTo(0.5, within(0.05));
    // A test at 5% passes in under 8% of 200 seeds, but for two standard errors of bad luck.
    assertThat(mean(verdicts, v -> v.deflatedSharpe() > 0.95 ? 1 : 0)).isLessThan(0.08);
  }

  @Test
  void detectsAPlantedEdge() {
    for (int seed = 0; seed < 20; seed++) {
      double[][] returns = noise(seed, 100, 2000, 0);
      double[] planted = returns[seed];
      Arrays.setAll(planted, n -> planted[n] + 0.002);
      Verdict verdict = judge(returns);
      assertThat(verdict.pbo()).isLessThan(0.05);
      assertThat(verdict.deflatedSharpe()).isGreaterThan(0.95);
      assertThat(verdict.finding()).isEqualTo(Finding.BEATS_CASH);
    }
  }

  @Test
  void theUnitOfReturnsDoesNotMatter() {
    double[][] returns = noise(4, 9, 64, 0);
    Verdict usual = judge(returns);
    for (double[] series : returns) {
      Arrays.setAll(series, n -> series[n] * 1e-5);
    }
    assertThat(judge(returns).pbo()).isEqualTo(usual.pbo());
    assertThat(judge(returns).deflatedSharpe()).isCloseTo(usual.deflatedSharpe(), within(1e-6));
  }

  @Test
  void leavesOutTrialsWithoutASharpeRatio() {
    double[][] returns = noise(5, 4, 64, 0);
    Trials trials = trialsOf(returns, 8);
    double[] steady = new double[64];
    set(trials, 4, steady);
    Arrays.fill(steady, 0.001);
    set(trials, 5, steady);
    steady[9] = Double.NaN;
    set(trials, 6, steady);
    int best = Direct.best(returns);

    Verdict verdict = Verdict.of(trials, new Trials(1, 64), best, metricsOf(returns[best]), YEAR);

    assertThat(verdict.trials()).isEqualTo(4);
    assertThat(verdict.leftOut()).isEqualTo(4);
    assertThat(verdict.splits()).isEqualTo(judge(returns).splits());
    assertThat(verdict.deflatedSharpe()).isEqualTo(judge(returns).deflatedSharpe());
  }

  @Test
  void oneTrialOrItsCopiesAreNotDeflatedAndCannotOverfit() {
    double[] series = noise(6, 1, 100, 0)[0];
    double probabilistic = Direct.probabilityAbove(series, 0);
    for (double[][] returns : new double[][][] {{series}, {series, series, series}}) {
      Verdict verdict = judge(returns);
      assertThat(verdict.deflatedSharpe()).isCloseTo(probabilistic, within(1e-9));
      assertThat(verdict.pbo()).isNaN();
      assertThat(verdict.sentence()).contains("overfitting undefined").doesNotContain("NaN");
    }
  }

  @Test
  void underSixteenRowsOnlyTheSharpeRatioIsDeflated() {
    double[][] returns = noise(7, 5, 15, 0);
    assertThat(judge(returns).pbo()).isNaN();
    assertThat(judge(returns).deflatedSharpe())
        .isCloseTo(Direct.deflatedSharpe(returns), within(1e-9));
  }

  @Test
  void flatTrialsHaveNoWinner() {
    for (int rows : new int[] {0, 1, 40}) {
      Verdict verdict =
          Verdict.of(
              trialsOf(new double[3][rows], 3),
              new Trials(1, rows),
              0,
              metricsOf(new double[rows]),
              YEAR);
      assertThat(verdict.trials()).isZero();
      assertThat(verdict.pbo()).isNaN();
      assertThat(verdict.sentence()).startsWith("There is no winner");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0.05, 0.05, BEATS_BOTH",
    "0.01, NaN, BEATS_CASH",
    "0.01, 0.051, BEATS_CASH",
    "0.051, 0.01, BEATS_NAIVE",
    "0.5, 0.5, LUCK",
    "NaN, NaN, UNKNOWN"
  })
  void theFindingRestsOnBothChances(double pCash, double pNaive, Finding finding) {
    assertThat(new Verdict(9, 0.5, 0.5, 0, 1, 0.5, List.of(), pCash, pNaive).finding())
        .isEqualTo(finding);
  }

  private static void assertEqualsDirect(double[][] returns) {
    Verdict verdict = judge(returns);
    List<Split> direct = Direct.splits(returns, YEAR);
    assertThat(verdict.splits()).hasSize(12_870);
    assertThat(verdict.deflatedSharpe()).isCloseTo(Direct.deflatedSharpe(returns), within(1e-9));
    assertThat(verdict.pbo()).isCloseTo(Direct.pbo(direct), within(1e-12));
    for (ToDoubleFunction<Split> figure :
        List.<ToDoubleFunction<Split>>of(
            Split::inSample, Split::outOfSample, Split::relativeRank)) {
      assertThat(verdict.splits().stream().mapToDouble(figure).sorted().toArray())
          .containsExactly(direct.stream().mapToDouble(figure).sorted().toArray(), within(1e-9));
    }
  }

  private static Verdict brief(Verdict v) {
    return new Verdict(
        v.trials(),
        v.deflatedSharpe(),
        v.pbo(),
        0,
        v.sharpe(),
        v.luck(),
        List.of(),
        v.pCash(),
        v.pNaive());
  }

  private static double mean(List<Verdict> verdicts, ToDoubleFunction<Verdict> figure) {
    return verdicts.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static double[][] noise(int seed, int trials, int rows, double correlation) {
    Random random = new Random(0x9E3779B97F4A7C15L * (seed + 1));
    double[][] returns = new double[trials][rows];
    for (int n = 0; n < rows; n++) {
      double common = Math.sqrt(correlation) * random.nextGaussian();
      for (double[] series : returns) {
        series[n] = 0.01 * (common + Math.sqrt(1 - correlation) * random.nextGaussian());
      }
    }
    return returns;
  }

  private static Verdict judge(double[][] returns) {
    int best = Direct.best(returns);
    Trials noRival = new Trials(1, returns[0].length);
    return Verdict.of(
        trialsOf(returns, returns.length), noRival, best, metricsOf(returns[best]), YEAR);
  }

  private static Trials trialsOf(double[][] returns, int count) {
    Trials trials = new Trials(count, returns[0].length);
    for (int trial = 0; trial < returns.length; trial++) {
      set(trials, trial, returns[trial]);
    }
    return trials;
  }

  private static void set(Trials trials, int trial, double[] series) {
    double[] sums = new double[Trials.BLOCKS];
    double[] squares = new double[Trials.BLOCKS];
    int n = 0;
    for (int block = 0; block < Trials.BLOCKS; block++) {
      for (; n < Trials.blockEnd(block, series.length); n++) {
        sums[block] += series[n];
        squares[block] += series[n] * series[n];
      }
    }
    trials.set(trial, sums, squares);
  }

  private static Metrics metricsOf(double[] series) {
    Ledger ledger = new Ledger(1, List.of(Terms.DEFAULT));
    int[] members = {0};
    ledger.order(0, new double[] {1}, new Row(0, 0, new double[1], members, true, null));
    for (int n = 0; n < series.length; n++) {
      ledger.score(new Row(n + 1, n + 1, new double[] {series[n]}, members, true, null));
    }
    return ledger.metrics(0);
  }
}
