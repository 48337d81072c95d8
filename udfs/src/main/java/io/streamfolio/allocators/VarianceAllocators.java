package io.streamfolio.allocators;

import java.util.List;

/** The minimum-variance allocators. */
final class VarianceAllocators {
  static final List<AllocatorType> TYPES =
      List.of(SampleVariance.MINIMUM_VARIANCE, SampleVariance.MEAN_VARIANCE, OnlineVariance.TYPE);

  private VarianceAllocators() {}
}
