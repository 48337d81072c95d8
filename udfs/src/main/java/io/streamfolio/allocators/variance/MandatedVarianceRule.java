package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.mandate.Objective;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The problem of {@code var} under a mandate, for each lane's shrinkage and constraints. */
final class MandatedVarianceRule implements Rule<Covariances.Sample[]> {
  private final SampleVarianceRule plain;
  private final int[] views;
  private final boolean wide;

  MandatedVarianceRule(SampleVarianceRule plain, int[] views, boolean wide) {
    this.plain = plain;
    this.views = views;
    this.wide = wide;
  }

  @Override
  public void target(Covariances.Sample[] samples, Lanes weights) {
    for (int lane = 0; lane < views.length; lane++) {
      weights.fill(lane, plain.constraints(lane).evenWeight());
      if (!plain.chooses(samples[views[lane]], lane)) {
        plain.constraints(lane).decided(weights, lane);
      }
    }
  }

  @Override
  public @Nullable Optimiser optimiser(Covariances.Sample[] samples, int lane) {
    Covariances.Sample sample = samples[views[lane]];
    if (!plain.chooses(sample, lane)) {
      return null;
    }
    return new Optimiser() {
      @Override
      public Objective objective(Function<Objective, double[]> solver) {
        return plain.objective(sample, lane, wide);
      }

      @Override
      public void solved(double[] weights) {
        plain.constraints(lane).solved(weights);
      }
    };
  }

  @Override
  public Rule<Covariances.Sample[]> follow(UniverseChange change) {
    return new MandatedVarianceRule(plain.follow(change), views, wide);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    plain.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    plain.read(in, version);
  }
}
