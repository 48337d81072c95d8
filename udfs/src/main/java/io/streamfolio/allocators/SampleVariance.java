package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The paper's benchmarks on a sample's mean μ and covariance Σ. With A = Σ + shrink·tr(Σ)·I, VAR is
 * g = A⁻¹1/1'A⁻¹1, and M-VAR is A⁻¹μ + (1 − 1'A⁻¹μ)·g.
 */
final class SampleVariance implements Allocator {
  private static final Parameter SHRINK =
      Parameter.real(
          "shrink", 1, 0, 1e12, "Ridge added to the covariance, as a multiple of its trace");
  private static final Parameter LOOKBACK =
      Parameter.integer(
              "lookback", 2, 2, 100_000, "Rows in the sample; none means since the last decision")
          .orByDefault("none");
  static final AllocatorType MINIMUM_VARIANCE =
      AllocatorType.of(
          "var",
          "Minimum variance on a shrunk sample covariance",
          (spec, setting) -> create(spec, setting, false),
          SHRINK,
          LOOKBACK,
          Mandate.GROSS,
          Mandate.MAX_WEIGHT,
          Mandate.INERTIA);
  static final AllocatorType MEAN_VARIANCE =
      AllocatorType.of(
          "m-var",
          "Mean-variance on a sample mean and a shrunk sample covariance",
          (spec, setting) -> create(spec, setting, true),
          SHRINK,
          LOOKBACK);

  /** A return is rounded to about 1e-16, so a variance this small is no movement at all. */
  private static final double NO_MOVEMENT = 1e-30;

  /** A singular covariance gets this much shrinkage, which picks the most even of its optima. */
  private static final double LEAST_SHRINK = 1e-9;

  private final Setting setting;
  private final double shrink;
  private final boolean seeksReturn;
  private final Mandate mandate;
  private final ReturnSample sample;
  private final double[] signal;

  private SampleVariance(
      Setting setting, double shrink, boolean seeksReturn, Mandate mandate, ReturnSample sample) {
    this.setting = setting;
    this.shrink = shrink;
    this.seeksReturn = seeksReturn;
    this.mandate = mandate;
    this.sample = sample;
    signal = new double[setting.instruments()];
  }

  private static Allocator create(Spec spec, Setting setting, boolean seeksReturn) {
    boolean rolling = !spec.is(LOOKBACK, "none");
    if (!rolling && setting.rebalance() < 2) {
      throw new BadInputException(
          ("%1$s estimates a covariance from the rows between decisions, and --rebalance 1 leaves"
                  + " only one; set lookback, as in %1$s:lookback=250, or rebalance less often")
              .formatted(spec.type().name()));
    }
    ReturnSample sample =
        rolling
            ? ReturnSample.rolling(spec.integer(LOOKBACK), setting.instruments())
            : ReturnSample.betweenDecisions(setting);
    Mandate mandate = seeksReturn ? Mandate.free(setting.instruments()) : Mandate.of(spec, setting);
    return new SampleVariance(setting, spec.real(SHRINK), seeksReturn, mandate, sample);
  }

  @Override
  public void observe(double[] returns) {
    sample.add(setting.signal(returns, signal));
  }

  @Override
  public void target(double[] weights) {
    mandate.evenWeights(weights);
    if (sample.size() >= 2 && mandate.leavesChoice()) {
      double[] mean = sample.mean();
      Scatter covariance = sample.covariance(mean);
      if (!(covariance.trace() <= NO_MOVEMENT * weights.length)) {
        optimise(mean, covariance, weights);
      }
    }
    sample.decided();
    mandate.decided(weights);
  }

  private void optimise(double[] mean, Scatter covariance, double[] weights) {
    double ridge = ridge(covariance);
    if (!mandate.isFree()) {
      double[] optimum = mandate.problem(covariance).solve(ridge, mandate.start()).weights();
      System.arraycopy(optimum, 0, weights, 0, weights.length);
      return;
    }
    RidgeSystem system = new RidgeSystem(covariance, ridge);
    system.minimumVariance(weights);
    if (seeksReturn) {
      // A constant added to μ changes nothing, and without one less has to cancel.
      double level = Scatter.sum(mean) / mean.length;
      for (int j = 0; j < mean.length; j++) {
        mean[j] -= level;
      }
      system.solve(mean);
      double rest = 1 - Scatter.sum(mean);
      for (int j = 0; j < weights.length; j++) {
        weights[j] = mean[j] + rest * weights[j];
      }
    }
  }

  private double ridge(Scatter covariance) {
    double wanted = shrink * covariance.trace();
    double least = LEAST_SHRINK * covariance.trace();
    boolean loaded = shrink + mandate.inertia() / covariance.width() >= LEAST_SHRINK;
    boolean regular = loaded || new RidgeSystem(covariance, 0).smallestPivot() >= least;
    return regular ? wanted : least;
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return new SampleVariance(
        setting.withInstruments(change.instruments()),
        shrink,
        seeksReturn,
        mandate.follow(change),
        sample.follow(change, setting.logSignal()));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    sample.write(out);
    mandate.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    sample.read(in);
    mandate.read(in);
  }
}
