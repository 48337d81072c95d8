package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.Covariances;
import io.streamfolio.allocators.variance.TrailingSums;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps the latest rows, and at a decision asks a model for weights from their covariances. An
 * instrument that did not move gets nothing: it is more likely halted than free of risk.
 *
 * <p>The window is the only parameter, so the signal does all the work, for all windows in one
 * pass.
 */
record RollingRisk(RiskModel.Factory models, boolean withFourthPowers)
    implements Design<Integer, double[][]> {
  /** With two rows every correlation is ±1. */
  static final int LEAST_ROWS = 3;

  static final Parameter WINDOW =
      Parameter.integer("window", 250, LEAST_ROWS, 100_000, "Rows that risk is measured over");

  AllocatorType type(String name, String summary) {
    return AllocatorType.designed(name, summary, grid -> this, WINDOW);
  }

  @Override
  public Integer view(Spec spec, Setting setting) {
    return spec.integer(WINDOW);
  }

  @Override
  public Signal<double[][]> signal(List<Integer> windows, Setting setting) {
    RowWindow rows = new RowWindow(windows.get(windows.size() - 1), setting.instruments());
    return new Weights(this, windows, rows, Math.min(lanes(setting), windows.size()));
  }

  @Override
  public Rule<double[][]> rule(List<Spec> specs, int[] views, Setting setting) {
    return Rule.selecting(views);
  }

  @Override
  public int lanes(Setting setting) {
    return setting.listed() > Covariances.NARROW ? 1 : Lanes.WIDTH;
  }

  @Override
  public double signalBytes(List<Integer> windows, Setting setting) {
    double d = setting.listed() + 8;
    return 8 * d * (windows.get(windows.size() - 1) + (3 + 2 * lanes(setting)) * d);
  }

  private static final class Weights implements Signal<double[][]> {
    private final RollingRisk design;
    private final List<Integer> windows;
    private final RowWindow rows;
    private final int lanes;
    private final TrailingSums sums;
    private final CentredSample[] samples;
    private final RiskModel model;
    private final Lanes weights;

    Weights(RollingRisk design, List<Integer> windows, RowWindow rows, int lanes) {
      this.design = design;
      this.windows = windows;
      this.rows = rows;
      this.lanes = lanes;
      int d = rows.width();
      sums = new TrailingSums(rows, design.withFourthPowers);
      samples = new CentredSample[lanes];
      Arrays.setAll(samples, lane -> new CentredSample(d));
      weights = new Lanes(d, lanes);
      model = design.models.create(d, lanes);
    }

    @Override
    public double[][] newFrame() {
      return new double[windows.size()][rows.width()];
    }

    @Override
    public void observe(double[] returns, double[][] frame) {
      rows.add(returns);
    }

    @Override
    public void decide(double[][] frame) {
      sums.reset();
      for (int first = 0; first < frame.length; first += lanes) {
        CentredSample[] own = Arrays.copyOf(samples, Math.min(lanes, frame.length - first));
        for (int lane = 0; lane < own.length; lane++) {
          own[lane].fill(
              sums, Math.min(rows.size(), windows.get(first + lane)), design.withFourthPowers);
        }
        model.weigh(own, weights);
        for (int lane = 0; lane < own.length; lane++) {
          complete(own[lane], weights.get(lane, frame[first + lane]));
        }
      }
    }

    private static void complete(CentredSample sample, double[] weights) {
      if (sample.needsModel()) {
        sample.shareAmongTwins(weights);
      } else if (sample.isFinite() && sample.size() == 1) {
        Arrays.setAll(weights, j -> Math.signum(sample.variance(j)));
      } else {
        Arrays.fill(weights, sample.isFinite() ? 1.0 / weights.length : Double.NaN);
      }
    }

    @Override
    public Signal<double[][]> follow(UniverseChange change) {
      return new Weights(design, windows, rows.follow(change, false), lanes);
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
}
