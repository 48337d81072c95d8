package io.streamfolio.allocators;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Status;
import io.streamfolio.numerics.Simplex;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** What must hold for any allocator. A new one is covered as soon as it is registered. */
@PropertyDefaults(tries = 15, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class EveryAllocatorTest {
  private static final String SCHEDULE = "training=15 rebalance=4 ";

  /** Checks them all, and names each one that fails. */
  private static void forEach(List<String> strategies, ThrowingConsumer<String> check) {
    assertAll(strategies.stream().map(text -> () -> assertAll(text, () -> check.accept(text))));
  }

  /** Every decision is made, and is finite and normalised. */
  private static double[][] soundWeights(String strategy, String options, double[][] bars) {
    Simulation run = Simulation.of(strategy, SCHEDULE + options, bars);
    assertThat(run.metrics().status()).isNotEqualTo(Status.FAILED);
    assertThat(run.weights()).hasNumberOfRows((bars.length - 15) / 4 + 1);
    boolean gross = strategy.startsWith("r-ewrls") && !strategy.matches(".*=(published|budget).*");
    for (double[] weights : run.weights()) {
      double size = Arrays.stream(weights).map(Math::abs).sum();
      assertThat(size).isFinite();
      if (strategy.equals("auto")) {
        // One of its members is a long-short book, whose share is not all invested.
        assertThat(StatUtils.sum(weights)).isStrictlyBetween(-1.0, 1 + 1e-12 * size);
      } else {
        assertEquals(1, gross ? size : StatUtils.sum(weights), 1e-12 * size);
      }
    }
    return run.weights();
  }

  @Property(seed = "1")
  void noDecisionDependsOnALaterRow(
      @ForAll long seed, @ForAll @IntRange(min = 15, max = 55) int k) {
    double[][] returns = RandomReturns.of(seed, 60, 5);
    double[][] other = RandomReturns.of(~seed, 70, 5);
    System.arraycopy(returns, 0, other, 0, k);
    // A later gap, and so a later leaver, must not show either.
    RandomReturns.fill(other, 2, k, 70, NaN);
    int decided = (k - 15) / 4 + 1;
    for (String more : List.of("", "target-volatility=0.1 max-gross=2")) {
      String options = SCHEDULE + "stale-after=3 " + more;
      forEach(
          Strategies.online(),
          strategy ->
              assertArrayEquals(
                  Arrays.copyOf(Simulation.of(strategy, options, returns).weights(), decided),
                  Arrays.copyOf(Simulation.of(strategy, options, other).weights(), decided)));
    }
  }

  @Property(seed = "2")
  void permutingInstrumentsPermutesWeights(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 16) int d) {
    List<Integer> shuffled = new ArrayList<>(IntStream.range(0, d).boxed().toList());
    Collections.shuffle(shuffled, new Random(seed));
    int[] order = shuffled.stream().mapToInt(Integer::intValue).toArray();
    double[][] returns = RandomReturns.of(seed, 45, d);
    forEach(
        Strategies.all(),
        strategy ->
            assertClose(
                RandomReturns.columns(soundWeights(strategy, "", returns), order),
                soundWeights(strategy, "", RandomReturns.columns(returns, order))));
  }

  private static void assertClose(double[][] expected, double[][] actual) {
    for (int m = 0; m < expected.length; m++) {
      assertArrayEquals(expected[m], actual[m], 1e-7, "decision " + m);
    }
  }

  @Example
  void flatPricesGiveEqualWeightsAndNoSharpe() {
    forEach(
        Strategies.all(),
        strategy -> {
          Simulation run = Simulation.of(strategy, SCHEDULE, new double[40][4]);
          assertEquals(Status.OK, run.metrics().status());
          assertEquals(1, run.wealth());
          assertThat(run.get(Figure.SHARPE)).isNaN();
          for (double[] weights : run.weights()) {
            assertArrayEquals(Simplex.centre(4), weights, 1e-12);
          }
        });
  }

  @Property(seed = "3")
  void identicalColumnsGetEqualWeights(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 18) int distinct) {
    int[] columns = IntStream.rangeClosed(0, distinct).map(j -> j % distinct).toArray();
    double[][] returns = RandomReturns.columns(RandomReturns.of(seed, 45, distinct), columns);
    forEach(
        Strategies.all(),
        strategy -> {
          double[][] weights = soundWeights(strategy, "", returns);
          assertClose(RandomReturns.columns(weights, 0), RandomReturns.columns(weights, distinct));
        });
  }

  @Property(seed = "4", tries = 6)
  void degenerateTablesGiveSoundWeights(@ForAll long seed) {
    double[][] oneFlat = RandomReturns.of(seed, 40, 4);
    RandomReturns.fill(oneFlat, 1, 0, 40, 0);
    double[][] holidays = RandomReturns.of(seed, 60, 4);
    Arrays.fill(holidays, 18, 40, new double[4]);
    double[][] hedged = RandomReturns.of(seed, 40, 3);
    Arrays.stream(hedged).forEach(row -> row[2] = -row[0]);
    double[][] shocks = RandomReturns.of(seed, 60, 4);
    shocks[20][0] = 99;
    shocks[23][0] = -0.99;
    double[][] losses = RandomReturns.map(shocks, x -> x);
    losses[30][1] = -1;
    Arrays.fill(losses[38], 0, 3, -1);
    // A hindsight benchmark keeps the weight of what is lost in cash.
    forEach(Strategies.online(), strategy -> soundWeights(strategy, "", losses));
    double[][] wide = RandomReturns.of(seed, 23, 40);
    double[][] single = RandomReturns.of(seed, 40, 1);
    double[][] tiny = RandomReturns.map(RandomReturns.of(seed, 40, 4), x -> x * 1e-4);
    for (double[][] returns : List.of(wide, single, oneFlat, holidays, hedged, shocks, tiny)) {
      forEach(Strategies.all(), strategy -> soundWeights(strategy, "", returns));
    }
  }

  @Property(seed = "5")
  void riskWeightsHaveNoUnit(@ForAll long seed, @ForAll @IntRange(min = 2, max = 20) int d) {
    double[][] tiny = RandomReturns.map(RandomReturns.of(seed, 45, d), x -> x * 1e-4);
    double[][] usual = RandomReturns.map(tiny, x -> x * 1e4);
    forEach(
        List.of("var", "o-var:adapt=false", "ledoit-wolf", "risk-parity", "hrp"),
        strategy ->
            assertClose(soundWeights(strategy, "", usual), soundWeights(strategy, "", tiny)));
  }

  @Property(seed = "6", tries = 5)
  void stateStopsGrowing(@ForAll long seed) {
    double[][] returns = RandomReturns.of(seed, 900, 3);
    forEach(
        Strategies.online(),
        strategy -> {
          Allocator allocator = Spec.parse(strategy).create(Setting.of(3, 16, 4));
          int[] largest = new int[2];
          for (int n = 1; n <= returns.length; n++) {
            allocator.observe(returns[n - 1]);
            if (n >= 16 && n % 4 == 0) {
              allocator.target(new double[3]);
            }
            int phase = n <= 300 ? 0 : 1;
            largest[phase] = Math.max(largest[phase], stateSize(allocator));
          }
          assertThat(largest[1]).isLessThanOrEqualTo(largest[0]);
        });
  }

  private static int stateSize(Allocator allocator) throws IOException {
    DataOutputStream out = new DataOutputStream(new ByteArrayOutputStream());
    allocator.write(out);
    return out.size();
  }

  @Property(seed = "7")
  void nothingIsHeldBeforeItJoinsOrAfterItLeaves(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int leaves,
      @ForAll @IntRange(min = 1, max = 40) int lists) {
    double[][] returns = RandomReturns.of(seed, 70, 4);
    RandomReturns.fill(returns, 0, leaves, 70, NaN);
    RandomReturns.fill(returns, 3, 0, lists, NaN);
    String options = "stale-after=3 min-history=5";
    forEach(
        Strategies.online(),
        strategy -> {
          double[][] weights = soundWeights(strategy, options, returns);
          double[][] unlisted =
              Simulation.of(strategy, SCHEDULE + options, RandomReturns.columns(returns, 0, 1, 2))
                  .weights();
          for (int m = 0; m < weights.length; m++) {
            int row = 15 + 4 * m;
            if (row >= leaves + 3) {
              assertEquals(0, weights[m][0]);
            }
            if (row < lists + 5) {
              assertArrayEquals(Arrays.copyOf(unlisted[m], 4), weights[m]);
            }
          }
        });
  }

  /** Reversing the order as a change of universe checks that all the state is re-indexed. */
  @Property(seed = "8")
  void learningSurvivesAChangeOfUniverse(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int changeAfter) {
    double[][] returns = RandomReturns.of(seed, 48, 4);
    double[][] reversed = RandomReturns.columns(returns, 3, 2, 1, 0);
    UniverseChange reversal = new UniverseChange(new int[] {3, 2, 1, 0}, new double[4][0]);
    forEach(
        Strategies.online(),
        strategy -> {
          Allocator allocator = Spec.parse(strategy).create(Setting.of(4, 15, 4));
          double[][] last = new double[1][4];
          for (int n = 1; n <= returns.length; n++) {
            allocator.observe((n <= changeAfter ? reversed : returns)[n - 1]);
            allocator = n == changeAfter ? allocator.follow(reversal) : allocator;
            if (n >= 15 && (n - 15) % 4 == 0) {
              allocator.target(last[0]);
            }
          }
          assertClose(
              new double[][] {Simulation.of(strategy, SCHEDULE, returns).lastWeights()}, last);
        });
  }

  @Property(seed = "9")
  void limitsHoldAsInstrumentsComeAndGo(
      @ForAll long seed,
      @ForAll boolean longOnly,
      @ForAll @IntRange(min = 20, max = 60) int maxPercent,
      @ForAll @IntRange(min = 2, max = 4) int halves) {
    double[][] returns = RandomReturns.of(seed, 60, 6);
    RandomReturns.fill(returns, 0, 20, 45, NaN);
    RandomReturns.fill(returns, 1, 25, 60, NaN);
    RandomReturns.fill(returns, 5, 0, 35, NaN);
    String options =
        "stale-after=2 min-history=3 long-only=%s max-weight=%s max-gross=%s"
            .formatted(longOnly, maxPercent / 100.0, halves / 2.0);
    forEach(
        Strategies.all(),
        strategy -> {
          double[][] decisions = Simulation.of(strategy, SCHEDULE + options, returns).weights();
          assertThat(decisions).hasNumberOfRows(12);
          for (double[] weights : decisions) {
            assertThat(StatUtils.max(weights)).isLessThanOrEqualTo(maxPercent / 100.0);
            assertThat(0 - StatUtils.min(weights))
                .isLessThanOrEqualTo(longOnly ? 0.0 : maxPercent / 100.0);
            assertThat(Arrays.stream(weights).map(Math::abs).sum())
                .isLessThan(halves / 2.0 + 1e-12);
          }
        });
  }
}
