package io.streamfolio.sweep.run;

import io.streamfolio.Relisting;
import io.streamfolio.StatePart;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Row;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.market.calendar.Cadence;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.sweep.plan.Footprint;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.SignalPlan;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One signal, the rules that read it, and their ledgers. It knows no allocator but by its design.
 */
final class SignalGroup<V extends Comparable<V>, F> implements Group {
  private final ParameterSpace space;
  private final Design<V, F> design;
  private final boolean traced;
  private final StatePart signalPart;
  private final StatePart rulePart;
  private final List<V> views;
  private final int frames;
  private List<RuleGroup<F>> rules = new ArrayList<>();

  /** Null before row 0. */
  private @Nullable SignalRun<F> run;

  SignalGroup(ParameterSpace space, Design<V, F> design, SignalPlan layout, boolean traced) {
    this.space = space;
    this.design = design;
    this.traced = traced;
    layout.rules().forEach(points -> rules.add(newGroup(points)));
    String name = rules.get(0).books.specs().get(0).type().name();
    signalPart = new StatePart(name + " signal", design.stateVersion());
    rulePart = new StatePart(name + " rule", design.stateVersion());
    Set<V> distinct = new TreeSet<>();
    rules.forEach(group -> distinct.addAll(views(group)));
    views = List.copyOf(distinct);
    frames =
        Footprint.frames(
            design.frameBytes(views, setting(rules.get(0), space.sweep().instruments())));
  }

  private RuleGroup<F> newGroup(int[] points) {
    boolean optimises =
        design.optimises(space.terms(points[0]).setting(space.sweep().instruments()));
    return new RuleGroup<>(space, points, optimises, traced);
  }

  private Setting setting(RuleGroup<F> group, int members) {
    return space
        .terms(group.points[0])
        .setting(space.sweep().instruments())
        .withInstruments(members);
  }

  private List<V> views(RuleGroup<F> group) {
    Setting setting = setting(group, space.sweep().instruments());
    return group.books.specs().stream().map(spec -> design.view(spec, setting)).toList();
  }

  private Signal<F> newSignal(int[] members) {
    return design.signal(views, setting(rules.get(0), members.length));
  }

  private Rule<F> newRule(RuleGroup<F> group, int[] members) {
    int[] places =
        views(group).stream().mapToInt(view -> Collections.binarySearch(views, view)).toArray();
    Rule<F> rule = design.rule(group.books.specs(), places, setting(group, members.length));
    group.rule = rule;
    return rule;
  }

  private SignalRun<F> start(@Nullable Signal<F> signal, int[] members) {
    run =
        new SignalRun<>(
            signal, members, new Schedule(RuleBacktests.terms(space, layout().points().toArray())));
    return run;
  }

  @Override
  public SignalPlan layout() {
    return new SignalPlan(rules.stream().map(group -> group.points).toList());
  }

  @Override
  public void accept(List<Row> rows, Scratch scratch, Outlets outlets) {
    SignalRun<F> signal = run;
    if (signal == null) {
      int[] members = rows.get(0).members();
      signal = start(newSignal(members), members);
      rules.forEach(group -> newRule(group, members));
    }
    for (int from = 0; from < rows.size(); ) {
      long untilTrained = space.sweep().terms().training() - rows.get(from).number();
      if (untilTrained == 0) {
        separateSchedules(signal.members());
      }
      int count = Math.min(frames, rows.size() - from);
      count = untilTrained > 0 ? (int) Math.min(count, untilTrained) : count;
      List<SignalRun.Step<F>> steps = signal.over(rows.subList(from, from + count));
      for (RuleGroup<F> group : rules) {
        group.accept(steps, scratch, outlets);
      }
      from += count;
    }
  }

  /** See {@link Rule#staysShared}. */
  private void separateSchedules(int[] members) {
    List<RuleGroup<F>> separated = new ArrayList<>();
    for (RuleGroup<F> group : rules) {
      Rule<F> shared = group.rule;
      if (shared == null || shared.staysShared()) {
        separated.add(group);
        continue;
      }
      for (int[] points : bySchedule(group.points)) {
        RuleGroup<F> copy = newGroup(points);
        Stateful.copy(shared::write, newRule(copy, members)::read, design.stateVersion());
        copy.books.takeOver(group.books);
        separated.add(copy);
      }
    }
    rules = separated;
  }

  private List<int[]> bySchedule(int[] points) {
    Map<Cadence, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int point : points) {
      groups
          .computeIfAbsent(
              space.terms(point).get(OptionKey.REBALANCE), unused -> IntStream.builder())
          .add(point);
    }
    return groups.values().stream().map(group -> group.build().toArray()).toList();
  }

  @Override
  public void finish(Scratch scratch, Outlets outlets) {
    rules.forEach(group -> group.books.finish(outlets));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ArrayIo.writeInts(out, run == null ? new int[0] : run.members());
    Signal<F> signal = run == null ? null : run.signal();
    out.writeBoolean(signal != null);
    if (signal != null) {
      signalPart.write(out, signal::write);
    }
    for (RuleGroup<F> group : rules) {
      Rule<F> rule = signal == null ? null : group.rule;
      out.writeBoolean(rule != null);
      if (rule != null) {
        rulePart.write(out, rule::write);
      }
      group.books.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    int[] members = Relisting.places(in, ArrayIo.readInts(in));
    Signal<F> signal = in.readBoolean() ? newSignal(members) : null;
    if (signal != null) {
      signalPart.read(in, signal::read);
    }
    if (members.length > 0) {
      start(signal, members);
    }
    for (RuleGroup<F> group : rules) {
      if (in.readBoolean()) {
        rulePart.read(in, newRule(group, members)::read);
      }
      group.books.read(in);
    }
  }

  // What FirstReleaseGrid needs to fill a group piece by piece.

  /** Starts among these members, with a signal in this state or, without one, a failed signal. */
  void restoreSignal(int[] members, StatePart.@Nullable Writer state) {
    Signal<F> signal = state == null ? null : newSignal(members);
    if (signal != null && state != null) {
      Stateful.copy(state, signal::read, 1);
    }
    start(signal, members);
  }

  void restoreRule(int rule, int members, DataInput in) throws IOException {
    newRule(rules.get(rule), new int[members]).read(in, 1);
  }

  void restoreAlone(int[] members, DataInput in) throws IOException {
    Signal<F> signal = newSignal(members);
    design.readAlone(in, 1, signal, newRule(rules.get(0), members));
    start(signal, members);
  }

  void restoreBooks(int rule, DataInput in) throws IOException {
    rules.get(rule).books.read(in);
  }
}
