package io.streamfolio.market;

import static io.streamfolio.market.TickMarket.MINUTE;
import static io.streamfolio.market.TickMarket.rules;
import static io.streamfolio.market.TickMarket.run;
import static io.streamfolio.market.TickMarket.scaled;
import static io.streamfolio.market.TickMarket.walk;
import static java.lang.Long.MAX_VALUE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Row;
import io.streamfolio.allocators.Strategies;
import io.streamfolio.market.TickMarket.Price;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PricesTest {

  private static final MarketRules PLAIN = rules(4, List.of());
  private static final String OPTIONS = "training=20 rebalance=2";

  private static Action action(long time, String kind, String value) {
    return Action.parse(time, "S1", kind, value);
  }

  @ParameterizedTest
  @CsvSource({"1, 100", "1, 0.01", "3, 100", "3, 0.01"})
  void oneBadTickChangesOnlyItsOwnDecision(int perMinute, double factor) {
    List<Price> good = walk(60, 4, perMinute);
    long time = 31 * MINUTE - MINUTE / perMinute;
    List<Price> without =
        good.stream().filter(tick -> tick.column() != 1 || tick.time() != time).toList();
    // A penalty on trading remembers the trade that was missed.
    for (String strategy :
        Strategies.all().stream().filter(each -> !each.contains("penalty=")).toList()) {
      TickMarket expected = run(PLAIN, strategy, OPTIONS, without);
      TickMarket found = run(PLAIN, strategy, OPTIONS, scaled(good, 1, time, time + 1, factor));
      assertThat(found.kinds()).containsExactly(Notice.Kind.OUTLIER);
      assertThat(found.decisions()).hasSameSizeAs(expected.decisions()).hasSize(20);
      for (int n = 0; n < 20; n++) {
        Event.Decided decision = found.decisions().get(n);
        if (decision.time() == 30 * MINUTE) {
          assertThat(decision.trades()[1]).as(strategy).isZero();
        } else {
          assertThat(decision.weights())
              .as(strategy)
              .isEqualTo(expected.decisions().get(n).weights());
        }
      }
    }
  }

  @Test
  void aBarWithOnlyABadTickIsNoRow() {
    List<Price> ticks = new ArrayList<>(walk(10, 4, 1));
    ticks.add(new Price(2, 10 * MINUTE, 1e4));
    assertThat(run(PLAIN, "naive", "", ticks).rows()).hasSize(10);
  }

  @Test
  void rawPricesWithTheirActionsGiveTheWeightsOfAdjustedOnes() {
    List<Price> adjusted = walk(60, 4, 2);
    // The split falls within a bar, and the dividend just before a bar's last tick.
    long split = 25 * MINUTE + 10_000;
    long paid = 40 * MINUTE + 30_000;
    List<Price> raw = scaled(adjusted, 1, split, MAX_VALUE, 0.1);
    double before =
        raw.stream()
            .filter(tick -> tick.column() == 1 && tick.time() == paid)
            .findFirst()
            .orElseThrow()
            .value();
    raw = scaled(raw, 1, paid, MAX_VALUE, 0.95);
    MarketRules rules =
        rules(
            4, List.of(action(split, "split", "10"), action(paid, "dividend", "" + 0.05 * before)));
    for (String strategy : Strategies.all()) {
      // As printed it amplifies rounding.
      if (!strategy.contains("published")) {
        TickMarket found = run(rules, strategy, OPTIONS, raw);
        List<Event.Decided> expected = run(PLAIN, strategy, OPTIONS, adjusted).decisions();
        assertThat(found.notices()).isEmpty();
        for (int n = 0; n < 20; n++) {
          assertThat(found.decisions().get(n).weights())
              .as(strategy)
              .containsExactly(expected.get(n).weights(), within(1e-9));
        }
      }
    }
  }

  @Test
  void anActionAfterABarsLastTickWaitsForTheNextPrice() {
    List<Price> ticks =
        List.of(
            new Price(1, 0, 100),
            new Price(1, MINUTE, 100),
            new Price(0, 2 * MINUTE, 1),
            new Price(1, 3 * MINUTE, 49));
    MarketRules rules =
        rules(2, List.of(action(MINUTE + 1, "dividend", "1"), action(MINUTE + 1, "split", "2")));
    assertThat(run(rules, "naive", "", ticks).rows())
        .allMatch(row -> row.returns()[1] == 0)
        .hasSize(4);
  }

  @Test
  void aTrueFallIsBookedInFullOnItsThirdBarAndNothingIsSoldBefore() {
    List<Price> ticks = walk(40, 4, 1);
    TickMarket found = run(PLAIN, "naive", "", scaled(ticks, 1, 30 * MINUTE, MAX_VALUE, 0.2));
    assertThat(found.growth(1))
        .isCloseTo(0.2 * run(PLAIN, "naive", "", ticks).growth(1), within(1e-12));
    assertThat(found.rows().get(32).returns()[1]).isLessThan(-0.75);
    assertThat(found.decisions().subList(30, 32)).allMatch(decision -> decision.trades()[1] == 0);
    assertThat(found.kinds()).containsOnly(Notice.Kind.OUTLIER).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 0.01})
  void aLastingFactorOfAHundredIsAChangeOfUnit(double factor) {
    List<Price> ticks = walk(40, 4, 1);
    assertThat(run(PLAIN, "naive", "", scaled(ticks, 1, 30 * MINUTE, MAX_VALUE, factor)).growth(1))
        .isCloseTo(run(PLAIN, "naive", "", ticks).growth(1), within(1e-12));
  }

  @Test
  void wildPricesThatDisagreeAreNeverBelieved() {
    List<Price> ticks = walk(40, 4, 1);
    for (int n = 30; n < 36; n++) {
      ticks = scaled(ticks, 1, n * MINUTE, n * MINUTE + 1, n % 2 == 0 ? 10 : 0.1);
    }
    assertThat(run(PLAIN, "naive", "", ticks).rows())
        .allMatch(row -> Math.abs(row.returns()[1]) < 0.3);
  }

  @Test
  void splitsThatNobodyAnnouncedOrThatThePricesHaveHadAreTold() {
    List<Price> ticks =
        IntStream.range(0, 6).mapToObj(n -> new Price(1, n * MINUTE, 100 + n)).toList();
    TickMarket unannounced = run(PLAIN, "naive", "", scaled(ticks, 1, 3 * MINUTE, MAX_VALUE, 0.5));
    assertThat(unannounced.growth(1)).isCloseTo(0.525, within(1e-12));
    assertThat(unannounced.notices())
        .singleElement()
        .extracting(Notice::detail)
        .asString()
        .contains("2-for-1 split");
    assertThat(run(rules(4, List.of(action(3 * MINUTE, "split", "2"))), "naive", "", ticks).kinds())
        .contains(Notice.Kind.ADJUSTED);
  }

  @Test
  void whatIsDelistedOrLostIsNeverBoughtAgain() {
    TickMarket delisted =
        run(
            rules(4, List.of(action(10 * MINUTE - 1, "delist", "-0.4"))),
            "naive",
            "min-history=2",
            walk(30, 4, 1));
    double priced = run(PLAIN, "naive", "", walk(10, 4, 1)).growth(1);
    assertThat(delisted.growth(1)).isCloseTo(0.6 * priced, within(1e-12));
    assertThat(delisted.decisions().subList(9, 30))
        .allMatch(decision -> decision.weights()[1] == 0);

    double[][] returns = RandomReturns.of(1, 30, 3);
    returns[5][1] = -1;
    assertThat(Simulation.of("naive", "min-history=2", returns).decisions().subList(6, 31))
        .allMatch(decision -> decision.weights()[1] == 0);
  }

  @ParameterizedTest
  @CsvSource({"0, 1.25", "1, 0.8", "2, 1.25"})
  void aHoldingMovesWithItsCurrencyHoweverThatIsQuoted(int quotation, double rate) {
    MarketRules plain = rules(2, List.of());
    MarketRules rules =
        new MarketRules(
            plain.instruments(),
            plain.sampling(),
            plain.grid(),
            List.of(),
            new Currencies("USD", List.of("USD", "EUR")),
            List.of());
    List<Price> ticks =
        List.of(
            new Price(2 + quotation, 0, 1),
            new Price(0, MINUTE, 10),
            new Price(1, MINUTE, 50),
            new Price(2 + quotation, 2 * MINUTE, rate),
            new Price(0, 3 * MINUTE, 10),
            new Price(1, 4 * MINUTE, 55));
    List<Row> rows = run(rules, "naive", "", ticks).rows();
    assertThat(rows.stream().mapToDouble(row -> row.returns()[1]).toArray())
        .containsExactly(new double[] {0, 0.25, 0.1}, within(1e-15));
    assertThat(rows).allMatch(row -> row.returns()[0] == 0);
  }
}
