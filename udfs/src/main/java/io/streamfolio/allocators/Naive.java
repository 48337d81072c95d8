package io.streamfolio.allocators;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.Arrays;

/** Equal weights. It has no state. */
final class Naive implements Allocator {
  static final AllocatorType TYPE =
      AllocatorType.of("naive", "Equal weights", (spec, setting) -> new Naive());

  static void equalWeights(double[] weights) {
    Arrays.fill(weights, 1.0 / weights.length);
  }

  @Override
  public void observe(double[] returns) {}

  @Override
  public void target(double[] weights) {
    equalWeights(weights);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return this;
  }

  @Override
  public void write(DataOutput out) {}

  @Override
  public void read(DataInput in) {}
}
