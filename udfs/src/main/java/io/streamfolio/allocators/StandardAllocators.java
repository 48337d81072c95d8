package io.streamfolio.allocators;

import java.util.List;

/** The field's standard allocators. */
final class StandardAllocators {
  static final List<AllocatorType> TYPES =
      List.of(
          BuyAndHold.TYPE,
          OnlineNewtonStep.TYPE,
          PassiveAggressive.TYPE,
          MovingAverageReversion.TYPE,
          ConfidenceWeighted.TYPE,
          Anticor.TYPE,
          LedoitWolf.TYPE,
          RiskParity.TYPE,
          HierarchicalRiskParity.TYPE,
          new BestStock(),
          new BestConstantRebalanced());

  private StandardAllocators() {}
}
