package io.streamfolio.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.BadInputException;
import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Status;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Allocators;
import io.streamfolio.selection.Trials;
import io.streamfolio.sweep.plan.Footprint;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
  private static final String REWRLS =
      "r-ewrls:rank=1|3|auto,lambda=0.8..0.99/9,window=4|30,nu=0.9|0.99,variant=stable|published";

  /** With a joiner and a leaver. */
  private static double[][] market(int instruments) {
    double[][] rows = RandomReturns.of(1, 150, instruments);
    RandomReturns.fill(rows, 1, 0, 50, Double.NaN);
    RandomReturns.fill(rows, 2, 100, 150, Double.NaN);
    return rows;
  }

  private static Sweep sweep(
      List<String> grids, String options, Map<OptionKey<?>, String> lists, double[][] rows) {
    return new Sweep(
        grids,
        Simulation.terms("training=25 min-history=8 stale-after=4 " + options),
        lists,
        rows[0].length,
        rows.length);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "accounting=drift",
        "accounting=constant log-signal=true",
        "max-gross=1.5 target-volatility=0.1 band=0.2 delay=2 cash-rate=0.03 borrow-bps=50"
      })
  void everyPointOfEveryAllocatorHasTheBitsOfItsBacktest(String options) throws IOException {
    List<String> grids = new ArrayList<>(List.of(REWRLS, "o-var:window=20|30,gross=none|1"));
    Allocators.all().stream().map(AllocatorType::name).forEach(grids::add);
    double[][] rows = market(6);
    Swept swept =
        Swept.of(
            sweep(
                grids,
                options,
                Map.of(OptionKey.REBALANCE, "5,12", OptionKey.COST_BPS, "0,20"),
                rows),
            rows);
    assertThat(swept.outcomes()).hasSize((216 + 4 + Allocators.all().size()) * 4);
    swept
        .outcomes()
        .forEach(
            (point, outcome) ->
                assertThat(outcome.metrics())
                    .as("%s", swept.space().spec(point))
                    .isEqualTo(
                        Simulation.of(swept.space().spec(point), swept.space().terms(point), rows)
                            .metrics()));
  }

  @Test
  void aWideSweepAgreesWithItsBacktests() throws IOException {
    double[][] rows = market(70);
    Swept swept =
        Swept.of(
            sweep(
                List.of("r-ewrls:lambda=0.8|0.99,rank=2|7,window=60"),
                "rebalance=10",
                Map.of(),
                rows),
            rows);
    assertThat(swept.outcomes()).hasSize(4);
    for (Outcome outcome : swept.outcomes().values()) {
      Simulation alone =
          Simulation.of(swept.space().spec(outcome.point()), swept.space().terms(0), rows);
      for (Figure figure : Figure.values()) {
        assertThat(outcome.metrics().get(figure)).isCloseTo(alone.get(figure), within(1e-6));
      }
    }
  }

  @Test
  void neitherTheCutsNorARestoreChangeABit() throws IOException {
    double[][] rows = market(5);
    Sweep sweep =
        sweep(
            List.of(REWRLS, "eg:eta=0..1/5"),
            "walk-forward=30 delay=1",
            Map.of(OptionKey.REBALANCE, "3,10"),
            rows);
    Swept plain = Swept.of(sweep, rows);
    Swept restored = Swept.of(sweep, rows, 7, 1, true);
    assertThat(restored.outcomes())
        .usingRecursiveComparison()
        .withEqualsForType(Object::equals, Metrics.class)
        .isEqualTo(plain.outcomes());
    assertThat(restored.picks(0).get(41).metrics()).isEqualTo(plain.picks(0).get(41).metrics());
  }

  @ParameterizedTest
  @ValueSource(ints = {25, 143})
  void blocksHoldTheMomentsOfTheirOwnRows(int training) throws IOException {
    double[][] rows = market(4);
    Swept swept =
        Swept.of(
            sweep(
                List.of("r-ewrls:lambda=0.8|0.9"),
                "cash-rate=0.0252 training=" + training,
                Map.of(),
                rows),
            rows);
    List<Double> returns =
        Simulation.of(swept.space().spec(1), swept.space().terms(1), rows).returns();
    int from = 0;
    for (int block = 0; block < Trials.BLOCKS; block++) {
      int to = (int) Trials.blockEnd(block, returns.size());
      List<Double> own = returns.subList(from, to);
      assertThat(swept.outcomes().get(1).blockSums()[block])
          .isCloseTo(own.stream().mapToDouble(v -> v - 1e-4).sum(), within(1e-14));
      assertThat(swept.outcomes().get(1).blockSquares()[block])
          .isCloseTo(own.stream().mapToDouble(v -> (v - 1e-4) * (v - 1e-4)).sum(), within(1e-15));
      from = to;
    }
  }

  @Test
  void aRuinedOrFailedPointLeavesTheOthersAlone() throws IOException {
    double[][] rows = RandomReturns.of(2, 120, 4);
    rows[90][0] = 1e200;
    List<String> grids = List.of("r-ewrls:lambda=0.8|0.9", "naive");
    Swept swept =
        Swept.of(sweep(grids, "training=100", Map.of(OptionKey.COST_BPS, "0,10000"), rows), rows);
    assertThat(swept.outcomes().values())
        .extracting(outcome -> outcome.metrics().status())
        .containsExactly(
            Status.FAILED, Status.FAILED, Status.FAILED, Status.FAILED, Status.OK, Status.RUINED);
  }

  @Test
  void aSweepTooLargeForTheHeapIsRefusedWithTheRemedy() {
    Map<OptionKey<?>, String> intervals = Map.of(OptionKey.REBALANCE, "50,150,250");
    ParameterSpace large =
        new Sweep(
                List.of("r-ewrls:lambda=0.75..0.999/2000,rank=1..25"),
                Simulation.terms("training=504"),
                intervals,
                25,
                11_455)
            .space();
    assertThatCode(() -> Footprint.require(Plan.of(large, 2), 900L << 20))
        .doesNotThrowAnyException();
    assertThatThrownBy(() -> Footprint.require(Plan.of(large, 2), 256L << 20))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("150,000 backtests", "-Xmx1g");
    ParameterSpace measured =
        new Sweep(
                List.of("o-var:lambda=0.5..0.99/10000"),
                Simulation.terms("training=504"),
                intervals,
                25,
                11_455)
            .space();
    assertThatThrownBy(() -> Footprint.require(Plan.of(measured, 2), 900L << 20))
        .hasMessageContaining("30,000 backtests");
  }
}
