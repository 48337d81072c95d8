package io.streamfolio.allocators.variance;

import io.streamfolio.BadInputException;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.variance.solver.Constraints;
import io.streamfolio.numerics.Lanes;
import java.util.List;

/**
 * O-VAR: the weights (S + δI)⁻¹1, scaled to sum to one, where S weighs a window's rows by λ^age.
 * Each decision moves λ against the slope of the loss, and then picks δ from a grid.
 */
public final class OnlineVariance implements Design<Integer, RecentRows.Frame> {
  static final Parameter LAMBDA =
      Parameter.positive("lambda", 0.05, 1, "Forgetting factor; the first one, if it adapts");
  static final Parameter WINDOW =
      Parameter.integer("window", 250, 1, 100_000, "Rows that are remembered");
  static final Parameter GRID =
      Parameter.integer("grid", 100, 1, 100_000, "Values of the ridge delta to choose from");
  static final Parameter ADAPT = Parameter.flag("adapt", true, "Tune lambda at each decision");
  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "o-var",
          "Online minimum variance that tunes its own memory and ridge",
          grid -> new OnlineVariance(),
          LAMBDA,
          WINDOW,
          GRID,
          ADAPT,
          Constraints.GROSS,
          Constraints.MAX_WEIGHT,
          Constraints.INERTIA);

  private OnlineVariance() {}

  /** Whether S is small enough to keep, and to factorise afresh on every row. */
  static boolean isNarrow(Setting setting) {
    return setting.listed() <= Covariances.NARROW;
  }

  @Override
  public Integer view(Spec spec, Setting setting) {
    return spec.integer(WINDOW);
  }

  @Override
  public Signal<RecentRows.Frame> signal(List<Integer> windows, Setting setting) {
    return new RecentRows(isNarrow(setting) ? windows.get(windows.size() - 1) : 0, setting);
  }

  @Override
  public Rule<RecentRows.Frame> rule(List<Spec> specs, int[] views, Setting setting) {
    return new OnlineVarianceRule(specs, setting);
  }

  @Override
  public int lanes(Setting setting) {
    return isNarrow(setting) ? Lanes.WIDTH : 1;
  }

  @Override
  public boolean followsSchedule(Spec spec, Setting setting) {
    return spec.flag(ADAPT) || Constraints.hasInertia(spec);
  }

  @Override
  public boolean followsLimits() {
    return true;
  }

  @Override
  public boolean optimises(Setting setting) {
    return setting.mandated();
  }

  @Override
  public void check(Spec spec, Setting setting) {
    if (setting.training() == 0) {
      throw new BadInputException(
          "o-var takes its grid of delta from the training rows, and --training is 0;"
              + " give at least 1");
    }
    Constraints.of(spec, setting);
  }

  @Override
  public double laneBytes(Spec spec, Setting setting) {
    double d = setting.listed();
    double window = spec.integer(WINDOW);
    double order = Math.min(window, d);
    double moments =
        isNarrow(setting) ? 1.5 * d * d + 3 * window : window * (d + 20) + 2 * order * order;
    return 8 * (moments + 20 * d + spec.integer(GRID) + 250);
  }

  @Override
  public double signalBytes(List<Integer> windows, Setting setting) {
    return isNarrow(setting) ? 32.0 * windows.get(windows.size() - 1) * (setting.listed() + 8) : 0;
  }

  @Override
  public double frameBytes(List<Integer> windows, Setting setting) {
    return 128 + 8.0 * setting.listed();
  }

  /** Version 1 has {@link FactoredMoments} at any width. */
  @Override
  public int stateVersion() {
    return 2;
  }
}
