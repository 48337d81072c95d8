package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.rewrls.Regressors.Frame;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** R-EWRLS's rule: a {@link Recursion}, whose β gives the weights BB'(β/σ), or β if published. */
final class Regression implements Rule<Frame> {
  private final List<Model> models;
  private final int[] views;
  private final Recursion recursion;
  private final Lanes samples;
  private final Lanes beta;
  private final double[] ones;
  private final Projector.Scratch scratch;
  private final double[] sums = new double[Lanes.WIDTH];
  private final double[] sizes = new double[Lanes.WIDTH];
  private final int[] kept;

  // A bit for each lane that has the published variant, and for each whose weights sum to one.
  private int published;
  private int budgeted;

  Regression(List<Model> models, int[] views, int instruments) {
    this(models, views, instruments, new Recursion(models, instruments));
  }

  private Regression(List<Model> models, int[] views, int instruments, Recursion recursion) {
    this.models = models;
    this.views = views;
    this.recursion = recursion;
    samples = new Lanes(instruments + 1, views.length);
    beta = new Lanes(instruments, views.length);
    ones = new double[instruments];
    Arrays.fill(ones, 1);
    scratch = new Projector.Scratch(instruments, views.length);
    kept = new int[views.length];
    for (int lane = 0; lane < views.length; lane++) {
      published |= models.get(lane).published() ? 1 << lane : 0;
      budgeted |= models.get(lane).budget() ? 1 << lane : 0;
    }
  }

  @Override
  public void observe(Frame frame) {
    samples.select(frame.samples, views);
    recursion.update(samples);
  }

  @Override
  public void target(Frame frame, Lanes weights) {
    boolean alike = true;
    for (int lane = 0; lane < views.length; lane++) {
      kept[lane] = frame.kept[views[lane]];
      alike &= frame.inverseScales[views[lane]] == frame.inverseScales[views[0]];
    }
    if (published != 0 || !alike) {
      recursion.coefficients(ones, beta);
    }
    if (alike) {
      recursion.coefficients(frame.inverseScales[views[0]], weights);
    } else {
      weights.select(frame.inverseScales, views);
      weights.multiply(beta);
    }
    frame.projector.project(weights, kept, scratch);
    weights.setSome(published, beta);
    weights.sums(sums, sizes);
    for (int lane = 0; lane < views.length; lane++) {
      if (kept[lane] < 0 || sizes[lane] == 0) {
        weights.fill(lane, kept[lane] == Frame.FAILED ? Double.NaN : 1.0 / weights.length());
        sums[lane] = 1;
      } else {
        sums[lane] = 1 / ((budgeted >> lane & 1) != 0 ? sums[lane] : sizes[lane]);
      }
    }
    weights.scale(sums);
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
