package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.UniverseChange;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** R-EWRLS's signal: one SVD a row for every rank, and each robust scale once. */
final class Regressors implements Signal<Regressors.Frame> {
  /** The parameters of a robust scale. */
  record Scaling(int window, double nu) {}

  /**
   * The parameters that decide a point's samples.
   *
   * @param vectors how many singular vectors to find for it
   */
  record Denoising(int window, int rank, int scaleWindow, double nu, int vectors)
      implements Comparable<Denoising> {
    /** By rising rank, which lets each denoising build on the last. */
    private static final Comparator<Denoising> ORDER =
        Comparator.comparingInt(Denoising::window)
            .thenComparingInt(Denoising::rank)
            .thenComparingInt(Denoising::scaleWindow)
            .thenComparingDouble(Denoising::nu)
            .thenComparingInt(Denoising::vectors);

    Scaling scaling() {
      return new Scaling(scaleWindow, nu);
    }

    @Override
    public int compareTo(Denoising other) {
      return ORDER.compare(this, other);
    }
  }

  /** One row's values, by view. */
  static final class Frame {
    /** What {@link #kept} is before a view has a scale. */
    static final int NOT_READY = -1;

    /** What it is when the rows are not finite. */
    static final int FAILED = -2;

    /** x̃ and then y; zeros if the row is skipped. */
    final double[][] samples;

    // At a decision: 1/σ, how many of the singular vectors count, and those.
    final double[][] inverseScales;
    final int[] kept;
    final Projector projector = new Projector();

    private final double[][] byScaling;

    private Frame(int[] scalingOfView, int scalings, int instruments) {
      samples = new double[scalingOfView.length][instruments + 1];
      byScaling = new double[scalings][instruments];
      inverseScales = new double[scalingOfView.length][];
      Arrays.setAll(inverseScales, view -> byScaling[scalingOfView[view]]);
      kept = new int[scalingOfView.length];
    }
  }

  private final int[] ranks;
  private final int[] scalingOfView;
  private final RobustScale[] scales;
  private Setting setting;
  private Subspace subspace;
  private double[] scratch;

  Regressors(List<Denoising> views, Setting setting) {
    this.setting = setting;
    int d = setting.instruments();
    List<Scaling> scalings = scalings(views);
    ranks = views.stream().mapToInt(Denoising::rank).toArray();
    scalingOfView = views.stream().mapToInt(view -> scalings.indexOf(view.scaling())).toArray();
    scales =
        scalings.stream()
            .map(scaling -> new RobustScale(d, scaling.window, scaling.nu))
            .toArray(RobustScale[]::new);
    int vectors = views.stream().mapToInt(Denoising::vectors).max().orElseThrow();
    subspace = new Subspace(d, views.get(0).window, vectors);
    scratch = new double[d];
  }

  static List<Scaling> scalings(List<Denoising> views) {
    return views.stream().map(Denoising::scaling).distinct().toList();
  }

  @Override
  public Frame newFrame() {
    return new Frame(scalingOfView, scales.length, setting.instruments());
  }

  @Override
  public void observe(double[] returns, Frame frame) {
    double[] row = setting.signal(returns, scratch);
    subspace.observe(row);
    for (RobustScale scale : scales) {
      scale.observe(row);
    }
    for (int view = 0; view < ranks.length; view++) {
      int kept = kept(view);
      if (kept >= 0) {
        scales[scalingOfView[view]].standardise(subspace.denoise(ranks[view]), frame.samples[view]);
      } else {
        Arrays.fill(frame.samples[view], kept == Frame.FAILED ? Double.NaN : 0);
      }
    }
  }

  private int kept(int view) {
    try {
      return scales[scalingOfView[view]].isReady() ? subspace.kept(ranks[view]) : Frame.NOT_READY;
    } catch (ArithmeticException e) {
      return Frame.FAILED;
    }
  }

  @Override
  public void decide(Frame frame) {
    for (int view = 0; view < ranks.length; view++) {
      frame.kept[view] = kept(view);
    }
    for (int s = 0; s < scales.length; s++) {
      for (int j = 0; j < scratch.length; j++) {
        frame.byScaling[s][j] = scales[s].isReady() ? 1 / scales[s].sigma()[j] : 0;
      }
    }
    frame.projector.set(subspace, frame.kept, scratch.length);
  }

  @Override
  public Signal<Frame> follow(UniverseChange change) {
    subspace = subspace.follow(change, setting.logSignal());
    Arrays.setAll(scales, s -> scales[s].follow(change, setting.logSignal()));
    setting = setting.withInstruments(change.instruments());
    scratch = new double[change.instruments()];
    return this;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (RobustScale scale : scales) {
      scale.write(out);
    }
    subspace.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    for (RobustScale scale : scales) {
      scale.read(in);
    }
    subspace.read(in);
  }
}
