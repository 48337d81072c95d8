package io.streamfolio.allocators;


import io.streamfolio.BadInputException;
import io.streamfolio.allocators.benchmark.BestConstantRebalanced;
import io.streamfolio.allocators.benchmark.BestStock;
import io.streamfolio.allocators.benchmark.BuyAndHold;
import io.streamfolio.allocators.benchmark.Naive;
import io.streamfolio.allocators.online.Anticor;
import io.streamfolio.allocators.online.ConfidenceWeighted;
import io.streamfolio.allocators.online.ExponentiatedGradient;
import io.streamfolio.allocators.online.MovingAverageReversion;
import io.streamfolio.allocators.online.OnlineNewtonStep;
import io.streamfolio.allocators.online.PassiveAggressive;
import io.streamfolio.allocators.rewrls.REwrls;
import io.streamfolio.allocators.risk.HierarchicalRiskParity;
import io.streamfolio.allocators.risk.LedoitWolf;
import io.streamfolio.allocators.risk.RiskParity;
import io.streamfolio.allocators.variance.OnlineVariance;
import io.streamfolio.allocators.variance.SampleVariance;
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
          REwrls.TYPE,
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
