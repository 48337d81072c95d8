package io.streamfolio.allocators.variance;

import io.streamfolio.BadInputException;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.variance.solver.Constraints;
import io.streamfolio.numerics.Lanes;
import java.util.List;

/**
 * The paper's benchmarks on a sample's mean μ and covariance Σ. With A = Σ + shrink·tr(Σ)·I, VAR is
 * g = A⁻¹1/1'A⁻¹1, and M-VAR is A⁻¹μ + (1 − 1'A⁻¹μ)·g.
 */
public final class SampleVariance implements Design<Integer, Covariances.Sample[]> {
  private static final Parameter SHRINK =
      Parameter.real(
          "shrink", 1, 0, 1e12, "Ridge added to the covariance, as a multiple of its trace");
  private static final Parameter LOOKBACK =
      Parameter.integer(
              "lookback", 2, 2, 100_000, "Rows in the sample; none means since the last decision")
          .orByDefault("none");
  public static final AllocatorType MINIMUM_VARIANCE =
      AllocatorType.designed(
          "var",
          "Minimum variance on a shrunk sample covariance",
          grid -> new SampleVariance(grid, false),
          SHRINK,
          LOOKBACK,
          Constraints.GROSS,
          Constraints.MAX_WEIGHT,
          Constraints.INERTIA);
  public static final AllocatorType MEAN_VARIANCE =
      AllocatorType.designed(
          "m-var",
          "Mean-variance on a sample mean and a shrunk sample covariance",
          grid -> new SampleVariance(grid, true),
          SHRINK,
          LOOKBACK);

  /** From this many values of shrink, one reduction of Σ beats a factorisation for each. */
  private static final int MANY_SHRINKS = 48;

  private final boolean seeksReturn;
  private final Covariances.Needs needs;

  private SampleVariance(Grid grid, boolean seeksReturn) {
    this.seeksReturn = seeksReturn;
    List<String> shrinks = grid.values(SHRINK);
    needs =
        new Covariances.Needs(
            shrinks.size() >= MANY_SHRINKS,
            shrinks.stream()
                .anyMatch(text -> Double.parseDouble(text) < Covariances.ILL_CONDITIONED),
            false);
  }

  private static boolean rolls(Spec spec) {
    return !spec.is(LOOKBACK, "none");
  }

  @Override
  public Object signalKey(Spec spec, Setting setting) {
    return rolls(spec) ? 0 : setting.rebalance();
  }

  @Override
  public Integer view(Spec spec, Setting setting) {
    return rolls(spec) ? spec.integer(LOOKBACK) : Covariances.SINCE_DECISION;
  }

  @Override
  public Signal<Covariances.Sample[]> signal(List<Integer> lookbacks, Setting setting) {
    return new Covariances(lookbacks, needs, setting, sample(lookbacks, setting));
  }

  private static ReturnSample sample(List<Integer> lookbacks, Setting setting) {
    int longest = lookbacks.get(lookbacks.size() - 1);
    return longest == Covariances.SINCE_DECISION
        ? ReturnSample.betweenDecisions(setting)
        : ReturnSample.rolling(longest, setting.instruments());
  }

  @Override
  public Rule<Covariances.Sample[]> rule(List<Spec> specs, int[] views, Setting setting) {
    SampleVarianceRule rule =
        new SampleVarianceRule(
            views,
            specs.stream().mapToDouble(spec -> spec.real(SHRINK)).toArray(),
            specs.stream().map(spec -> constraints(spec, setting)).toArray(Constraints[]::new),
            seeksReturn,
            setting.instruments());
    return optimises(setting)
        ? new MandatedVarianceRule(rule, views, setting.listed() > Covariances.NARROW)
        : rule;
  }

  @Override
  public boolean optimises(Setting setting) {
    return !seeksReturn && setting.mandated();
  }

  private Constraints constraints(Spec spec, Setting setting) {
    return seeksReturn ? Constraints.free(setting.instruments()) : Constraints.of(spec, setting);
  }

  @Override
  public int lanes(Setting setting) {
    return needs.reduced() || setting.listed() <= Covariances.NARROW ? Lanes.WIDTH : 1;
  }

  @Override
  public int mostViews(Setting setting) {
    return needs.reduced() || setting.listed() > Covariances.NARROW ? 1 : 96;
  }

  /** Without a ridge, where a constrained solver starts can show in its result. */
  @Override
  public boolean followsSchedule(Spec spec, Setting setting) {
    boolean unshrunk = spec.real(SHRINK) < Covariances.ILL_CONDITIONED;
    return !rolls(spec)
        || (!seeksReturn && Constraints.hasInertia(spec))
        || (unshrunk && !constraints(spec, setting).isFree());
  }

  @Override
  public boolean followsLimits() {
    return !seeksReturn;
  }

  @Override
  public void check(Spec spec, Setting setting) {
    if (!rolls(spec) && setting.rebalance() < 2) {
      throw new BadInputException(
          ("%1$s estimates a covariance from the rows between decisions, and --rebalance 1 leaves"
                  + " only one; set lookback, as in %1$s:lookback=250, or rebalance less often")
              .formatted(spec.type().name()));
    }
    constraints(spec, setting);
  }

  @Override
  public double laneBytes(Spec spec, Setting setting) {
    double d = setting.listed();
    return 200 + 40 * d + (needs.reduced() || d > Covariances.NARROW ? 0 : 4 * d * d);
  }

  @Override
  public double signalBytes(List<Integer> lookbacks, Setting setting) {
    double d = setting.listed() + 8;
    return 8 * d * (sample(lookbacks, setting).window().capacity() + d);
  }

  @Override
  public double frameBytes(List<Integer> lookbacks, Setting setting) {
    double d = setting.listed() + 8;
    double matrix = d * d * (needs.reduced() ? 12 : 4);
    boolean hasRows = needs.unshrunk() || setting.listed() > Covariances.NARROW;
    return lookbacks.size() * (matrix + (hasRows ? signalBytes(lookbacks, setting) : 0));
  }
}
