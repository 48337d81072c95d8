package io.streamfolio.allocators.variance;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.solver.PackedRisk;
import io.streamfolio.allocators.variance.solver.RiskColumns;
import io.streamfolio.mandate.Objective;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.symmetric.SymmetricLanes;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Markowitz's problem on a rolling sample: minimises γ·w'Σw − μ'w + κ·Σ|w − h| over fully invested
 * weights, where h is what is held. The mandate solves it, with or without limits.
 */
public final class MeanVariance implements Design<Integer, Covariances.Sample[]> {
  private static final Parameter RISK_AVERSION =
      Parameter.positive("risk-aversion", 10, 1e12, "Weight of the variance against the mean");
  private static final Parameter WINDOW =
      Parameter.integer("window", 500, 2, 100_000, "Rows in the sample");
  private static final Parameter MEAN =
      Parameter.flag("mean", true, "Seek the sample's mean return, and not only low variance");
  private static final Parameter PENALTY =
      Parameter.real(
              "penalty",
              0,
              0,
              1e6,
              "Return given up for a unit of turnover; auto is the cost, spread over the rows held")
          .or("auto");

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "mean-variance",
          "Markowitz's weights under the limits, with a penalty on trading",
          grid -> new MeanVariance(),
          RISK_AVERSION,
          WINDOW,
          MEAN,
          PENALTY);

  private MeanVariance() {}

  @Override
  public Integer view(Spec spec, Setting setting) {
    return spec.integer(WINDOW);
  }

  @Override
  public Signal<Covariances.Sample[]> signal(List<Integer> windows, Setting setting) {
    return new Covariances(
        windows,
        new Covariances.Needs(false, false, true),
        setting,
        ReturnSample.rolling(windows.get(windows.size() - 1), setting.instruments()));
  }

  @Override
  public Rule<Covariances.Sample[]> rule(List<Spec> specs, int[] views, Setting setting) {
    return new Rule<>() {
      @Override
      public void target(Covariances.Sample[] samples, Lanes weights) {
        weights.fill(1.0 / weights.length());
      }

      @Override
      public @Nullable Optimiser optimiser(Covariances.Sample[] samples, int lane) {
        Covariances.Sample sample = samples[views[lane]];
        boolean still =
            sample.rows < 2
                || sample.trace <= SampleVarianceRule.NO_MOVEMENT * sample.excess.length;
        return still ? null : solver -> objective(specs.get(lane), sample, setting);
      }

      @Override
      public Rule<Covariances.Sample[]> follow(UniverseChange change) {
        return this;
      }
    };
  }

  /** The problem divided by 2γ. A slight ridge picks the most even of several optima. */
  private static Objective objective(Spec spec, Covariances.Sample sample, Setting setting) {
    int d = sample.excess.length;
    double scale = 1 / (2 * spec.real(RISK_AVERSION));
    // With no more rows than instruments, some mixtures seem to gain without risk, and without end.
    double reward = spec.flag(MEAN) && (sample.rows > d || setting.isBounded()) ? scale : 0;
    boolean auto = spec.is(PENALTY, "auto");
    return new Objective(
        new RiskColumns(requireNonNull(sample.matrix)),
        (hasTwins(sample.matrix) ? Covariances.ILL_CONDITIONED : SampleVarianceRule.LEAST_SHRINK)
            * sample.trace
            / d,
        Arrays.stream(sample.excess).map(mean -> 0 - reward * mean).toArray(),
        auto ? 0 : scale * spec.real(PENALTY),
        auto ? scale / setting.rebalance() : 0,
        null,
        new int[0]);
  }

  /** Only the ridge tells such instruments apart, so it has to stand clear of rounding. */
  private static boolean hasTwins(PackedRisk risk) {
    double[] entries = risk.entries();
    for (int i = 1; i < risk.width(); i++) {
      int row = SymmetricLanes.start(i);
      for (int j = 0; j < i; j++) {
        if (entries[row + j] == entries[row + i]
            && entries[row + j] == entries[SymmetricLanes.start(j) + j]) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public boolean optimises(Setting setting) {
    return true;
  }

  @Override
  public int mostViews(Setting setting) {
    return setting.listed() > Covariances.NARROW ? 1 : 96;
  }

  @Override
  public void check(Spec spec, Setting setting) {
    if (spec.flag(MEAN) && spec.integer(WINDOW) <= setting.listed() && !setting.isBounded()) {
      throw new BadInputException(
          ("mean-variance has no best weights when its window of %d rows is no longer than the %d"
               + " instruments are many; lengthen window, set mean=false, or bound the weights, as"
               + " with --long-only")
              .formatted(spec.integer(WINDOW), setting.listed()));
    }
  }

  @Override
  public double signalBytes(List<Integer> windows, Setting setting) {
    double d = setting.listed() + 8;
    return 8 * d * (windows.get(windows.size() - 1) + 3 * d);
  }

  @Override
  public double frameBytes(List<Integer> windows, Setting setting) {
    double d = setting.listed() + 8;
    return windows.size() * 4 * d * d;
  }
}
