package io.streamfolio.accounting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.allocators.Scripted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;

class TradingPropertiesTest {
  private static final int INSTRUMENTS = 4;

  /** Each option is left out as often as it takes any one of its values. */
  private static String someOptions(Random random) {
    StringBuilder options = new StringBuilder();
    for (String choices :
        List.of(
            "rebalance 2 7",
            "cost-bps 10 300",
            "long-only true",
            "max-weight 0.3 0.8",
            "max-gross 1 2.5",
            "target-volatility 0.05 0.6",
            "band 0.4 1.7",
            "delay 1 9",
            "cash-rate -0.01 0.08",
            "borrow-bps 250",
            "periods-per-year 12")) {
      String[] words = choices.split(" ", -1);
      int pick = random.nextInt(words.length);
      options.append(pick == 0 ? "" : " " + words[0] + "=" + words[pick]);
    }
    return options.toString();
  }

  /** Long and short; half of them fully invested, and the others with cash or debt. */
  private static double[][] someTargets(Random random) {
    double[][] targets = new double[10][];
    for (int m = 0; m < targets.length; m++) {
      targets[m] = random.doubles(INSTRUMENTS, -0.6, 1).toArray();
      targets[m][0] += m % 2 == 0 ? 1 - StatUtils.sum(targets[m]) : 0;
    }
    return targets;
  }

  @Property(seed = "1", tries = 1200)
  @StatisticsReport(onFailureOnly = true)
  void returnsAndFiguresMatchAnAccountKeptInMoney(
      @ForAll long seed, @ForAll boolean drift, @ForAll boolean violent) {
    Random random = new Random(seed);
    double[][] rows =
        RandomReturns.map(
            RandomReturns.of(seed, 60, INSTRUMENTS), x -> violent ? Math.expm1(25 * x) : x);
    Terms terms =
        Simulation.terms(
            "training=%d accounting=%s%s"
                .formatted(random.nextInt(20), drift ? "drift" : "constant", someOptions(random)));
    Simulation run = Simulation.of(Scripted.spec(someTargets(random)), terms, rows);
    DirectAccount direct = new DirectAccount(rows, run.weights(), terms);

    assertEquals(direct.ruined ? Status.RUINED : Status.OK, run.metrics().status());
    assertThat(run.returns()).hasSameSizeAs(direct.returns);
    for (int n = 0; n < direct.returns.size(); n++) {
      assertClose(direct.returns.get(n), run.returns().get(n), "row " + n);
    }
    assertThat(direct.figures()).containsOnlyKeys(Figure.values());
    direct
        .figures()
        .forEach((figure, value) -> assertClose(value, run.get(figure), figure.column()));
    Statistics.collect(direct.ruined);
    Statistics.coverage(ruins -> ruins.check(true).count(n -> n >= 20));
  }

  private static void assertClose(double expected, double actual, String message) {
    double scale = Math.abs(expected) > 1 ? Math.abs(expected) : 1;
    assertEquals(expected, actual, 1e-9 * scale, message);
  }

  @Property(seed = "2", tries = 200)
  void lanesSideBySideScoreAsEachDoesAlone(@ForAll long seed, @ForAll boolean drift) {
    Random random = new Random(seed);
    double[][] bars =
        RandomReturns.map(RandomReturns.of(seed, 50, INSTRUMENTS), x -> Math.expm1(25 * x));
    String accounting = drift ? "accounting=drift" : "accounting=constant";
    List<Terms> lanes =
        Stream.generate(() -> Simulation.terms(accounting + someOptions(random)))
            .limit(2 + random.nextInt(Ledger.LANES - 1))
            .toList();
    List<Simulation> alone = new ArrayList<>();
    lanes.forEach(
        terms -> alone.add(Simulation.of(Scripted.spec(someTargets(random)), terms, bars)));
    Ledger ledger = new Ledger(INSTRUMENTS, lanes);
    for (Row row : Simulation.rows(lanes.get(0), bars)) {
      if (row.number() > 0) {
        ledger.score(row);
      }
      for (int lane = 0; lane < lanes.size(); lane++) {
        if (lanes.get(lane).decidesOn(row.number())) {
          int decision = (int) row.number() / lanes.get(lane).rebalance();
          ledger.order(lane, alone.get(lane).decisions().get(decision).weights(), row);
        }
      }
    }
    for (int lane = 0; lane < lanes.size(); lane++) {
      assertEquals(alone.get(lane).metrics(), ledger.metrics(lane));
      double cash = lanes.get(lane).cashReturn();
      double[] excess = alone.get(lane).returns().stream().mapToDouble(v -> v - cash).toArray();
      assertClose(StatUtils.sum(excess), ledger.excessSum(lane), "sum");
      assertClose(StatUtils.sumSq(excess), ledger.excessSquares(lane), "squares");
    }
  }

  @Property(seed = "3", tries = 300)
  void limitsHoldOnEveryDecision(@ForAll long seed) {
    Random random = new Random(seed);
    Terms terms = Simulation.terms(someOptions(random));
    double[][] rows = RandomReturns.of(seed, 40, INSTRUMENTS);
    for (double[] weights :
        Simulation.of(Scripted.spec(someTargets(random)), terms, rows).weights()) {
      double[] sizes = Arrays.stream(weights).map(Math::abs).toArray();
      assertThat(StatUtils.max(sizes)).isLessThanOrEqualTo(terms.number(Option.MAX_WEIGHT));
      assertThat(StatUtils.sum(sizes)).isLessThanOrEqualTo(terms.number(Option.MAX_GROSS) + 1e-12);
      assertThat(StatUtils.min(weights) >= 0 || !terms.limits().longOnly()).isTrue();
    }
  }

  @Property(seed = "4", tries = 100)
  void targetsAreScaledToTheVolatilityOfTheLastSixtyRows(
      @ForAll long seed, @ForAll boolean leverage) {
    double[] target = {0.6, 0.3, -0.2, 0.3};
    double[][] rows = RandomReturns.of(seed, 90, INSTRUMENTS);
    double wanted = 0.05 + 0.6 * new Random(seed).nextDouble();
    Terms terms =
        Simulation.terms("target-volatility=" + wanted + (leverage ? " max-gross=2.8" : ""));
    double[][] weights = Simulation.of(Scripted.spec(target), terms, rows).weights();
    double[] earned = MatrixUtils.createRealMatrix(rows).operate(target);
    for (int n = 0; n < weights.length; n++) {
      double[] past = Arrays.copyOfRange(earned, Math.max(0, n - 60), n);
      double factor =
          n < 2
              ? 1
              : Math.min(wanted / Math.sqrt(252 * StatUtils.variance(past)), leverage ? 2 : 1);
      assertArrayEquals(Arrays.stream(target).map(w -> factor * w).toArray(), weights[n], 1e-12);
    }
  }

  @Test
  void aJoinerDoesNotLookCalmForTheDaysBeforeItListed() {
    double[][] twins = RandomReturns.columns(RandomReturns.of(5, 70, 1), 0, 0);
    String options = "target-volatility=0.2 max-gross=10 min-history=3 training=70";
    double[] expected = Simulation.of("naive", options, twins).lastWeights();
    RandomReturns.fill(twins, 1, 0, 62, Double.NaN);
    assertArrayEquals(expected, Simulation.of("naive", options, twins).lastWeights(), 1e-12);
  }
}
