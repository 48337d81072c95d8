package io.streamfolio.allocators.builtin;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.benchmark.BestConstantRebalanced;
import io.streamfolio.allocators.benchmark.BestStock;
import io.streamfolio.allocators.benchmark.BuyAndHold;
import io.streamfolio.allocators.benchmark.Fixed;
import io.streamfolio.allocators.benchmark.Naive;
import io.streamfolio.allocators.blend.Auto;
import io.streamfolio.allocators.online.Anticor;
import io.streamfolio.allocators.online.ConfidenceWeighted;
import io.streamfolio.allocators.online.ExponentiatedGradient;
import io.streamfolio.allocators.online.MedianReversion;
import io.streamfolio.allocators.online.MovingAverageReversion;
import io.streamfolio.allocators.online.OnlineNewtonStep;
import io.streamfolio.allocators.online.PassiveAggressive;
import io.streamfolio.allocators.online.Universal;
import io.streamfolio.allocators.pattern.Corn;
import io.streamfolio.allocators.pattern.Momentum;
import io.streamfolio.allocators.rewrls.REwrls;
import io.streamfolio.allocators.risk.HierarchicalRiskParity;
import io.streamfolio.allocators.risk.InverseVolatility;
import io.streamfolio.allocators.risk.LedoitWolf;
import io.streamfolio.allocators.risk.MaxDiversification;
import io.streamfolio.allocators.risk.RiskParity;
import io.streamfolio.allocators.variance.MeanVariance;
import io.streamfolio.allocators.variance.OnlineVariance;
import io.streamfolio.allocators.variance.SampleVariance;

/** The allocators that come with Streamfolio. */
public final class BuiltIn {
  private BuiltIn() {}

  /** In the order of the help. */
  public static AllocatorType[] types() {
    return new AllocatorType[] {
      Auto.TYPE,
      Naive.TYPE,
      Fixed.TYPE,
      SampleVariance.MINIMUM_VARIANCE,
      SampleVariance.MEAN_VARIANCE,
      OnlineVariance.TYPE,
      REwrls.TYPE,
      ExponentiatedGradient.TYPE,
      BuyAndHold.TYPE,
      OnlineNewtonStep.TYPE,
      PassiveAggressive.TYPE,
      MovingAverageReversion.TYPE,
      MedianReversion.TYPE,
      ConfidenceWeighted.TYPE,
      Anticor.TYPE,
      Universal.TYPE,
      Corn.TYPE,
      Momentum.TYPE,
      MeanVariance.TYPE,
      LedoitWolf.TYPE,
      RiskParity.TYPE,
      HierarchicalRiskParity.TYPE,
      InverseVolatility.TYPE,
      MaxDiversification.TYPE,
      new BestStock(),
      new BestConstantRebalanced()
    };
  }
}
