package io.streamfolio.sweep.plan;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * How a sweep is cut into shards. Each shard computes the signals that its own rules read, so only
 * rows cross the network; a signal is repeated only where that keeps every subtask busy. No result
 * depends on the cuts.
 */
public final class Plan {
  /** Roughly the most state in one shard, which a checkpoint copies at a time. */
  private static final double SHARD_BYTES = 64 << 20;

  /** With this many pieces for each shard, dealing them out is even enough. */
  private static final int PIECES = 8;

  private final ParameterSpace space;
  private final boolean traces;
  private final List<List<SignalPlan>> shards = new ArrayList<>();
  private final double bytes;
  private int dealt;

  /** The plan of all a sweep's points. */
  public static Plan of(ParameterSpace space, int parallelism) {
    return new Plan(space, parallelism, List.of());
  }

  /** The plan of some points alone, each of which reports all its events. */
  public static Plan tracing(ParameterSpace space, int parallelism, List<Integer> points) {
    return new Plan(space, parallelism, points);
  }

  private Plan(ParameterSpace space, int parallelism, List<Integer> traced) {
    this.space = space;
    traces = !traced.isEmpty();
    List<List<SignalPlan>> byGrid = new ArrayList<>();
    for (int grid = 0; grid < space.grids().size(); grid++) {
      byGrid.add(layouts(grid, traced));
    }
    bytes = byGrid.stream().mapToDouble(own -> Footprint.bytes(space, own)).sum();
    double count = parallelism * Math.ceil(bytes / SHARD_BYTES / parallelism);
    int rules = byGrid.stream().flatMap(List::stream).mapToInt(each -> each.rules().size()).sum();
    while (shards.size() < Math.min(count, rules)) {
      shards.add(new ArrayList<>());
    }
    byGrid.forEach(this::deal);
    shards.removeIf(List::isEmpty);
  }

  private List<SignalPlan> layouts(int grid, List<Integer> traced) {
    Map<Integer, List<Integer>> chosen = traces ? new TreeMap<>() : null;
    for (int point : traced) {
      if (chosen != null && space.gridOf(point) == grid) {
        chosen
            .computeIfAbsent(space.specOf(point), unused -> new ArrayList<>())
            .add(space.variantOf(point));
      }
    }
    if (chosen != null && chosen.isEmpty()) {
      return List.of();
    }
    return space.grids().get(grid).usesHindsight()
        ? List.of(foreseen(grid, traced))
        : Sharing.layouts(space, grid, chosen);
  }

  /** A hindsight benchmark's weights depend on its spec, and on when it trades. */
  private SignalPlan foreseen(int grid, List<Integer> traced) {
    int first = space.point(grid, 0, 0);
    int end = space.point(grid, space.grids().get(grid).size(), 0);
    Map<List<Object>, IntStream.Builder> rules = new LinkedHashMap<>();
    for (int point = first; point < end; point++) {
      Terms terms = space.terms(point);
      if (!traces || traced.contains(point)) {
        List<Object> key =
            List.of(
                space.specOf(point), terms.get(OptionKey.REBALANCE), terms.get(OptionKey.DELAY));
        rules.computeIfAbsent(key, unused -> IntStream.builder()).add(point);
      }
    }
    return new SignalPlan(rules.values().stream().map(points -> points.build().toArray()).toList());
  }

  /** Each grid is spread over all the shards, because allocators differ greatly in cost. */
  private void deal(List<SignalPlan> layouts) {
    int count = shards.size();
    int parts = 1;
    while (layouts.size() < PIECES * count && layouts.size() * parts % count != 0) {
      parts++;
    }
    for (SignalPlan layout : layouts) {
      for (SignalPlan part : split(layout, Math.min(parts, mostParts(layout)))) {
        shards.get(toAndFro(dealt++, count)).add(part);
      }
    }
  }

  /** A trace's few rules cost less than their signal, unless they report decisions on most rows. */
  private int mostParts(SignalPlan layout) {
    boolean light = traces && layout.points().allMatch(point -> space.terms(point).rebalance() > 4);
    return light ? 1 : layout.rules().size();
  }

  /** Runs of neighbours stay together, as they read the same views. */
  private static List<SignalPlan> split(SignalPlan layout, int parts) {
    List<SignalPlan> split = new ArrayList<>();
    while (split.size() < parts) {
      split.add(new SignalPlan(new ArrayList<>()));
    }
    int rules = layout.rules().size();
    long pieces = Math.min(rules, (long) PIECES * parts);
    for (int rule = 0; rule < rules; rule++) {
      split
          .get(toAndFro((int) (rule * pieces / rules), parts))
          .rules()
          .add(layout.rules().get(rule));
    }
    return split;
  }

  /** 0, 1, 1, 0, 0, …, which evens out a cost that rises along a grid. */
  private static int toAndFro(int turn, int count) {
    return turn / count % 2 == 0 ? turn % count : count - 1 - turn % count;
  }

  public ParameterSpace space() {
    return space;
  }

  /** Whether each backtest reports all its events, and not only its outcome. */
  public boolean traces() {
    return traces;
  }

  /** Roughly the state of all the shards together, once their windows have filled. */
  public double bytes() {
    return bytes;
  }

  public int shards() {
    return shards.size();
  }

  public List<SignalPlan> layouts(int shard) {
    return shards.get(shard);
  }
}
