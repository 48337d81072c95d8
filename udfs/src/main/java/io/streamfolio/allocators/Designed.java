package io.streamfolio.allocators;

import io.streamfolio.mandate.Fitting;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A type whose allocator is its {@link Design} with one point. */
record Designed(
    String name, String summary, List<Parameter> parameters, Function<Grid, Design<?, ?>> designs)
    implements AllocatorType {
  @Override
  public Design<?, ?> design(Grid grid) {
    return designs.apply(grid);
  }

  @Override
  public Allocator create(Spec spec, Setting setting) {
    return alone(design(Grid.of(spec)), spec, setting);
  }

  private static <V extends Comparable<V>, F> Allocator alone(
      Design<V, F> design, Spec spec, Setting setting) {
    design.check(spec, setting);
    return new Alone<>(
        design,
        design.signal(List.of(design.view(spec, setting)), setting),
        design.rule(List.of(spec), new int[1], setting),
        setting.instruments(),
        setting.limits());
  }

  private static final class Alone<F> implements Allocator, Optimising {
    private final Design<?, F> design;
    private final Signal<F> signal;
    private final Rule<F> rule;
    private final F frame;
    private final Lanes lane;
    private final Limits limits;

    Alone(Design<?, F> design, Signal<F> signal, Rule<F> rule, int instruments, Limits limits) {
      this.limits = limits;
      this.design = design;
      this.signal = signal;
      this.rule = rule;
      frame = signal.newFrame();
      lane = new Lanes(instruments, 1);
    }

    @Override
    public void observe(double[] returns) {
      signal.observe(returns, frame);
      rule.observe(frame);
    }

    @Override
    public void target(double[] weights) {
      Optimiser problem = propose(weights);
      if (problem != null) {
        Fitting.solveFromCash(problem, limits, weights);
      }
    }

    @Override
    public @Nullable Optimiser propose(double[] weights) {
      signal.decide(frame);
      rule.target(frame, lane);
      lane.get(0, weights);
      return rule.optimiser(frame, 0);
    }

    @Override
    public Allocator follow(UniverseChange change) {
      return new Alone<>(
          design, signal.follow(change), rule.follow(change), change.instruments(), limits);
    }

    @Override
    public Map<String, Double> diagnostics() {
      return rule.diagnostics(0);
    }

    @Override
    public int stateVersion() {
      return design.stateVersion();
    }

    @Override
    public void write(DataOutput out) throws IOException {
      signal.write(out);
      rule.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
      read(in, stateVersion());
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
      design.readAlone(in, version, signal, rule);
    }
  }
}
