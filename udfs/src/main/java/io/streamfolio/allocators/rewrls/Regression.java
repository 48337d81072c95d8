package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.rewrls.Regressors.Frame;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** R-EWRLS's rule: a {@link Recursion}, whose β gives the weights BB'(β/σ), or β if published. */
final class Regression implements Rule<Frame> {
  private final List<Model> models;
  private final int[] views;
  private final Recursion recursion;
  private final Lanes samples;
  private final Lanes beta;
  private final Lanes loadings;
  private final double[] sums = new double[Lanes.WIDTH];
  private final double[] sizes = new double[Lanes.WIDTH];
  private final int[] kept;

  Regression(List<Model> models, int[] views, int instruments) {
    this(models, views, instruments, new Recursion(models, instruments));
  }

  private Regression(List<Model> models, int[] views, int instruments, Recursion recursion) {
    this.models = models;
    this.views = views;
    this.recursion = recursion;
    samples = new Lanes(instruments + 1, views.length);
    beta = new Lanes(instruments, views.length);
    loadings = new Lanes(instruments, views.length);
    kept = new int[views.length];
  }

  @Override
  public void observe(Frame frame) {
    samples.select(frame.samples, views);
    recursion.update(samples);
  }

  @Override
  public void target(Frame frame, Lanes weights) {
    recursion.coefficients(beta);
    weights.select(frame.inverseScales, views);
    weights.multiply(beta);
    project(frame, weights);
    for (int lane = 0; lane < views.length; lane++) {
      if (models.get(lane).published()) {
        weights.set(lane, beta, lane);
      }
    }
    weights.sums(sums, sizes);
    for (int lane = 0; lane < views.length; lane++) {
      if (kept[lane] < 0 || sizes[lane] == 0) {
        weights.fill(lane, kept[lane] == Frame.FAILED ? Double.NaN : 1.0 / weights.length());
        sums[lane] = 1;
      } else {
        sums[lane] = 1 / (models.get(lane).budget() ? sums[lane] : sizes[lane]);
      }
    }
    weights.scale(sums);
  }

  /** v ← BB'v, with each lane's own rank. */
  private void project(Frame frame, Lanes v) {
    int most = 0;
    for (int lane = 0; lane < views.length; lane++) {
      kept[lane] = frame.kept[views[lane]];
      most = Math.max(most, kept[lane]);
    }
    frame.transposed.transposeTimes(0, v.length(), most, v, loadings, 0);
    for (int lane = 0; lane < views.length; lane++) {
      for (int i = Math.max(0, kept[lane]); i < most; i++) {
        loadings.set(i, lane, 0);
      }
    }
    frame.basis.transposeTimes(0, most, loadings, v);
  }

  @Override
  public Map<String, Double> diagnostics(int lane) {
    return models.get(lane).rank() == Subspace.AUTO
        ? Map.of("rank", (double) Math.max(0, kept[lane]))
        : Map.of();
  }

  @Override
  public Rule<Frame> follow(UniverseChange change) {
    return new Regression(models, views, change.instruments(), recursion.follow(change));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    recursion.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    recursion.read(in);
  }
}
