package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.TrailingSums;
import io.streamfolio.allocators.variance.solver.PackedRisk;
import io.streamfolio.allocators.variance.solver.RiskColumns;
import io.streamfolio.mandate.Objective;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.symmetric.SymmetricLanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The design of {@link LedoitWolf}. Under a mandate a frame has, in place of each window's weights,
 * the lower triangle of its shrunk covariance over m, in which one that did not move has only
 * zeros.
 */
record ShrunkRisk(RollingRisk plain) implements Design<Integer, double[][]> {
  @Override
  public boolean optimises(Setting setting) {
    return setting.mandated();
  }

  @Override
  public Object signalKey(Spec spec, Setting setting) {
    return setting.mandated();
  }

  @Override
  public Integer view(Spec spec, Setting setting) {
    return plain.view(spec, setting);
  }

  @Override
  public Signal<double[][]> signal(List<Integer> windows, Setting setting) {
    return setting.mandated()
        ? new Triangles(
            windows, new RowWindow(windows.get(windows.size() - 1), setting.instruments()))
        : plain.signal(windows, setting);
  }

  @Override
  public Rule<double[][]> rule(List<Spec> specs, int[] views, Setting setting) {
    return setting.mandated()
        ? new LeastRisk(views, setting.instruments())
        : plain.rule(specs, views, setting);
  }

  @Override
  public int lanes(Setting setting) {
    return plain.lanes(setting);
  }

  @Override
  public double signalBytes(List<Integer> windows, Setting setting) {
    return plain.signalBytes(windows, setting);
  }

  @Override
  public double frameBytes(List<Integer> windows, Setting setting) {
    double d = setting.listed();
    return plain.frameBytes(windows, setting)
        + (setting.mandated() ? windows.size() * 4 * d * d : 0);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record LeastRisk(int[] views, int instruments) implements Rule<double[][]> {
    @Override
    public void target(double[][] triangles, Lanes weights) {
      weights.fill(1.0 / instruments);
    }

    @Override
    public @Nullable Optimiser optimiser(double[][] triangles, int lane) {
      double[] triangle = triangles[views[lane]];
      int[] still =
          IntStream.range(0, instruments)
              .filter(j -> triangle[SymmetricLanes.start(j) + j] == 0)
              .toArray();
      return still.length == instruments
          ? null
          : solver ->
              new Objective(
                  new RiskColumns(new PackedRisk(triangle, instruments)),
                  STILL_RIDGE,
                  new double[instruments],
                  0,
                  0,
                  null,
                  still);
    }

    @Override
    public Rule<double[][]> follow(UniverseChange change) {
      return new LeastRisk(views, change.instruments());
    }
  }

  /** Keeps the matrix regular where a limit forces weight onto what did not move. */
  private static final double STILL_RIDGE = 1e-12;

  private record Triangles(List<Integer> windows, RowWindow rows) implements Signal<double[][]> {
    @Override
    public double[][] newFrame() {
      return new double[windows.size()][SymmetricLanes.start(rows.width())];
    }

    @Override
    public void observe(double[] returns, double[][] frame) {
      rows.add(returns);
    }

    @Override
    public void decide(double[][] frame) {
      TrailingSums sums = new TrailingSums(rows, true);
      sums.reset();
      CentredSample sample = new CentredSample(rows.width());
      for (int view = 0; view < frame.length; view++) {
        sample.fill(sums, Math.min(rows.size(), windows.get(view)), true);
        Arrays.fill(frame[view], sample.isFinite() ? 0 : Double.NaN);
        if (sample.isFinite() && sample.size() > 0) {
          shrink(sample, frame[view]);
        }
      }
    }

    private void shrink(CentredSample sample, double[] triangle) {
      double trace = 0;
      double size = 0;
      for (int i = 0, at = 0; i < rows.width(); i++) {
        trace += sample.variance(i);
        for (int j = 0; j <= i; j++, at++) {
          triangle[at] =
              sample.variance(i) > 0 && sample.variance(j) > 0
                  ? sample.covariance(i, j, 1.0 / sample.rows())
                  : 0;
          size += (i == j ? 1 : 2) * triangle[at] * triangle[at];
        }
      }
      double mean = trace / sample.size();
      double intensity = LedoitWolf.intensity(sample, size, Math.max(0, size - trace * mean));
      Arrays.setAll(triangle, at -> triangle[at] * (1 - intensity) / mean);
      for (int i = 0; i < rows.width(); i++) {
        triangle[SymmetricLanes.start(i) + i] += sample.variance(i) > 0 ? intensity : 0;
      }
    }

    @Override
    public Signal<double[][]> follow(UniverseChange change) {
      return new Triangles(windows, rows.follow(change, false));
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
