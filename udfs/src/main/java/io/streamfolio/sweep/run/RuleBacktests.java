package io.streamfolio.sweep.run;

import static java.util.Objects.requireNonNull;

import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Scorecard;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Spec;
import io.streamfolio.mandate.Compliance;
import io.streamfolio.sweep.plan.ParameterSpace;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * All the backtests that trade on one rule's decisions, eight to a group. Of those that differ only
 * in their costs, the cheapest has the holdings, and the others follow it.
 */
final class RuleBacktests {
  private final List<Spec> specs = new ArrayList<>();
  private final Compliance compliance;

  /** Those with holdings come first. */
  private final BacktestGroup[] groups;

  RuleBacktests(ParameterSpace space, int[] points, boolean traced) {
    List<Integer> numbers = Arrays.stream(points).map(space::specOf).distinct().boxed().toList();
    Grid grid = space.grids().get(space.gridOf(points[0]));
    numbers.forEach(number -> specs.add(grid.spec(number)));
    compliance = new Compliance(space.sweep().instruments(), terms(space, points));
    // Costs change what is held where the size of a trade counts.
    IntUnaryOperator apart =
        point -> traced || space.terms(point).isDealt() ? point : space.apartFromCosts(point);
    Map<Integer, Integer> cheapest = new HashMap<>();
    for (int point : points) {
      cheapest.merge(
          apart.applyAsInt(point), point, (a, b) -> cost(space, b) < cost(space, a) ? b : a);
    }
    Set<Integer> leading = new HashSet<>(cheapest.values());
    List<BacktestGroup> made = new ArrayList<>();
    Map<Integer, Integer> places = new HashMap<>();
    for (int[] own : byEights(Arrays.stream(points).filter(leading::contains))) {
      Arrays.stream(own).forEach(point -> places.put(apart.applyAsInt(point), places.size()));
      int[] sources = sources(space, own, numbers);
      made.add(
          traced ? new TracedGroup(space, own, sources) : new TradingGroup(space, own, sources));
    }
    for (int[] own : byEights(Arrays.stream(points).filter(point -> !leading.contains(point)))) {
      int[] leaders =
          Arrays.stream(own)
              .map(point -> requireNonNull(places.get(apart.applyAsInt(point))))
              .toArray();
      made.add(
          new FollowingGroup(
              space,
              own,
              sources(space, own, numbers),
              Arrays.stream(leaders)
                  .mapToObj(place -> made.get(place / Ledger.LANES).card())
                  .toArray(Scorecard[]::new),
              Arrays.stream(leaders).map(place -> place % Ledger.LANES).toArray()));
    }
    groups = made.toArray(BacktestGroup[]::new);
  }

  private static double cost(ParameterSpace space, int point) {
    return space.terms(point).get(OptionKey.COST_BPS);
  }

  private static int[] sources(ParameterSpace space, int[] points, List<Integer> specs) {
    return Arrays.stream(points).map(point -> specs.indexOf(space.specOf(point))).toArray();
  }

  private static List<int[]> byEights(IntStream points) {
    int[] all = points.toArray();
    return IntStream.iterate(0, from -> from < all.length, from -> from + Ledger.LANES)
        .mapToObj(from -> Arrays.copyOfRange(all, from, Math.min(all.length, from + Ledger.LANES)))
        .toList();
  }

  static List<Terms> terms(ParameterSpace space, int[] points) {
    return Arrays.stream(points)
        .map(space::variantOf)
        .distinct()
        .mapToObj(space.variants(space.gridOf(points[0]))::get)
        .toList();
  }

  /** One for each lane of the rule. */
  List<Spec> specs() {
    return specs;
  }

  /** Takes the next row, with the rule's targets if any backtest decides on it. */
  void accept(Row row, Targets wanted, Scratch scratch, Outlets outlets) {
    compliance.observe(row);
    for (BacktestGroup group : groups) {
      group.accept(row, wanted, compliance, scratch, outlets);
    }
  }

  void finish(Outlets outlets) {
    for (BacktestGroup group : groups) {
      group.finish(outlets);
    }
  }

  /** Carries on from others that are still in training, where only the mandate has state. */
  void takeOver(RuleBacktests others) {
    Stateful.copy(others.compliance::write, (in, version) -> compliance.read(in), 1);
  }

  void write(DataOutput out) throws IOException {
    compliance.write(out);
    for (BacktestGroup group : groups) {
      group.write(out);
    }
  }

  void read(DataInput in) throws IOException {
    compliance.read(in);
    for (BacktestGroup group : groups) {
      group.read(in);
    }
  }
}
