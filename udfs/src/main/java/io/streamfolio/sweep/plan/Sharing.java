package io.streamfolio.sweep.plan;

import static java.util.Objects.requireNonNull;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.market.calendar.Cadence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Groups the points of one grid into rules and signals, as its {@link Design} allows. */
final class Sharing<V extends Comparable<V>> {
  /** Past this many variants, repeating a rule costs little and lets the work spread. */
  private static final int MOST_VARIANTS = 128;

  /**
   * What the variants under one rule must have in common; null, no limits or −1 where any will do.
   */
  private record Circumstances(@Nullable Cadence cadence, Limits limits, int variant) {}

  /** A spec, with the variants for which one lane decides. */
  private record Lane<V>(int spec, V view, List<Integer> variants) {}

  /** A rule's points, and the views that it reads. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Planned<V>(int[] points, List<V> views) {}

  private final ParameterSpace space;
  private final int grid;
  private final Design<V, ?> design;
  private final List<Setting> settings;
  private final Map<Object, Map<Circumstances, List<Lane<V>>>> bySignal = new LinkedHashMap<>();

  private Sharing(ParameterSpace space, int grid, Design<V, ?> design) {
    this.space = space;
    this.grid = grid;
    this.design = design;
    int instruments = space.sweep().instruments();
    settings = space.variants().stream().map(terms -> terms.setting(instruments)).toList();
  }

  /**
   * Lays out some points of a grid.
   *
   * @param variants for each spec, those to run; null for all the variants of all the specs
   */
  static List<SignalPlan> layouts(
      ParameterSpace space, int grid, @Nullable Map<Integer, List<Integer>> variants) {
    Grid points = space.grids().get(grid);
    Sharing<?> sharing = new Sharing<>(space, grid, points.type().design(points));
    if (variants == null) {
      sharing.add(
          IntStream.range(0, points.size()).boxed().toList(),
          IntStream.range(0, space.variants().size()).boxed().toList(),
          true);
    } else {
      // A rule that does not stay shared is copied whole, so each lane must have all its schedules.
      variants.forEach((spec, own) -> sharing.add(List.of(spec), own, false));
    }
    return sharing.layouts();
  }

  private void add(List<Integer> specs, List<Integer> variants, boolean acrossSchedules) {
    Map<Circumstances, List<Integer>> byLimits = group(variants, false);
    Map<Circumstances, Map<Circumstances, List<Integer>>> bySchedule = new HashMap<>();
    byLimits.forEach((limits, own) -> bySchedule.put(limits, group(own, true)));
    for (int number : specs) {
      Spec spec = space.grids().get(grid).spec(number);
      byLimits.forEach(
          (limits, all) -> {
            if (!acrossSchedules || design.followsSchedule(spec, settings.get(all.get(0)))) {
              requireNonNull(bySchedule.get(limits))
                  .forEach((schedule, own) -> add(number, spec, schedule, own));
            } else {
              add(number, spec, limits, all);
            }
          });
    }
  }

  private Map<Circumstances, List<Integer>> group(List<Integer> variants, boolean bySchedule) {
    Map<Circumstances, List<Integer>> groups = new LinkedHashMap<>();
    for (int variant : variants) {
      Setting setting = settings.get(variant);
      Circumstances circumstances =
          new Circumstances(
              bySchedule ? space.variants().get(variant).get(OptionKey.REBALANCE) : null,
              design.followsLimits() ? setting.limits() : Limits.NONE,
              design.optimises(setting) ? variant : -1);
      groups.computeIfAbsent(circumstances, unused -> new ArrayList<>()).add(variant);
    }
    return groups;
  }

  private void add(int number, Spec spec, Circumstances circumstances, List<Integer> variants) {
    Setting setting = settings.get(variants.get(0));
    // A design sees only the usual rows between decisions, which two calendars can have in common.
    int mark = circumstances.cadence == null ? 0 : circumstances.cadence.mark();
    bySignal
        .computeIfAbsent(
            List.of(design.signalKey(spec, setting), mark), unused -> new LinkedHashMap<>())
        .computeIfAbsent(circumstances, unused -> new ArrayList<>())
        .add(new Lane<>(number, design.view(spec, setting), variants));
  }

  private List<SignalPlan> layouts() {
    int mostViews = design.mostViews(settings.get(0));
    int width = design.lanes(settings.get(0));
    List<SignalPlan> layouts = new ArrayList<>();
    for (Map<Circumstances, List<Lane<V>>> signal : bySignal.values()) {
      List<Planned<V>> rules = new ArrayList<>();
      for (List<Lane<V>> alike : signal.values()) {
        alike.sort(Comparator.comparing(Lane::view));
        cut(alike, lane -> List.of(lane.view), width, mostViews).forEach(own -> plan(own, rules));
      }
      rules.sort(Comparator.comparing(rule -> rule.views.get(0)));
      for (List<Planned<V>> own : cut(rules, Planned::views, Integer.MAX_VALUE, mostViews)) {
        layouts.add(new SignalPlan(own.stream().map(Planned::points).toList()));
      }
    }
    return layouts;
  }

  /** Cuts a list into runs of at most so many items, which read at most so many views. */
  private <T> List<List<T>> cut(
      List<T> items, Function<T, List<V>> views, int most, int mostViews) {
    List<List<T>> runs = new ArrayList<>();
    Set<V> seen = new HashSet<>();
    int from = 0;
    for (int at = 0; at < items.size(); at++) {
      List<V> own = views.apply(items.get(at));
      seen.addAll(own);
      if (at > from && (at - from == most || seen.size() > mostViews)) {
        runs.add(items.subList(from, at));
        from = at;
        seen = new HashSet<>(own);
      }
    }
    runs.add(items.subList(from, items.size()));
    return runs;
  }

  /** Variant by variant, so that a full rule's lanes are those of each of its ledgers. */
  private void plan(List<Lane<V>> lanes, List<Planned<V>> rules) {
    List<V> views = lanes.stream().map(Lane::view).toList();
    int variants = lanes.stream().mapToInt(lane -> lane.variants.size()).max().orElseThrow();
    for (int first = 0; first < variants; first += MOST_VARIANTS) {
      IntStream.Builder points = IntStream.builder();
      for (int v = first; v < Math.min(variants, first + MOST_VARIANTS); v++) {
        for (Lane<V> lane : lanes) {
          if (v < lane.variants.size()) {
            points.add(space.point(grid, lane.spec, lane.variants.get(v)));
          }
        }
      }
      rules.add(new Planned<>(points.build().toArray(), views));
    }
  }
}
