package io.streamfolio.sweep;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.rewrls.Model;
import io.streamfolio.allocators.rewrls.Recursion;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Groups a sweep's backtests by the learning that they can share. */
final class Slots {
  /** Past this many variants, repeating the learning costs little and lets the work spread. */
  private static final int MAX_VARIANTS = 256;

  private Slots() {}

  static List<Slot> all(Space space) {
    List<Slot> slots = new ArrayList<>();
    for (int g = 0; g < space.grids().size(); g++) {
      Grid grid = space.grids().get(g);
      boolean laned = grid.type().equals(Model.TYPE);
      int lanes = laned ? Recursion.lanesFor(space.sweep().instruments()) : 1;
      int count = laned ? grid.count(Model.LAMBDA.name()) : 1;
      int stride = grid.stride(Model.LAMBDA.name());
      List<int[]> groups = variantGroups(space, grid);
      for (int spec = 0; spec < grid.size(); spec++) {
        int step = spec / stride % count;
        if (step % lanes == 0) {
          int first = spec;
          int[] specs =
              IntStream.range(0, Math.min(lanes, count - step))
                  .map(k -> first + k * stride)
                  .toArray();
          View view = viewOf(grid, spec);
          for (int[] variants : groups) {
            slots.add(new Slot(g, specs, variants, view));
          }
        }
      }
    }
    return slots;
  }

  /** The slot of one backtest alone. */
  static Slot of(Space space, int point) {
    int grid = space.gridOf(point);
    int spec = space.specOf(point);
    return new Slot(
        grid,
        new int[] {spec},
        new int[] {space.variantOf(point)},
        viewOf(space.grids().get(grid), spec));
  }

  private static @Nullable View viewOf(Grid grid, int spec) {
    return grid.type().equals(Model.TYPE) ? View.of(Model.of(grid.spec(spec))) : null;
  }

  /** The variants under which one allocator of this grid would behave the same. */
  static List<int[]> variantGroups(Space space, Grid grid) {
    Function<Integer, Object> behaviour;
    if (grid.type().equals(Model.TYPE)) {
      behaviour = variant -> 0; // Its learning ignores when it is asked for a target.
    } else if (grid.type() instanceof Hindsight) {
      behaviour = variant -> variant;
    } else {
      behaviour = variant -> space.variants().get(variant).setting(1);
    }
    Collection<List<Integer>> alike =
        IntStream.range(0, space.variants().size())
            .boxed()
            .collect(groupingBy(behaviour, LinkedHashMap::new, toList()))
            .values();
    List<int[]> groups = new ArrayList<>();
    for (List<Integer> group : alike) {
      for (int from = 0; from < group.size(); from += MAX_VARIANTS) {
        groups.add(
            group.subList(from, Math.min(group.size(), from + MAX_VARIANTS)).stream()
                .mapToInt(v -> v)
                .toArray());
      }
    }
    return groups;
  }
}
