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
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest rows, and at a decision asks a model for weights from their covariances. An
 * instrument that did not move gets nothing: it is more likely halted than free of risk.
 */
record RollingRisk(RiskModel.Factory models) implements Design<Integer, CentredSample[]> {
  /** With two rows every correlation is ±1. */
  private static final int LEAST_ROWS = 3;

  private static final Parameter WINDOW =
      Parameter.integer("window", 250, LEAST_ROWS, 100_000, "Rows that risk is measured over");

  static AllocatorType type(String name, String summary, RiskModel.Factory models) {
    return AllocatorType.designed(name, summary, grid -> new RollingRisk(models), WINDOW);
  }

  @Override
  public Integer view(Spec spec, Setting setting) {
    return spec.integer(WINDOW);
  }

  @Override
  public Signal<CentredSample[]> signal(List<Integer> windows, Setting setting) {
    return new Samples(
        windows, new RowWindow(windows.get(windows.size() - 1), setting.instruments()));
  }

  @Override
  public Rule<CentredSample[]> rule(List<Spec> specs, int[] views, Setting setting) {
    return new Weigher(models, views);
  }

  @Override
  public int lanes(Setting setting) {
    return setting.listed() > Covariances.NARROW ? 1 : Lanes.WIDTH;
  }

  @Override
  public int mostViews(Setting setting) {
    return setting.listed() > Covariances.NARROW ? 8 : 64;
  }

  @Override
  public double laneBytes(Spec spec, Setting setting) {
    return 500 + 16.0 * setting.listed() * (setting.listed() + 8);
  }

  @Override
  public double signalBytes(List<Integer> windows, Setting setting) {
    double d = setting.listed() + 8;
    return 8 * d * (windows.get(windows.size() - 1) + d);
  }

  @Override
  public double frameBytes(List<Integer> windows, Setting setting) {
    return windows.size() * (300 + 4.0 * setting.listed() * (setting.listed() + 5));
  }

  private static final class Samples implements Signal<CentredSample[]> {
    private final List<Integer> windows;
    private final RowWindow rows;
    private @Nullable TrailingSums sums;

    Samples(List<Integer> windows, RowWindow rows) {
      this.windows = windows;
      this.rows = rows;
    }

    @Override
    public CentredSample[] newFrame() {
      return Stream.generate(CentredSample::new)
          .limit(windows.size())
          .toArray(CentredSample[]::new);
    }

    @Override
    public void observe(double[] returns, CentredSample[] frame) {
      rows.add(returns);
    }

    @Override
    public void decide(CentredSample[] frame) {
      if (sums == null) {
        sums = new TrailingSums(rows);
      }
      sums.reset();
      for (int view = 0; view < frame.length; view++) {
        if (rows.size() < LEAST_ROWS) {
          frame[view].clear();
        } else {
          frame[view].fill(sums, Math.min(rows.size(), windows.get(view)), rows.width());
        }
      }
    }

    @Override
    public Signal<CentredSample[]> follow(UniverseChange change) {
      return new Samples(windows, rows.follow(change, false));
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

  private static final class Weigher implements Rule<CentredSample[]> {
    private final RiskModel.Factory models;
    private final int[] views;
    private @Nullable RiskModel model;

    Weigher(RiskModel.Factory models, int[] views) {
      this.models = models;
      this.views = views;
    }

    @Override
    public void target(CentredSample[] frame, Lanes weights) {
      if (model == null) {
        model = models.create(weights.length(), views.length);
      }
      List<CentredSample> samples = new ArrayList<>(views.length);
      for (int view : views) {
        if (needsModel(frame[view])) {
          samples.add(frame[view]);
        }
      }
      double[][] found = samples.isEmpty() ? new double[0][] : model.weights(samples);
      for (int lane = 0, next = 0; lane < views.length; lane++) {
        CentredSample sample = frame[views[lane]];
        if (!sample.isFinite() || sample.size() == 0) {
          weights.fill(lane, sample.isFinite() ? 1.0 / weights.length() : Double.NaN);
          continue;
        }
        double[] chosen = needsModel(sample) ? found[next++] : new double[] {1};
        sample.shareAmongTwins(chosen);
        weights.fill(lane, 0);
        for (int i = 0; i < chosen.length; i++) {
          weights.set(sample.instrument(i), lane, chosen[i]);
        }
      }
    }

    private static boolean needsModel(CentredSample sample) {
      return sample.isFinite() && sample.size() > 1;
    }

    @Override
    public Rule<CentredSample[]> follow(UniverseChange change) {
      return new Weigher(models, views);
    }
  }
}
