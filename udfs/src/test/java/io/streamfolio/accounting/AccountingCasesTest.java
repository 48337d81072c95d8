package io.streamfolio.accounting;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.streamfolio.Simulation;
import io.streamfolio.allocators.Scripted;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Situations small enough to work out on paper. */
class AccountingCasesTest {
  private static final double ROUNDING = 1e-14;
  private static final double[][] ONE_DOUBLES = {{1, 1}, {2, 1}, {2, 1}};

  private static Simulation single(String options, double... values) {
    return Simulation.of(
        "naive",
        options,
        Arrays.stream(values).mapToObj(value -> new double[] {value}).toArray(double[][]::new));
  }

  private static Simulation holding(double[] weights, String options, double[]... returns) {
    return Simulation.of(Scripted.spec(weights), Simulation.terms(options), returns);
  }

  @Test
  void everyKindOfValueGivesTheSameWealth() {
    assertEquals(0.99, single("values=prices", 100, 110, 99).wealth(), ROUNDING);
    assertEquals(0.99, single("values=returns", 0.1, -0.1).wealth(), ROUNDING);
    assertEquals(0.99, single("values=percent", 10, -10).wealth(), ROUNDING);
    assertEquals(0.99, single("values=relatives", 1.1, 0.9).wealth(), ROUNDING);
    assertEquals(
        0.99, single("values=log-returns", Math.log(1.1), Math.log(0.9)).wealth(), ROUNDING);
  }

  @Test
  void drawdownCountsTheFirstLossAndTheDeepest() {
    assertEquals(0.1, single("values=prices", 100, 90, 94.5).get(Figure.MAX_DRAWDOWN), ROUNDING);
    assertEquals(
        0.1, single("values=prices", 50, 55, 52, 60, 54, 58).get(Figure.MAX_DRAWDOWN), ROUNDING);
  }

  @Test
  void aGapLosesNothing() {
    Simulation alone = single("values=prices", 100, 101, NaN, 120);
    double[][] prices = {{100, 1}, {101, 1}, {NaN, 1}, {120, 1}};
    for (Simulation run :
        new Simulation[] {alone, holding(new double[] {1, 0}, "values=prices", prices)}) {
      assertEquals(1.2, run.wealth(), ROUNDING);
      assertEquals(0, run.get(Figure.MAX_DRAWDOWN));
    }
  }

  @Test
  void turnoverIsMeasuredFromTheDriftedHoldings() {
    Simulation run = Simulation.of("naive", "values=prices", ONE_DOUBLES);
    assertEquals(1 / 3.0, run.get(Figure.TURNOVER), ROUNDING);
    assertArrayEquals(new double[] {-1 / 6.0, 1 / 6.0}, run.decisions().get(1).trades(), ROUNDING);
  }

  @Test
  void theFirstPurchaseIsPaidFor() {
    assertEquals(
        1.48005,
        Simulation.of("naive", "values=prices cost-bps=100", ONE_DOUBLES).wealth(),
        ROUNDING);
  }

  @Test
  void flatPricesHaveNoRatios() {
    Simulation run = single("values=prices", 5, 5, 5, 5);
    assertEquals(1, run.wealth());
    assertEquals(0, run.get(Figure.ANNUAL_VOLATILITY));
    assertThat(new Figure[] {Figure.SHARPE, Figure.SORTINO, Figure.CALMAR, Figure.SKEWNESS})
        .allMatch(figure -> Double.isNaN(run.get(figure)));
  }

  @Test
  void cashEarnsItsRateAndHasNoRatios() {
    for (int percent = 1; percent <= 9; percent++) {
      Simulation run = holding(new double[1], "cash-rate=0.0" + percent, new double[20][1]);
      assertEquals(percent / 100.0, run.get(Figure.ANNUAL_RETURN), 1e-12);
      assertThat(run.get(Figure.SHARPE)).isNaN();
      assertThat(run.get(Figure.SORTINO)).isNaN();
    }
  }

  @Test
  void ruinStopsTheScoringUnlessWeightsAreConstant() {
    double[][] returns = {{-0.5, 0.5}, {0.1, 0}, {0.1, 0}};
    Simulation ruined = holding(new double[] {2, -1}, "", returns);
    assertEquals(Status.RUINED, ruined.metrics().status());
    assertThat(ruined.returns()).containsExactly(-1.0);
    assertEquals(0, ruined.wealth());
    assertEquals(1, ruined.get(Figure.MAX_DRAWDOWN));
    assertEquals(1, ruined.get(Figure.PERIODS));
    assertArrayEquals(new double[2], ruined.decisions().get(1).trades());

    Simulation constant = holding(new double[] {2, -1}, "accounting=constant", returns);
    assertThat(constant.returns()).hasSize(3).startsWith(-1.5);
    assertEquals(0, constant.wealth());
  }

  @Test
  void costsAloneCanRuin() {
    Simulation run = holding(new double[] {2, -1}, "cost-bps=5000", new double[3][2]);
    assertEquals(Status.RUINED, run.metrics().status());
    assertThat(run.returns()).containsExactly(-1.0);
  }

  @Test
  void aTargetThatIsNotFiniteFailsAndIsNeverPublished() {
    for (String options : new String[] {"", "long-only=true target-volatility=0.1 delay=1"}) {
      Simulation run = holding(new double[] {NaN, 1}, options, new double[3][2]);
      assertEquals(Status.FAILED, run.metrics().status());
      assertThat(run.decisions()).isEmpty();
      assertThat(run.wealth()).isNaN();
    }
  }

  @Test
  void aDelayedPortfolioWaitsInCash() {
    assertEquals(
        1.01 * 1.01 * 1.3,
        single("delay=2 cash-rate=0.12 periods-per-year=12", 0.1, 0.2, 0.3).wealth(),
        ROUNDING);
  }

  @Test
  void shortsPayTheirFeeAndTheirProceedsEarnInterest() {
    String options = "borrow-bps=600 cash-rate=0.12 periods-per-year=12";
    Simulation run = holding(new double[] {0.6, -0.4}, options, new double[1][2]);
    assertEquals(1 + 0.8 * 0.01 - 0.4 * 0.005, run.wealth(), ROUNDING);
  }

  @Test
  void theBandYieldsToTheLimits() {
    Simulation inside = Simulation.of("naive", "values=prices band=2", ONE_DOUBLES);
    assertArrayEquals(new double[] {0.5, 0.5}, inside.decisions().get(0).trades());
    assertArrayEquals(new double[2], inside.decisions().get(1).trades());
    assertEquals(0, inside.get(Figure.TURNOVER));
    Simulation over = Simulation.of("naive", "values=prices band=2 max-weight=0.6", ONE_DOUBLES);
    assertEquals(1 / 3.0, over.get(Figure.TURNOVER), ROUNDING);
  }

  @Test
  void theBandDoesNotHoldOnToALeaver() {
    double[][] prices = {{1, 1}, {1, NaN}, {1, NaN}, {1, NaN}};
    Simulation run = Simulation.of("naive", "values=prices band=2 stale-after=2", prices);
    assertArrayEquals(new double[2], run.decisions().get(1).trades());
    assertArrayEquals(new double[] {0.5, -0.5}, run.decisions().get(2).trades());
  }

  @Test
  void aDelayedOrderDoesNotBuyWhatHasLeftMeanwhile() {
    double[][] prices = {{1, 1}, {1, NaN}, {1, NaN}, {1, NaN}, {1, 3}};
    Simulation run = Simulation.of("naive", "values=prices delay=3 stale-after=2", prices);
    assertEquals(1, run.wealth());
  }

  @Test
  void hindsightDoesNotCountOnWhatADelayedOrderCannotBuy() {
    double[][] prices = {{1, 1}, {1, NaN}, {1, NaN}, {1, NaN}, {1.1, 3}};
    Simulation run = Simulation.of("best-stock", "values=prices delay=3 stale-after=2", prices);
    assertEquals(1.1, run.wealth(), ROUNDING);
  }
}
