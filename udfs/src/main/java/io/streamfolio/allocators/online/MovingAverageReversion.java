package io.streamfolio.allocators.online;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import java.io.DataInput;
import java.io.IOException;
import java.util.List;

/**
 * OLMAR (Li and Hoi). The forecast f of the next price relatives is each price's moving average
 * over the price. With u = f − mean(f), the weights move by u·max(0, ε − w'f)/u'u and are projected
 * onto the simplex.
 *
 * <p>The simple average starts as in its authors' toolbox: no move on the first row, and the latest
 * relatives as the forecast until there are window + 1 rows.
 */
public final class MovingAverageReversion implements Design<Forecasts.Average, Forecasts.Frame> {
  private static final Parameter AVERAGE =
      Parameter.choice("average", "The kind of moving average", "simple", "exponential");
  private static final Parameter EPSILON =
      Parameter.real("epsilon", 10, 0, 1e6, "Forecast price relative below which the weights move");
  private static final Parameter WINDOW =
      Parameter.integer("window", 5, 2, 100_000, "Prices in the simple average");
  private static final Parameter ALPHA =
      Parameter.positive("alpha", 0.5, 1, "Weight of the latest price in the exponential average");
  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "olmar",
          "Moving-average reversion: buys what is furthest below its average price",
          grid -> new MovingAverageReversion(),
          AVERAGE,
          EPSILON,
          WINDOW,
          ALPHA);

  private MovingAverageReversion() {}

  @Override
  public Forecasts.Average view(Spec spec, Setting setting) {
    return spec.is(AVERAGE, "simple")
        ? new Forecasts.Average(spec.integer(WINDOW), 0)
        : new Forecasts.Average(0, spec.real(ALPHA));
  }

  @Override
  public Signal<Forecasts.Frame> signal(List<Forecasts.Average> views, Setting setting) {
    return new Forecasts(views, setting.instruments());
  }

  @Override
  public Rule<Forecasts.Frame> rule(List<Spec> specs, int[] views, Setting setting) {
    return new Reversion(specs, views, setting.instruments());
  }

  /** With more, the frames would leave the cache. */
  @Override
  public int mostViews(Setting setting) {
    return 64;
  }

  @Override
  public double signalBytes(List<Forecasts.Average> views, Setting setting) {
    return (views.size() + 2.0 * views.get(views.size() - 1).window())
        * (64 + 8 * setting.listed());
  }

  @Override
  public int stateVersion() {
    return 2;
  }

  /** Version 1 has the weights in the midst of the signal. */
  @Override
  public void readAlone(
      DataInput in, int version, Signal<Forecasts.Frame> signal, Rule<Forecasts.Frame> rule)
      throws IOException {
    if (version == 1) {
      int rows = in.readInt();
      rule.read(in, version);
      ((Forecasts) signal).readFirstVersion(in, rows);
    } else {
      Design.super.readAlone(in, version, signal, rule);
    }
  }

  private static final class Reversion extends SimplexRule<Forecasts.Frame> {
    private final int[] views;
    private final double[] thresholds;

    Reversion(List<Spec> specs, int[] views, int instruments) {
      super(specs.size(), instruments);
      this.views = views;
      thresholds = values(specs, EPSILON);
    }

    @Override
    public void observe(Forecasts.Frame frame) {
      direction.select(frame.deviations, views);
      weights.dot(direction, products);
      for (int lane = 0; lane < lanes; lane++) {
        // The weights sum to one, so w'f = mean(f) + w'u.
        double shortfall = thresholds[lane] - frame.means[views[lane]] - products[lane];
        double squares = frame.squares[views[lane]];
        sizes[lane] = shortfall > 0 && squares > 0 ? shortfall / squares : 0;
      }
      kernels.step(weights, sizes, direction);
    }
  }
}
