package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import io.streamfolio.allocators.rewrls.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** Every allocator: the built-in ones, then those that jars on the class path offer. */
public final class Allocators {
  private static final List<AllocatorType> BUILT_IN =
      List.of(
          Naive.TYPE,
          SampleVariance.MINIMUM_VARIANCE,
          SampleVariance.MEAN_VARIANCE,
          OnlineVariance.TYPE,
          Model.TYPE,
          ExponentiatedGradient.TYPE,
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

  private Allocators() {}

  public static List<AllocatorType> all() {
    List<AllocatorType> types = new ArrayList<>(BUILT_IN);
    for (AllocatorType type : ServiceLoader.load(AllocatorType.class)) {
      if (types.stream().anyMatch(known -> known.name().equals(type.name()))) {
        throw new BadInputException(
            "%s offers the strategy '%s', which exists already; give it another name"
                .formatted(type.getClass().getName(), type.name()));
      }
      types.add(type);
    }
    return List.copyOf(types);
  }

  static AllocatorType named(String name) {
    // Built-in names skip the search of the class path, which a restore would pay for every key.
    for (AllocatorType type : BUILT_IN) {
      if (type.name().equals(name)) {
        return type;
      }
    }
    List<AllocatorType> types = all();
    for (AllocatorType type : types) {
      if (type.name().equals(name)) {
        return type;
      }
    }
    String known = types.stream().map(AllocatorType::name).collect(Collectors.joining(", "));
    throw new BadInputException("unknown strategy '" + name + "'; choose one of " + known);
  }
}
