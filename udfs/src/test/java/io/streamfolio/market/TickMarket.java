package io.streamfolio.market;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Foresight;
import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Spec;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.BarSize;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Ticks to a portfolio's decisions, without Flink. Its state is saved and restored after each bar.
 */
record TickMarket(
    List<Event.Decided> decisions, List<Row> rows, List<Notice> notices, Metrics metrics) {

  static final long MINUTE = 60_000;

  /** One price of the instrument or rate in a column. */
  record Price(int column, long time, double value) {}

  static MarketRules rules(int instruments, List<Action> actions) {
    List<String> names = IntStream.range(0, instruments).mapToObj(j -> "S" + j).toList();
    return new MarketRules(
        names,
        MarketRules.Sampling.TICKS,
        new BarGrid(BarSize.of(MINUTE), List.of()),
        List.of(),
        Currencies.NONE,
        actions.stream().sorted().toList());
  }

  /** Random walks from 100, with so many ticks of each in a minute. */
  static List<Price> walk(int minutes, int instruments, int perMinute) {
    double[] prices = new double[instruments];
    Arrays.fill(prices, 100);
    List<Price> ticks = new ArrayList<>();
    double[][] returns = RandomReturns.of(5, minutes * perMinute, instruments);
    for (int n = 0; n < returns.length; n++) {
      for (int j = 0; j < instruments; j++) {
        prices[j] *= 1 + returns[n][j];
        ticks.add(new Price(j, n * MINUTE / perMinute, prices[j]));
      }
    }
    return ticks;
  }

  /** One instrument's prices from a time on, times a factor. */
  static List<Price> scaled(List<Price> ticks, int column, long from, long to, double factor) {
    return ticks.stream()
        .map(
            tick ->
                tick.column == column && tick.time >= from && tick.time < to
                    ? new Price(column, tick.time, tick.value * factor)
                    : tick)
        .toList();
  }

  static TickMarket run(MarketRules rules, String strategy, String options, List<Price> ticks) {
    Terms terms = Simulation.terms("values=prices " + options);
    TreeMap<Long, LastTicks> bars = new TreeMap<>();
    for (Price tick : ticks) {
      BarGrid.Span bar = rules.grid().place(tick.time, rules.calendar(tick.column));
      if (bar != null) {
        bars.computeIfAbsent(bar.start(), unused -> new LastTicks(rules.columns()))
            .offer(tick.column, 1000 * tick.time, 0, tick.value);
      }
    }
    List<Row> rows = new ArrayList<>();
    List<Notice> notices = new ArrayList<>();
    Universe universe = new Universe(rules, terms);
    for (Map.Entry<Long, LastTicks> bar : bars.entrySet()) {
      rows.addAll(
          universe.accept(
              bar.getKey(),
              bar.getValue().values(),
              bar.getValue().detail(List.of()),
              notices::add));
      universe = restored(universe, rules, terms);
    }
    Spec spec = Spec.parse(strategy);
    Policy policy =
        spec.type() instanceof Hindsight
            ? new Foresight(spec, terms, rows)
            : new Learner(spec, terms);
    Portfolio portfolio = new Portfolio("test", rules.instruments().size(), policy, terms);
    List<Event> events = new ArrayList<>();
    rows.forEach(row -> portfolio.accept(row, events::add));
    return new TickMarket(
        events.stream()
            .filter(Event.Decided.class::isInstance)
            .map(Event.Decided.class::cast)
            .toList(),
        rows,
        notices,
        portfolio.metrics());
  }

  private static Universe restored(Universe former, MarketRules rules, Terms terms) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      former.write(new DataOutputStream(bytes));
      Universe fresh = new Universe(rules.instruments().size(), terms);
      fresh.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
      fresh.follow(rules, terms);
      return fresh;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What a holding of one instrument grew to. */
  double growth(int instrument) {
    return rows.stream()
        .mapToDouble(row -> 1 + row.returns()[instrument])
        .reduce(1, (a, b) -> a * b);
  }

  List<Notice.Kind> kinds() {
    return notices.stream().map(Notice::kind).toList();
  }
}
