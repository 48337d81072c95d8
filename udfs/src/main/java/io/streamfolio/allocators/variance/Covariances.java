package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.solver.PackedRisk;
import io.streamfolio.allocators.variance.solver.Scatter;
import io.streamfolio.numerics.symmetric.SymmetricLanes;
import io.streamfolio.numerics.symmetric.TridiagonalForm;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The signal of {@link SampleVariance}: at a decision, each sample's mean and covariance. */
public final class Covariances implements Signal<Covariances.Sample[]> {
  /** Up to this many instruments, matrices are small enough to lie side by side in lanes. */
  public static final int NARROW = 64;

  /** The lookback that stands for all the rows since the last decision. */
  static final int SINCE_DECISION = Integer.MAX_VALUE;

  /** Where a ridge and a pivot are both below this share of the trace, Σ has too few digits. */
  static final double ILL_CONDITIONED = 1e-6;

  /** One sample, with Σ in the forms that its points may need. */
  static final class Sample {
    long rows;
    double trace;

    /** μ less its own mean: a constant added to μ changes nothing, and then less has to cancel. */
    double[] excess = new double[0];

    /** Σ itself, unless it is too large or rows have been folded. */
    @Nullable PackedRisk matrix;

    /** Σ as its rows, if it is large, has folded rows, or is ill conditioned; with their μ. */
    @Nullable Scatter scatter;

    double[] excessOfRows = new double[0];

    /** Σ reduced, if so many points read it that this pays; with Q'1 and Q'μ. */
    @Nullable TridiagonalForm form;

    double[] rotatedOnes = new double[0];
    double[] rotatedExcess = new double[0];
  }

  /**
   * What a grid asks of its samples.
   *
   * @param unshrunk whether a point's ridge is {@link #ILL_CONDITIONED}
   * @param dense whether Σ itself is wanted at any width, and nothing else
   */
  record Needs(boolean reduced, boolean unshrunk, boolean dense) {}

  private final List<Integer> lookbacks;
  private final Needs needs;
  private final Setting setting;
  private final ReturnSample rows;
  private final double[] scratch;
  private final boolean narrow;
  private @Nullable TrailingSums sums;

  Covariances(List<Integer> lookbacks, Needs needs, Setting setting, ReturnSample rows) {
    this.lookbacks = lookbacks;
    this.needs = needs;
    this.setting = setting;
    this.rows = rows;
    scratch = new double[setting.instruments()];
    narrow = needs.dense || setting.listed() <= NARROW;
  }

  @Override
  public Sample[] newFrame() {
    return Stream.generate(Sample::new).limit(lookbacks.size()).toArray(Sample[]::new);
  }

  @Override
  public void observe(double[] returns, Sample[] frame) {
    rows.add(setting.signal(returns, scratch));
  }

  @Override
  public void decide(Sample[] frame) {
    if (sums != null) {
      sums.reset();
    }
    for (int view = 0; view < frame.length; view++) {
      frame[view].rows = rows.size(lookbacks.get(view));
      if (frame[view].rows >= 2) {
        describe(lookbacks.get(view), frame[view]);
      }
    }
    rows.decided();
  }

  private void describe(int lookback, Sample sample) {
    sample.scatter = null;
    boolean needsRows = true;
    if (rows.isWhole() && (narrow || needs.reduced)) {
      PackedRisk matrix = sum(sample);
      sample.trace = matrix.trace();
      needsRows =
          !narrow
              || (needs.unshrunk && !(matrix.smallestPivot() >= ILL_CONDITIONED * sample.trace));
    } else {
      sample.matrix = null;
    }
    if (needsRows) {
      double[] mean = rows.mean(lookback);
      sample.scatter = rows.covariance(lookback, mean);
      if (sample.matrix == null) {
        sample.trace = sample.scatter.trace();
      }
      sample.excessOfRows = lessLevel(mean);
    }
    sample.form = needs.reduced && sample.matrix != null ? reduce(sample.matrix, sample) : null;
  }

  private PackedRisk sum(Sample sample) {
    int d = scratch.length;
    if (sums == null) {
      sums = new TrailingSums(rows.window(), false);
    }
    if (sample.matrix == null) {
      sample.matrix = new PackedRisk(new double[SymmetricLanes.start(d)], d);
      sample.excess = new double[d];
    }
    sums.extendTo((int) sample.rows);
    sums.scatter(1 / (sample.rows - 1.0), sample.matrix.entries());
    for (int i = 0; i < d; i++) {
      sample.excess[i] = sums.mean(i);
    }
    lessLevel(sample.excess);
    return sample.matrix;
  }

  private static double[] lessLevel(double[] mean) {
    double level = Scatter.sum(mean) / mean.length;
    for (int j = 0; j < mean.length; j++) {
      mean[j] -= level;
    }
    return mean;
  }

  private TridiagonalForm reduce(PackedRisk matrix, Sample sample) {
    TridiagonalForm form = new TridiagonalForm(matrix.square());
    Arrays.fill(scratch, 1);
    sample.rotatedOnes = form.rotate(scratch);
    sample.rotatedExcess = form.rotate(sample.excess);
    return form;
  }

  @Override
  public Signal<Sample[]> follow(UniverseChange change) {
    return new Covariances(
        lookbacks,
        needs,
        setting.withInstruments(change.instruments()),
        rows.follow(change, setting.logSignal()));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    rows.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    rows.read(in);
  }
}
