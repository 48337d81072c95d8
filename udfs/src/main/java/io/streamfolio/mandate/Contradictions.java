package io.streamfolio.mandate;

import io.streamfolio.BadInputException;
import io.streamfolio.numerics.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds limits that no fully invested portfolio can keep together. */
public final class Contradictions {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final int MOST_NAMED = 8;

  /** A limit as the user gave it, and how it narrows a region. */
  private record Item(String words, Consumer<Region> narrow) {}

  private record Plain(boolean longOnly, double maxWeight, double maxGross)
      implements WeightLimits {}

  private final Restrictions limits;
  private final int instruments;
  private final Item fewHoldings;

  private Contradictions(Restrictions limits) {
    this.limits = limits;
    instruments = limits.instruments().size();
    fewHoldings = new Item("--max-holdings " + (int) limits.maxHoldings(), region -> {});
  }

  /**
   * Checks the limits on positions.
   *
   * @throws BadInputException naming some that are at odds, of which none can be spared
   */
  public static void refuse(Restrictions limits) {
    new Contradictions(limits).refuse();
  }

  private void refuse() {
    if (limits.minTrade() > limits.maxTurnover()) {
      throw new BadInputException(
          "--min-trade %s is more than --max-turnover %s, so nothing could be traded; loosen one"
              .formatted(
                  Decimals.format(limits.minTrade()), Decimals.format(limits.maxTurnover())));
    }
    for (int j = 0; j < instruments; j++) {
      refuseCrossed(j);
    }
    List<Item> items = items();
    if (areFeasible(items)) {
      return;
    }
    for (Item item : List.copyOf(items)) {
      List<Item> others = items.stream().filter(other -> !other.equals(item)).toList();
      items = areFeasible(others) ? items : others;
    }
    throw new BadInputException(
        "no fully invested portfolio can keep %s; loosen %s"
            .formatted(
                items.stream().map(Item::words).collect(Collectors.joining(" together with ")),
                items.size() == 1 ? "that" : "one of them"));
  }

  private void refuseCrossed(int j) {
    if (limits.least(j) > limits.most(j)) {
      String maxWeight =
          "--max-weight "
              + (Double.isFinite(limits.weights().maxWeight())
                  ? Decimals.format(limits.weights().maxWeight())
                  : "");
      throw new BadInputException(
          "%s cannot keep %s together with %s; loosen one of them"
              .formatted(
                  limits.instruments().get(j),
                  limits.least(j) == limits.lower()[j]
                      ? "its lower bound " + Decimals.format(limits.least(j))
                      : limits.weights().longOnly() ? "--long-only" : maxWeight,
                  limits.most(j) == limits.upper()[j]
                      ? "its upper bound " + Decimals.format(limits.most(j))
                      : maxWeight));
    }
  }

  private List<Item> items() {
    List<Item> items = new ArrayList<>();
    WeightLimits weights = limits.weights();
    if (Double.isFinite(limits.maxHoldings())) {
      items.add(fewHoldings);
    }
    bounds(items, "lower", limits.lower(), (region, j) -> region.bound(j, limits.lower()[j], NONE));
    bounds(
        items, "upper", limits.upper(), (region, j) -> region.bound(j, -NONE, limits.upper()[j]));
    if (Double.isFinite(weights.maxGross())) {
      items.add(
          new Item(
              "--max-gross " + Decimals.format(weights.maxGross()),
              region -> region.limit(new Plain(false, NONE, weights.maxGross()))));
    }
    if (Double.isFinite(weights.maxWeight())) {
      items.add(
          new Item(
              "--max-weight " + Decimals.format(weights.maxWeight()),
              region -> region.limit(new Plain(false, weights.maxWeight(), NONE))));
    }
    if (weights.longOnly()) {
      items.add(new Item("--long-only", region -> region.limit(new Plain(true, NONE, NONE))));
    }
    limits
        .groups()
        .forEach(
            group ->
                items.add(
                    new Item(
                        "the group limit " + group.limit(), region -> region.limit(group.sum()))));
    return items;
  }

  /** A few bounds are named one by one, and many together. */
  private void bounds(
      List<Item> items, String column, double[] bounds, ObjIntConsumer<Region> narrow) {
    int[] bounded =
        IntStream.range(0, instruments).filter(j -> Double.isFinite(bounds[j])).toArray();
    if (bounded.length > MOST_NAMED) {
      items.add(
          new Item(
              "the " + column + " bounds of --reference",
              region -> Arrays.stream(bounded).forEach(j -> narrow.accept(region, j))));
      return;
    }
    for (int j : bounded) {
      items.add(
          new Item(
              "the %s bound %s of %s"
                  .formatted(column, Decimals.format(bounds[j]), limits.instruments().get(j)),
              region -> narrow.accept(region, j)));
    }
  }

  private boolean areFeasible(List<Item> items) {
    double[] zeros = new double[instruments];
    Region region =
        new Region(Restrictions.of(new Plain(false, NONE, NONE), instruments), zeros, zeros);
    items.forEach(item -> item.narrow.accept(region));
    Objective even = Objective.nearest(zeros);
    double[] target = region.minimise(even);
    return target != null
        && !(items.contains(fewHoldings)
            && new FewHoldings(region, even, target, (int) limits.maxHoldings()).isImpossible());
  }
}
