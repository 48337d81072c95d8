package io.streamfolio.sweep.plan;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Axis;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.benchmark.Fixed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * A sweep's points: each spec of each grid, under each variant of the terms, which varies fastest.
 */
public final class ParameterSpace {
  private final Sweep sweep;
  private final List<Grid> grids;

  /** The number of each grid's first spec, and then of all of them. */
  private final int[] starts;

  private final List<OptionKey<?>> sweptOptions = new ArrayList<>();
  private final List<Terms> variants;

  /** The same, as they apply to each grid. */
  private final List<List<Terms>> served;

  /** How many costs there are, and how far apart the points that differ by one of them. */
  private final int costs;

  private final int costStride;

  ParameterSpace(Sweep sweep, Map<String, Grid> parsed) {
    this.sweep = sweep;
    grids =
        sweep.grids().stream()
            .map(text -> parsed.containsKey(text) ? parsed.get(text) : Grid.parse(text))
            .toList();
    TreeMap<OptionKey<?>, List<String>> axes = new TreeMap<>();
    sweep
        .lists()
        .forEach(
            (option, text) ->
                axes.put(option, Axis.values(option.parameter(), text, "--" + option.key())));
    double specs = grids.stream().mapToDouble(Grid::size).sum();
    Grid.requireWithinLimit(
        axes.values().stream().mapToDouble(List::size).reduce(specs, (a, b) -> a * b));
    starts = new int[grids.size() + 1];
    for (int g = 0; g < grids.size(); g++) {
      starts[g + 1] = starts[g] + grids.get(g).size();
    }
    List<Terms> combined = List.of(sweep.terms());
    for (Map.Entry<OptionKey<?>, List<String>> axis : axes.entrySet()) {
      combined =
          combined.stream()
              .flatMap(
                  terms -> axis.getValue().stream().map(value -> terms.with(axis.getKey(), value)))
              .toList();
      if (axis.getValue().size() > 1) {
        sweptOptions.add(axis.getKey());
      }
    }
    variants = combined;
    served =
        grids.stream()
            .map(grid -> variants.stream().map(terms -> terms.servingOnly(grid.type())).toList())
            .toList();
    costs = axes.getOrDefault(OptionKey.COST_BPS, List.of("")).size();
    costStride =
        axes.tailMap(OptionKey.COST_BPS, false).values().stream()
            .mapToInt(List::size)
            .reduce(1, (a, b) -> a * b);
  }

  /**
   * Tries every strategy against the terms, so that a job does not start only to fail.
   *
   * @throws BadInputException if one does not suit them
   */
  public void check() {
    Set<List<Object>> checked = new HashSet<>();
    variants.stream()
        .filter(terms -> checked.add(terms.whatIsChecked()))
        .forEach(terms -> terms.check(sweep.instruments()));
    List<Setting> settings =
        variants.stream()
            .map(terms -> terms.setting(sweep.instruments()).free())
            .distinct()
            .toList();
    for (Grid grid : grids) {
      if (grid.usesHindsight() && sweep.terms().walksForward()) {
        throw new BadInputException(
            grid.type().name()
                + " is shown the future, so --walk-forward cannot pick it; leave one of them out");
      }
      if (Fixed.is(grid.type())
          && sweep.terms().walksForward()
          && sweep.terms().particulars().followsTargets()) {
        throw new BadInputException(
            "dated --weights have their own times, so --walk-forward cannot pick fixed; leave one"
                + " of them out");
      }
      if (!grid.usesHindsight()) {
        Design<?, ?> design = grid.type().design(grid);
        for (int point = 0; point < grid.size(); point++) {
          Spec spec = grid.spec(point);
          settings.forEach(setting -> design.check(spec, setting));
        }
      }
    }
    for (OptionKey<?> option : sweptOptions) {
      if (sweptParameters().contains(option.key())) {
        throw new BadInputException(
            option.key() + " is swept both in a --strategy and as a flag; keep one");
      }
    }
  }

  public Sweep sweep() {
    return sweep;
  }

  public List<Grid> grids() {
    return grids;
  }

  public List<Terms> variants() {
    return variants;
  }

  /** The variants as they apply to one grid. */
  public List<Terms> variants(int grid) {
    return served.get(grid);
  }

  public List<OptionKey<?>> sweptOptions() {
    return sweptOptions;
  }

  public List<String> sweptParameters() {
    return grids.stream().flatMap(grid -> grid.swept().stream()).distinct().toList();
  }

  /** The number of backtests. */
  public int size() {
    return starts[grids.size()] * variants.size();
  }

  /** The number of the backtest of one grid's spec under one variant. */
  public int point(int grid, int spec, int variant) {
    return (starts[grid] + spec) * variants.size() + variant;
  }

  public int gridOf(int point) {
    int found = Arrays.binarySearch(starts, point / variants.size());
    return found >= 0 ? found : -found - 2;
  }

  public int specOf(int point) {
    return point / variants.size() - starts[gridOf(point)];
  }

  public int variantOf(int point) {
    return point % variants.size();
  }

  /** A number that two points have in common if they differ in nothing but their costs. */
  public int apartFromCosts(int point) {
    return point - point / costStride % costs * costStride;
  }

  public Spec spec(int point) {
    return grids.get(gridOf(point)).spec(specOf(point));
  }

  public Terms terms(int point) {
    return served.get(gridOf(point)).get(variantOf(point));
  }

  /** A point's value of an allocator's parameter; empty if its allocator has none of that name. */
  public String value(int point, String parameter) {
    return grids.get(gridOf(point)).value(specOf(point), parameter);
  }
}
