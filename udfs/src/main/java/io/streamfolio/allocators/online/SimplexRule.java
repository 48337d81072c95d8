package io.streamfolio.allocators.online;

import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** A rule whose state is each lane's weights on the simplex, which are also its target. */
abstract class SimplexRule<F> implements Rule<F> {
  final int lanes;
  final OnlineKernels kernels;
  Lanes weights;

  /** Scratch space for a step. */
  Lanes direction;

  /** Each lane's size of step; an unused lane's stays 0. */
  final double[] sizes = new double[Lanes.WIDTH];

  final double[] products = new double[Lanes.WIDTH];

  SimplexRule(int lanes, int instruments) {
    this.lanes = lanes;
    weights = Lanes.filled(instruments, lanes, 1.0 / instruments);
    direction = new Lanes(instruments, lanes);
    kernels = OnlineKernels.of(weights);
  }

  static double[] values(List<Spec> specs, Parameter parameter) {
    return specs.stream().mapToDouble(spec -> spec.real(parameter)).toArray();
  }

  /** Leaves each lane's w'x in {@link #products}, and x in {@link #direction}. */
  final void weigh(double[] x) {
    direction.setAll(x);
    weights.dot(direction, products);
  }

  @Override
  public final void target(F frame, Lanes target) {
    target.set(weights);
  }

  @Override
  public Rule<F> follow(UniverseChange change) {
    weights = weights.map(change.instruments(), change::weights);
    direction = new Lanes(change.instruments(), lanes);
    return this;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    weights.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    weights.read(in);
  }
}
