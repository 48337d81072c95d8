package io.streamfolio.operators.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.allocators.Strategies;
import io.streamfolio.market.Action;
import io.streamfolio.market.BarDetail;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Directive;
import io.streamfolio.operators.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Changes to a live portfolio, each made on state that has been through a checkpoint. */
class AmendmentTest {
  private static final List<String> ALL = List.of("A", "B", "C", "D");
  private static final long MINUTE = 60_000;

  private final double[][] prices = prices();
  private final List<Report> reports = new ArrayList<>();
  private PortfolioState state;
  private Definition definition;
  private int bar;

  /** Whether each bar follows a restore, or only a checkpoint. */
  private boolean restores = true;

  private static double[][] prices() {
    double[][] prices = RandomReturns.of(7, 90, 4);
    for (int n = 0; n < prices.length; n++) {
      for (int j = 0; j < 4; j++) {
        prices[n][j] = n == 0 ? 20 + 10 * j : prices[n - 1][j] * (1 + prices[n][j]);
      }
    }
    return prices;
  }

  private static Definition define(String strategy, String options, String instruments) {
    return new Definition(
        "p",
        MarketRules.plain(
            List.of(instruments.split("")), MarketRules.Sampling.TICKS, BarSize.of(MINUTE)),
        strategy,
        Simulation.terms("values=prices training=12 rebalance=3 min-history=5 " + options));
  }

  private void start(Definition first) {
    reports.clear();
    bar = 0;
    state = new PortfolioState(first);
    definition = first;
  }

  private static byte[] written(PortfolioState state) throws IOException {
    DataOutputSerializer bytes = new DataOutputSerializer(1 << 12);
    new PortfolioState.Format().write(state, bytes);
    return bytes.getCopyOfBuffer();
  }

  private void runTo(int end) throws IOException {
    for (; bar < end; bar++) {
      PortfolioState.Format format = new PortfolioState.Format();
      state =
          restores
              ? format.read(new DataInputDeserializer(written(state)), format.version())
              : format.copy(state);
      assertThat(state.amend(definition, definition.toString(), false))
          .as(definition.strategy())
          .isTrue();
      double[] values =
          definition.instruments().stream()
              .mapToDouble(name -> prices[bar][ALL.indexOf(name)])
              .toArray();
      state.acceptLive(new Bar("p", bar * MINUTE, values), event -> {}, notice -> {}, reports::add);
    }
  }

  private static Map<String, Double> named(Report report, double[] values) {
    Map<String, Double> named = new TreeMap<>();
    IntStream.range(0, values.length)
        .filter(j -> values[j] != 0)
        .forEach(j -> named.put(report.symbols().get(j), values[j]));
    return named;
  }

  private List<Map<String, Double>> weights() {
    return reports.stream().map(report -> named(report, decision(report).weights())).toList();
  }

  private static Event.Decided decision(Report report) {
    return (Event.Decided) report.event();
  }

  private Report last() {
    return reports.get(reports.size() - 1);
  }

  @Test
  void aLeaverThatIsSoldGoesAtACheckpoint() throws IOException {
    restores = false;
    start(define("naive", "", "ABC"));
    runTo(30);
    definition = define("naive", "", "AB");
    runTo(50);
    assertThat(last().symbols()).containsExactly("A", "B");
  }

  static Stream<Arguments> strategies() {
    return Stream.concat(
        Strategies.online().stream()
            .flatMap(
                each ->
                    Stream.of(
                        Arguments.of(each, ""),
                        Arguments.of(
                            each, "delay=2 target-volatility=0.1 max-turnover=0.5 cost-bps=5"))),
        Stream.of(Arguments.of("eg:eta=0.1|5", "walk-forward=9")));
  }

  @ParameterizedTest
  @MethodSource("strategies")
  void joiningAndLeavingEqualOneRunInWhichTheyListAndDelist(String strategy, String options)
      throws IOException {
    start(define(strategy, options, "ACD"));
    runTo(30);
    definition = define(strategy, options, "ABCD");
    runTo(50);
    definition = define(strategy, options, "DBA");
    runTo(90);
    assertThat(last().symbols()).containsExactly("A", "B", "D");

    List<Map<String, Double>> changed = weights();
    Definition whole = define(strategy, options, "ABCD");
    PortfolioState one = new PortfolioState(whole);
    reports.clear();
    for (int n = 0; n < 90; n++) {
      double[] values = {
        prices[n][0],
        n < 30 ? Double.NaN : prices[n][1],
        n < 50 ? prices[n][2] : Double.NaN,
        prices[n][3]
      };
      BarDetail detail =
          BarDetail.NONE.with(
              n == 50
                  ? List.of(new Action(n * MINUTE, "C", Action.Kind.DELIST, 0, ""))
                  : List.of());
      one.acceptLive(
          new Bar("p", n * MINUTE, values, detail, false), event -> {}, notice -> {}, reports::add);
    }
    assertThat(changed).isEqualTo(weights());
  }

  @Test
  void limitsAndTheScheduleChangeWithTheLearningKept() throws IOException {
    for (String strategy : Strategies.online()) {
      start(define(strategy, "max-gross=2", "ABCD"));
      runTo(30);
      int before = reports.size();
      definition =
          define(
              strategy,
              "max-weight=0.3 long-only=true max-holdings=4 rebalance=7 training=80 cost-bps=9"
                  + " min-history=2",
              "ABCD");
      runTo(60);
      assertThat(reports.subList(before, reports.size()))
          .as(strategy)
          .hasSize(4)
          .allMatch(
              each ->
                  Arrays.stream(decision(each).weights())
                      .allMatch(weight -> weight >= 0 && weight <= 0.3 + 1e-12));
      assertThat(Arrays.stream(reports.get(before).statement().holdings()).map(Math::abs).sum())
          .isGreaterThan(0.5);
    }
  }

  @Test
  void aNewStrategyTradesFromTheOldOnesDriftedHoldings() throws IOException {
    start(define("naive", "", "AB"));
    runTo(13);
    definition = define("eg", "", "ABC");
    assertThat(state.amend(definition, "other", false)).isFalse();
    runTo(26);
    assertThat(reports).hasSize(2);
    double a = prices[25][0] / prices[12][0];
    double b = prices[25][1] / prices[12][1];
    assertArrayEquals(
        new double[] {a / (a + b), b / (a + b), 0}, last().statement().holdings(), 1e-14);
    assertThat(decision(last()).trades()[0])
        .isCloseTo(decision(last()).weights()[0] - a / (a + b), within(1e-14));
  }

  @Test
  void positionsReplaceTheBookAndFollowASplitButNotOneThatTheyKnowOf() throws IOException {
    for (long reported : new long[] {13 * MINUTE, 14 * MINUTE}) {
      start(define("naive", "", "AB"));
      runTo(14);
      state.obey(
          new Directive(
              Directive.Kind.POSITIONS,
              reported,
              0,
              "",
              List.of("A"),
              new double[] {reported == 13 * MINUTE ? 100 : 200, 1000}));
      state.acceptLive(
          new Bar(
              "p",
              14 * MINUTE,
              new double[] {10, 30},
              BarDetail.NONE.with(List.of(new Action(14 * MINUTE, "A", Action.Kind.SPLIT, 2, ""))),
              false),
          event -> {},
          notice -> {},
          reports::add);
      for (int n = 15; n < 19; n++) {
        state.acceptLive(
            new Bar("p", n * MINUTE, new double[] {10, 30}),
            event -> {},
            notice -> {},
            reports::add);
      }
      assertThat(reports.get(1).statement().orders()).containsExactly(-50, 50);
      assertArrayEquals(new double[] {2 / 3.0, 0}, reports.get(1).statement().holdings(), 1e-15);
      assertThat(last().statement().orders()).containsExactly(0, 0);
    }
  }
}
