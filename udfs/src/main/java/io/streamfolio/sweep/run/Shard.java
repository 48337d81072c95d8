package io.streamfolio.sweep.run;

import io.streamfolio.StatePart;
import io.streamfolio.accounting.Row;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.SignalPlan;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The backtests under one key. Its state says which they are and how they are grouped. */
public final class Shard implements Stateful {
  private static final StatePart PART = new StatePart("shard", 1);

  private final ParameterSpace space;
  private final boolean traced;
  private final Scratch scratch;
  private final Map<Integer, Design<?, ?>> designs = new HashMap<>();
  private final List<Group> groups = new ArrayList<>();

  private final Supplier<List<SignalPlan>> planned;

  /**
   * Makes a shard that has seen nothing.
   *
   * @param planned asked at the first row, and never if the shard is restored
   * @param traced whether each backtest reports all its events, and not only its outcome
   */
  public Shard(ParameterSpace space, Supplier<List<SignalPlan>> planned, boolean traced) {
    this.space = space;
    this.planned = planned;
    this.traced = traced;
    scratch = new Scratch(space.sweep().instruments());
  }

  public static Shard of(Plan plan, int number) {
    return new Shard(plan.space(), () -> plan.layouts(number), plan.traces());
  }

  private Group add(SignalPlan layout) {
    int number = space.gridOf(layout.rules().get(0)[0]);
    Grid grid = space.grids().get(number);
    Group group =
        grid.usesHindsight()
            ? new HindsightGroup(space, layout, traced)
            : new SignalGroup<>(
                space,
                designs.computeIfAbsent(number, unused -> grid.type().design(grid)),
                layout,
                traced);
    groups.add(group);
    return group;
  }

  /** Each group takes all the rows in turn, so that its state stays in the cache meanwhile. */
  public void accept(List<Row> rows, Outlets outlets) {
    if (groups.isEmpty()) {
      planned.get().forEach(this::add);
    }
    for (Group group : groups) {
      group.accept(rows, scratch, outlets);
    }
  }

  public void finish(Outlets outlets) {
    groups.forEach(group -> group.finish(scratch, outlets));
  }

  @Override
  public void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          out.writeInt(groups.size());
          for (Group group : groups) {
            group.layout().write(out);
            group.write(out);
          }
        });
  }

  /** Reads what this wrote, or the grid of a walk-forward portfolio of release 0.1.0. */
  @Override
  public void read(DataInput input) throws IOException {
    PART.read(
        input,
        (in, version) -> {
          if (version == StatePart.UNLABELLED) {
            groups.addAll(new FirstReleaseGrid(space).read(in));
            return;
          }
          for (int left = in.readInt(); left > 0; left--) {
            add(SignalPlan.read(in)).read(in);
          }
        });
  }
}
