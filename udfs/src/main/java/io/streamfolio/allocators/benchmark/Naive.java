package io.streamfolio.allocators.benchmark;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.ReturnsSignal;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.Lanes;

/** Equal weights. It has no state. */
public final class Naive implements Rule<double[]> {
  private static final ReturnsSignal.Reader DESIGN = (specs, views, setting) -> new Naive();

  public static final AllocatorType TYPE =
      AllocatorType.designed("naive", "Equal weights", grid -> DESIGN);

  private Naive() {}

  @Override
  public void target(double[] returns, Lanes weights) {
    weights.fill(1.0 / weights.length());
  }

  @Override
  public Rule<double[]> follow(UniverseChange change) {
    return this;
  }
}
