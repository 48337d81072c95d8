package io.streamfolio.allocators;

import io.streamfolio.mandate.WeightLimits;

/**
 * What a portfolio may hold. An absent limit is infinite.
 *
 * @param maxWeight the largest size of one position, long or short
 * @param maxGross the largest sum of the positions' sizes
 */
public record Limits(boolean longOnly, double maxWeight, double maxGross) implements WeightLimits {
  public static final Limits NONE =
      new Limits(false, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  public Limits {
    if (!(maxWeight > 0 && maxGross > 0)) {
      throw new IllegalArgumentException("limits must be positive");
    }
  }
}
