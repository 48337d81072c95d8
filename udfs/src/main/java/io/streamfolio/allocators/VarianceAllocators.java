package io.streamfolio.allocators;

import java.util.List;

/** The minimum-variance allocators. */
final class VarianceAllocators {
  static final List<AllocatorType> TYPES = List.of();

  private VarianceAllocators() {}
}
