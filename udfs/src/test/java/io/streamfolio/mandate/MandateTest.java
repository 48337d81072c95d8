package io.streamfolio.mandate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.Strategies;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Listing;
import io.streamfolio.trading.Particulars;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits that depend on groups and on what is held, for every allocator. */
class MandateTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** Random limits around weights that keep them all, which are also the book to start from. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Drawn(
      Terms terms,
      double[] lower,
      double[] upper,
      int[] sectors,
      double[][] ranges,
      double turnover) {
    static Drawn of(Random random, int d, String options) {
      double[] book = random.doubles(d, 0.2, 1).toArray();
      Simplex.normalise(book);
      boolean shorts = random.nextBoolean();
      double[] lower =
          Arrays.stream(book)
              .map(w -> shorts ? -0.2 * random.nextDouble() : 0.5 * w * random.nextDouble())
              .toArray();
      double[] upper = Arrays.stream(book).map(w -> w + 0.05 + 0.3 * random.nextDouble()).toArray();
      int[] sectors = IntStream.range(0, d).map(j -> j < 3 ? j : random.nextInt(3)).toArray();
      double[][] ranges = new double[3][];
      List<GroupLimit> limits = new ArrayList<>();
      for (int g = 0; g < 3; g++) {
        double sum = sum(book, sectors, g);
        ranges[g] = new double[] {sum - 0.1 * random.nextDouble(), sum + 0.1 * random.nextDouble()};
        limits.add(new GroupLimit("sector:" + g, ranges[g][0], ranges[g][1]));
      }
      List<Listing> listings =
          IntStream.range(0, d)
              .mapToObj(
                  j ->
                      new Listing(
                          "S" + j,
                          lower[j],
                          upper[j],
                          random.nextInt(20),
                          1,
                          List.of("sector:" + sectors[j])))
              .toList();
      double turnover = random.nextBoolean() ? 10 : 0.25 + 0.3 * random.nextDouble();
      Terms terms =
          Simulation.terms(options + " max-turnover=" + turnover)
              .with(
                  new Particulars(
                      listings,
                      limits,
                      new Book(Arrays.stream(book).boxed().toList(), false, Double.NaN),
                      "",
                      false));
      return new Drawn(terms, lower, upper, sectors, ranges, turnover);
    }

    static double sum(double[] weights, int[] sectors, int group) {
      return IntStream.range(0, weights.length)
          .filter(j -> sectors[j] == group)
          .mapToDouble(j -> weights[j])
          .sum();
    }

    double excess(Event.Decided decision) {
      double[] w = decision.weights();
      double worst = Arrays.stream(decision.trades()).map(Math::abs).sum() - turnover;
      for (int j = 0; j < w.length; j++) {
        worst = Math.max(worst, Math.max(lower[j] - w[j], w[j] - upper[j]));
      }
      for (int g = 0; g < 3; g++) {
        worst =
            Math.max(
                worst,
                Math.max(ranges[g][0] - sum(w, sectors, g), sum(w, sectors, g) - ranges[g][1]));
      }
      return worst;
    }
  }

  @Test
  void noTargetOfAnyAllocatorBreaksAFeasibleLimit() {
    List<String> strategies = Strategies.all();
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      String strategy = strategies.get(seed % strategies.size());
      int d = 3 + random.nextInt(10);
      Drawn drawn =
          Drawn.of(
              random,
              d,
              "training=20 rebalance=3" + (seed % 7 == 0 ? " target-volatility=0.15" : ""));
      Simulation run =
          Simulation.of(Spec.parse(strategy), drawn.terms, RandomReturns.of(seed, 32, d));
      assertThat(run.decisions())
          .as("%s, seed %d", strategy, seed)
          .hasSize(5)
          .allMatch(each -> drawn.excess(each) < 1e-9);
      assertThat(run.metrics().get(Metrics.Extra.BREACHES)).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "var:lookback=30,shrink=0.01",
        "var:inertia=0.5",
        "var:gross=1.1,shrink=0.001,lookback=40",
        "o-var",
        "o-var:lambda=0.95,gross=1,inertia=0.3",
        "ledoit-wolf:window=30"
      })
  void aLimitThatNeverBindsChangesNoOptimum(String strategy) {
    for (int d : new int[] {6, 70}) {
      double[][] returns = RandomReturns.of(d, 90, d);
      double[][] free = Simulation.of(strategy, "training=40 rebalance=10", returns).weights();
      double[][] solved =
          Simulation.of(strategy, "training=40 rebalance=10 max-turnover=1000", returns).weights();
      for (int m = 0; m < free.length; m++) {
        assertArrayEquals(free[m], solved[m], 1e-8);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "var:lookback=40,shrink=0.001",
        "ledoit-wolf:window=40",
        "o-var:lambda=0.97,adapt=false,grid=1",
        "mean-variance:window=40,mean=false"
      })
  void anOptimiserDoesBetterThanMovingItsFreeWeights(String strategy) {
    double[][] returns = RandomReturns.of(4, 40, 8);
    Terms terms = Drawn.of(new Random(2), 8, "training=40").terms;
    double[] solved = Simulation.of(Spec.parse(strategy), terms, returns).lastWeights();
    double[] moved = Simulation.of(strategy, "training=40", returns).lastWeights();
    Row row = Simulation.rows(terms, returns).get(40);
    Ledger ledger = new Ledger(8, List.of(terms));
    ledger.open(row);
    moved = ledger.permit(0, moved, null, new Compliance(8, List.of(terms)), row);
    assertThat(variance(solved, returns)).isLessThan(variance(moved, returns));
  }

  private static double variance(double[] weights, double[][] returns) {
    return StatUtils.variance(
        Arrays.stream(returns).mapToDouble(row -> Simplex.dot(weights, row)).toArray());
  }

  @Test
  void fewHoldingsAndSmallTradesHoldForEveryAllocator() {
    double[][] returns = RandomReturns.of(3, 60, 9);
    for (String strategy : Strategies.all()) {
      Simulation run =
          Simulation.of(
              strategy,
              "training=20 rebalance=4 long-only=true max-weight=0.45 max-holdings=4"
                  + " min-trade=0.02",
              returns);
      assertThat(run.metrics().get(Metrics.Extra.BREACHES)).as(strategy).isZero();
      for (Event.Decided decision : run.decisions()) {
        double[] w = decision.weights();
        assertThat(Arrays.stream(w).filter(weight -> weight != 0).count())
            .as(strategy)
            .isLessThanOrEqualTo(4);
        assertThat(IntStream.range(0, 9))
            .as(strategy)
            .allMatch(
                j ->
                    w[j] == 0
                        || decision.trades()[j] == 0
                        || Math.abs(decision.trades()[j]) > 0.02 - 1e-9);
      }
    }
  }

  @Test
  void aFirstPurchaseIsFreeOfTheTurnoverCap() {
    Simulation run =
        Simulation.of("naive", "max-turnover=0.01", new double[] {0.5, 0}, new double[] {0, 0});
    assertArrayEquals(new double[] {0.5, 0.5}, run.weights()[0], 1e-15);
    assertArrayEquals(new double[] {0.595, 0.405}, run.weights()[1], 1e-12);
  }

  @Test
  void aLimitThatDriftPutsOutOfReachIsNamedAndCounted() {
    Simulation run =
        Simulation.of(
            "naive",
            "max-turnover=0.02 max-weight=0.55",
            new double[] {0.5, 0},
            new double[] {0, 0});
    assertThat(run.decisions().get(1).diagnostics()).containsOnlyKeys("breach:max-weight:0");
    assertThat(run.weights()[1][0]).isLessThan(0.59 + 1e-9);
    assertThat(run.metrics().get(Metrics.Extra.BREACHES)).isPositive();
  }

  @Test
  void contradictionsNameOnlyThoseAtOdds() {
    List<Listing> listings =
        IntStream.range(0, 4)
            .mapToObj(
                j -> new Listing("S" + j, -NONE, NONE, Double.NaN, 1, List.of("sector:" + j / 2)))
            .toList();
    Terms terms =
        Simulation.terms("max-weight=0.3 max-gross=3 group-limit=sector:0=0.7..;sector:1=-1..1")
            .with(new Particulars(listings, List.of(), Book.NONE, "", false));
    assertThatThrownBy(() -> terms.check(4))
        .hasMessageContaining("--max-weight 0.3 together with the group limit sector:0=0.7..")
        .hasMessageNotContainingAny("max-gross", "sector:1");
  }

  @Test
  void meanVarianceSolvesItsProblemOutsideAPortfolioToo() {
    double[][] returns = RandomReturns.of(5, 50, 4);
    Allocator alone = Spec.parse("mean-variance:window=50").create(Setting.of(4, 50, 1));
    Arrays.stream(returns).forEach(alone::observe);
    double[] weights = new double[4];
    alone.target(weights);
    assertArrayEquals(
        Simulation.of("mean-variance:window=50", "training=50", returns).lastWeights(),
        weights,
        1e-10);
  }
}
