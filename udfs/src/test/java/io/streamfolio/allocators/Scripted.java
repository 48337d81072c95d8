package io.streamfolio.allocators;

import java.io.DataInput;
import java.io.DataOutput;

/**
 * An allocator for tests of the accounting: it gives the targets it was handed, round and round.
 */
public final class Scripted implements Allocator {
  private final double[][] targets;
  private int decisions;

  private Scripted(double[][] targets) {
    this.targets = targets;
  }

  public static Spec spec(double[]... targets) {
    return Spec.of(AllocatorType.of("scripted", "", (spec, setting) -> new Scripted(targets)));
  }

  @Override
  public void observe(double[] returns) {}

  @Override
  public void target(double[] weights) {
    System.arraycopy(targets[decisions++ % targets.length], 0, weights, 0, weights.length);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void write(DataOutput out) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void read(DataInput in) {
    throw new UnsupportedOperationException();
  }
}
