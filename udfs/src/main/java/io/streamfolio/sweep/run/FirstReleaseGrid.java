package io.streamfolio.sweep.run;

import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.rewrls.REwrls;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.SignalPlan;
import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Reads the grid of a walk-forward portfolio as release 0.1.0 stored it: the signals, then the
 * rules with their ledgers, unlabelled and in the order of that release's plan. This class repeats
 * that plan, and so must never change. Points go on in the groups that they were stored in.
 */
final class FirstReleaseGrid {
  private static final int LANES = 8;
  private static final int NARROW = 64;

  private final ParameterSpace space;
  private final Grid grid;
  private final Design<?, ?> design;
  private final int instruments;

  /** The space has one grid and one variant, so a point's number is its spec's. */
  FirstReleaseGrid(ParameterSpace space) {
    this.space = space;
    grid = space.grids().get(0);
    design = grid.type().design(grid);
    instruments = space.sweep().instruments();
  }

  List<Group> read(DataInput in) throws IOException {
    return grid.type().equals(REwrls.TYPE) ? readByWindow(in) : readOneByOne(in);
  }

  private SignalGroup<?, ?> group(List<int[]> rules) {
    return new SignalGroup<>(space, design, new SignalPlan(rules), false);
  }

  /** Each point was an allocator of its own, and they were dealt to the shards like cards. */
  private List<Group> readOneByOne(DataInput in) throws IOException {
    boolean hadSignal = in.readBoolean();
    if (hadSignal) {
      throw new IOException("the state is not that of the grid " + grid);
    }
    double lanes = instruments > NARROW ? 1 : LANES;
    double perShard = Math.max(4, (4 << 20) / (4096 + 4.0 * instruments * instruments * lanes));
    int shards = (int) Math.min(grid.size(), Math.ceil(grid.size() / perShard));
    List<Group> groups = new ArrayList<>();
    for (int shard = 0; shard < shards; shard++) {
      for (int point = shard; point < grid.size(); point += shards) {
        groups.add(readPoint(point, in));
      }
    }
    return groups;
  }

  private Group readPoint(int point, DataInput in) throws IOException {
    SignalGroup<?, ?> group = group(List.of(new int[] {point}));
    in.readInt(); // The number of instruments.
    int[] members = ArrayIo.readInts(in);
    if (in.readBoolean()) {
      group.restoreAlone(members, in);
    } else if (members.length > 0) {
      group.restoreSignal(members, null);
    }
    group.restoreBooks(0, in);
    return group;
  }

  /** A signal served a window. Its rules were cut into shards in runs, which kept their order. */
  private List<Group> readByWindow(DataInput in) throws IOException {
    List<SignalGroup<?, ?>> groups = new ArrayList<>();
    BitSet failed = new BitSet();
    for (List<int[]> rules : rulesByWindow().values()) {
      SignalGroup<?, ?> group = group(rules);
      if (in.readBoolean()) {
        int[] members = ArrayIo.readInts(in);
        List<Spec> specs = rules.stream().map(points -> grid.spec(points[0])).toList();
        group.restoreSignal(
            members, out -> REwrls.reorderFirstRelease(specs, members.length, in, out));
      } else {
        failed.set(groups.size());
      }
      groups.add(group);
    }
    for (int g = 0; g < groups.size(); g++) {
      SignalGroup<?, ?> group = groups.get(g);
      for (int rule = 0, rules = group.layout().rules().size(); rule < rules; rule++) {
        int members = in.readInt();
        if (members > 0) {
          group.restoreRule(rule, members, in);
        }
        if (members > 0 && failed.get(g)) {
          group.restoreSignal(new int[members], null);
        }
        group.restoreBooks(rule, in);
      }
    }
    return List.copyOf(groups);
  }

  /** Up to eight values of λ made a rule, and rules were sorted by their other parameters. */
  private Map<Double, List<int[]>> rulesByWindow() {
    int lanes = instruments > NARROW ? 1 : LANES;
    int lambdas = grid.count("lambda");
    int stride = grid.stride("lambda");
    Map<Double, List<int[]>> rules = new TreeMap<>();
    for (int spec = 0; spec < grid.size(); spec++) {
      int first = spec;
      int step = spec / stride % lambdas;
      if (step % lanes == 0) {
        rules
            .computeIfAbsent(value(spec, "window"), unused -> new ArrayList<>())
            .add(
                IntStream.range(0, Math.min(lanes, lambdas - step))
                    .map(k -> first + k * stride)
                    .toArray());
      }
    }
    Comparator<int[]> order =
        Comparator.<int[]>comparingDouble(points -> value(points[0], "rank"))
            .thenComparingDouble(points -> value(points[0], "scale-window"))
            .thenComparingDouble(points -> value(points[0], "nu"));
    rules.values().forEach(own -> own.sort(order));
    return rules;
  }

  private double value(int spec, String parameter) {
    String text = grid.value(spec, parameter);
    return text.equals("auto") ? 0 : Double.parseDouble(text);
  }
}
