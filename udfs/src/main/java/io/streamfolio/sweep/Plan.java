package io.streamfolio.sweep;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.streamfolio.allocators.rewrls.Recursion;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * How a sweep is cut up. A family is the backtests that share one SVD, or those that need none; it
 * computes its features once, and is cut into shards. No result depends on the cuts.
 */
public final class Plan {
  /** Roughly the most state in one shard, which a checkpoint copies at a time. */
  private static final double SHARD_BYTES = 4 << 20;

  /**
   * What makes a plan, the same in every subtask.
   *
   * @param traced if not empty, the only points to run, each reporting all its events
   */
  public record Recipe(Sweep sweep, int parallelism, List<Integer> traced) implements Serializable {
    public Plan plan() {
      return new Plan(this);
    }
  }

  /** A shard's slots, and the range of its family's views that they use. */
  private record Cut(List<Slot> slots, int firstView, int endView) {}

  private record Family(
      List<View> views, Map<View, Integer> numbers, int firstShard, int endShard) {}

  private final Space space;
  private final boolean traces;
  private final List<Family> families = new ArrayList<>();
  private final List<Cut> cuts = new ArrayList<>();
  private final List<Family> owners = new ArrayList<>();

  private Plan(Recipe recipe) {
    space = recipe.sweep.space();
    traces = !recipe.traced.isEmpty();
    List<Slot> slots =
        traces
            ? recipe.traced.stream().map(point -> Slots.of(space, point)).toList()
            : Slots.all(space);
    slots.stream()
        .collect(groupingBy(Slot::window, TreeMap::new, toList()))
        .values()
        .forEach(family -> addFamily(family, recipe.parallelism));
  }

  private void addFamily(List<Slot> slots, int parallelism) {
    List<View> views =
        slots.stream()
            .map(Slot::view)
            .filter(Objects::nonNull)
            .distinct()
            .sorted(View.ORDER)
            .toList();
    Map<View, Integer> numbers = new HashMap<>();
    views.forEach(view -> numbers.put(view, numbers.size()));
    int count = shardCount(slots.size(), parallelism);
    Family family = new Family(views, numbers, cuts.size(), cuts.size() + count);
    families.add(family);
    List<Slot> sorted = new ArrayList<>(slots);
    sorted.sort(Comparator.comparingInt(slot -> viewNumber(family, slot)));
    for (int shard = 0; shard < count; shard++) {
      List<Slot> own = new ArrayList<>();
      if (views.isEmpty()) {
        // Dealt like cards, because allocators differ greatly in cost.
        for (int s = shard; s < sorted.size(); s += count) {
          own.add(sorted.get(s));
        }
      } else {
        // In runs, so that each shard is sent few views.
        own.addAll(
            sorted.subList(
                boundary(shard, count, sorted.size()), boundary(shard + 1, count, sorted.size())));
      }
      int end = views.isEmpty() ? 0 : viewNumber(family, own.get(own.size() - 1)) + 1;
      cuts.add(new Cut(own, viewNumber(family, own.get(0)), end));
      owners.add(family);
    }
  }

  private static int boundary(int shard, int shards, int slots) {
    return (int) ((long) shard * slots / shards);
  }

  private static int viewNumber(Family family, Slot slot) {
    return slot.view() == null ? 0 : requireNonNull(family.numbers.get(slot.view()));
  }

  private int shardCount(int slots, int parallelism) {
    int d = space.sweep().instruments();
    double perShard = Math.max(4, SHARD_BYTES / (4096 + 4.0 * d * d * Recursion.lanesFor(d)));
    return (int) Math.min(slots, parallelism * Math.ceil(slots / perShard / parallelism));
  }

  public Space space() {
    return space;
  }

  public int families() {
    return families.size();
  }

  public int shards() {
    return cuts.size();
  }

  /** A family's shards are numbered from this one on, up to {@link #endShard}. */
  public int firstShard(int family) {
    return families.get(family).firstShard;
  }

  public int endShard(int family) {
    return families.get(family).endShard;
  }

  public int backtests(int shard) {
    return cuts.get(shard).slots.stream().mapToInt(Slot::backtests).sum();
  }

  public Features newFeatures(int family) {
    return new Features(space, families.get(family).views);
  }

  /** The part of its family's step that a shard needs. */
  public Step share(Step step, int shard) {
    return step.only(cuts.get(shard).firstView, cuts.get(shard).endView);
  }

  public Shard newShard(int shard) {
    Cut cut = cuts.get(shard);
    List<Unit> units = new ArrayList<>();
    for (Slot slot : cut.slots) {
      units.add(Unit.of(space, slot, viewNumber(owners.get(shard), slot) - cut.firstView, traces));
    }
    return new Shard(units);
  }
}
