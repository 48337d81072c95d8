package io.streamfolio.market;

import static io.streamfolio.market.TickMarket.MINUTE;
import static io.streamfolio.market.TickMarket.rules;
import static io.streamfolio.market.TickMarket.run;
import static io.streamfolio.market.calendar.Period.DAY_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Strategies;
import io.streamfolio.market.TickMarket.Price;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.Hours;
import io.streamfolio.market.calendar.TradingCalendar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FreezingTest {

  private static final long HOUR = 60 * MINUTE;

  /** Open every day, between two hours in UTC. */
  private static TradingCalendar daily(int open, int close) {
    List<Hours> hours =
        LongStream.range(0, 40)
            .mapToObj(
                day ->
                    new Hours(day, day * DAY_MILLIS + open * HOUR, day * DAY_MILLIS + close * HOUR))
            .toList();
    return new TradingCalendar("test", 0, 39, hours);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "max-weight=0.3 long-only=true",
        "band=0.05",
        "max-gross=1.2 target-volatility=0.2"
      })
  void aSilentHoldingIsNeverTradedAndTheRestKeepsTheLimits(String options) {
    double[][] returns = RandomReturns.of(2, 70, 5);
    RandomReturns.fill(returns, 3, 30, 60, Double.NaN);
    Terms terms = Simulation.terms(options);
    for (String strategy : Strategies.all()) {
      for (Event.Decided decision :
          Simulation.of(strategy, "training=20 rebalance=2 " + options, returns).decisions()) {
        if (decision.time() >= 39 && decision.time() < 60) {
          assertThat(decision.trades()[3]).as(strategy).isZero();
          double[] free = decision.weights().clone();
          free[3] = 0;
          assertThat(terms.limits().allows(free)).as(strategy).isTrue();
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void theOthersShareWhatAFrozenHoldingLeaves(int delay) {
    double[][] returns = new double[30][3];
    RandomReturns.fill(returns, 0, 6, 30, Double.NaN);
    RandomReturns.fill(returns, 1, 20, 22, 1);
    RandomReturns.fill(returns, 2, 20, 22, 1);
    Simulation run = Simulation.of("naive", "delay=" + delay, returns);
    // A third stays as it is, and two thirds double twice.
    assertThat(run.wealth()).isCloseTo(3, within(1e-12));
    if (delay == 0) {
      assertThat(run.lastWeights())
          .containsExactly(new double[] {1 / 9.0, 4 / 9.0, 4 / 9.0}, within(1e-12));
    }
    assertThat(Simulation.of("naive", "freeze-after=none", returns).wealth())
        .isCloseTo(25 / 9.0, within(1e-12));
  }

  @Test
  void marketsThatAreNeverOpenTogetherAreBothHeldAndNeverTradedWhileClosed() {
    TradingCalendar east = daily(0, 6);
    TradingCalendar west = daily(14, 21);
    List<TradingCalendar> calendars = List.of(east, east, west, west);
    MarketRules plain = rules(4, List.of());
    MarketRules rules =
        new MarketRules(
            plain.instruments(),
            plain.sampling(),
            new BarGrid(BarSize.of(5 * MINUTE), calendars),
            calendars,
            Currencies.NONE,
            List.of());
    List<Price> ticks = new ArrayList<>();
    Random random = new Random(1);
    for (long time = MINUTE; time < 4 * DAY_MILLIS; time += 5 * MINUTE) {
      for (int j = 0; j < 4; j++) {
        ticks.add(new Price(j, time, 100 + random.nextDouble()));
      }
    }
    for (String strategy : Strategies.all()) {
      for (Event.Decided decision :
          run(rules, strategy, "training=20 rebalance=2 stale-after=60", ticks).decisions()) {
        int closed = decision.time() % DAY_MILLIS < 6 * HOUR ? 2 : 0;
        assertThat(Arrays.copyOfRange(decision.trades(), closed, closed + 2))
            .as(strategy)
            .containsOnly(0);
      }
    }
    List<Event.Decided> naive = run(rules, "naive", "stale-after=60", ticks).decisions();
    assertThat(naive).hasSize(4 * 13 * 12);
    for (Event.Decided decision : naive.subList(2 * 13 * 12, naive.size())) {
      assertThat(decision.weights())
          .containsExactly(new double[] {0.25, 0.25, 0.25, 0.25}, within(0.01));
      assertThat(Arrays.stream(decision.weights()).sum()).isCloseTo(1, within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({"60, 120", "1440, 60", "10080, 13", "43830, 3", "131490, 1"})
  void theDefaultSilenceIsSixtyBarsButFiveDaysToThreeMonths(long barMinutes, int bars) {
    List<Price> ticks = new ArrayList<>(List.of(new Price(1, 0, 1)));
    LongStream.range(0, 130).forEach(n -> ticks.add(new Price(0, n * barMinutes * MINUTE, 1)));
    List<Row> rows = run(rules(2, List.of()), "naive", "", ticks).rows();
    assertThat(rows.stream().filter(row -> row.mayHold(1))).hasSize(bars);
  }
}
