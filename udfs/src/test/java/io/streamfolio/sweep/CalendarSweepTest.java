package io.streamfolio.sweep;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Foresight;
import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Allocators;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Spec;
import io.streamfolio.market.BarDetail;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.selection.SharpeRatio;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Outcome;
import io.streamfolio.sweep.run.Outlets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalendarSweepTest {

  @ParameterizedTest
  @ValueSource(strings = {"", "walk-forward=40", "delay=2 band=0.1 max-weight=0.5"})
  void everyPointHasTheBitsOfItsBacktestOnAnyCalendarAndAroundFrozenHoldings(String options)
      throws IOException {
    double[][] returns = RandomReturns.of(1, 200, 5);
    RandomReturns.fill(returns, 2, 70, 120, Double.NaN);
    Terms terms = Simulation.terms("training=25 periods-per-year=365 " + options);
    Universe universe =
        new Universe(
            MarketRules.plain(
                List.of("A", "B", "C", "D", "E"), MarketRules.Sampling.DATES, BarSize.INSTANT),
            terms);
    List<Row> rows = new ArrayList<>();
    for (int n = 0; n < returns.length; n++) {
      long time = n * Period.DAY_MILLIS;
      rows.addAll(
          universe.accept(
              time, returns[n], BarDetail.NONE.before(time + Period.DAY_MILLIS), notice -> {}));
    }
    List<String> grids = new ArrayList<>(List.of("var:shrink=0.1..1/9", "o-var:lambda=0.5..1/9"));
    Allocators.all().stream()
        .filter(type -> !(type instanceof Hindsight && terms.walksForward()))
        .forEach(type -> grids.add(type.name()));
    // The first three have the same usual interval.
    Map<OptionKey<?>, String> lists =
        Map.of(OptionKey.REBALANCE, "monthly,month-start,30,weekly", OptionKey.COST_BPS, "0,20");
    Plan plan = Plan.of(new Sweep(grids, terms, lists, 5, returns.length).space(), 2);
    Map<Integer, Outcome> outcomes = new TreeMap<>();
    Ballot ballot = new Ballot();
    Swept.run(
        plan,
        rows,
        37,
        true,
        new Outlets(outcome -> outcomes.put(outcome.point(), outcome), event -> {}, ballot));

    assertThat(outcomes).hasSize(plan.space().size());
    Map<Integer, List<Double>> scored = new HashMap<>();
    outcomes.forEach(
        (point, outcome) -> {
          Spec spec = plan.space().spec(point);
          Terms own = plan.space().terms(point);
          Policy policy =
              spec.type() instanceof Hindsight
                  ? new Foresight(spec, own, rows)
                  : new Learner(spec, own);
          Portfolio portfolio = new Portfolio("test", 5, policy, own);
          List<Event> events = new ArrayList<>();
          rows.forEach(row -> portfolio.accept(row, events::add));
          scored.put(
              point,
              events.stream()
                  .filter(Event.Scored.class::isInstance)
                  .map(event -> ((Event.Scored) event).value())
                  .toList());
          assertThat(outcome.metrics()).as(spec + " " + own).isEqualTo(portfolio.metrics());
        });
    if (terms.walksForward()) {
      // The last month, which is the window, has the 30 days of June.
      Ballot.Pick pick = requireNonNull(ballot.winner(181, 0));
      List<Double> june = requireNonNull(scored.get(pick.point())).subList(181 - 25 - 30, 181 - 25);
      double sum = june.stream().mapToDouble(value -> value).sum();
      double squares = june.stream().mapToDouble(value -> value * value).sum();
      assertThat(pick.sharpe()).isCloseTo(SharpeRatio.of(30, sum, squares, 0, 365), within(1e-9));
    }
  }
}
