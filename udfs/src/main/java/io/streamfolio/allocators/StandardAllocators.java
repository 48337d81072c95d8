package io.streamfolio.allocators;

import java.util.List;

/** The field's standard allocators. */
final class StandardAllocators {
  static final List<AllocatorType> TYPES = List.of();

  private StandardAllocators() {}
}
