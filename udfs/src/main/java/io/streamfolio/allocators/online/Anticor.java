package io.streamfolio.allocators.online;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.variance.Covariances;
import io.streamfolio.numerics.Lanes;
import java.util.List;

/**
 * Anticor (Borodin, El-Yaniv and Gogan), as a buy-and-hold mix of one expert for each window.
 *
 * <p>With C(i, j) the correlation of i's log returns in the window before last with j's in the last
 * one, j claims weight from i if i did at least as well in the last window and C(i, j) &gt; 0. The
 * claim is C(i, j) + max(0, −C(i, i)) + max(0, −C(j, j)), and i's weight is shared out in
 * proportion to the claims on it. As in the OLPS toolbox, an expert starts from its previous
 * target, not from what that has drifted to.
 */
public final class Anticor implements Design<Experts.Mix, double[][]> {
  private static final Parameter WINDOW =
      Parameter.integer("window", 30, 2, 250, "Rows in each of the two windows compared");
  private static final Parameter MIX =
      Parameter.flag("mix", true, "Buy and hold every window from 2 up, instead of the one");
  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "anticor",
          "Anti-correlation: moves weight from winners to the laggards that tend to follow them",
          Anticor::new,
          WINDOW,
          MIX);

  private final boolean mixes;
  private final boolean large;

  private Anticor(Grid grid) {
    mixes = grid.values(MIX).contains("true");
    large = grid.size() >= 64;
  }

  /** Single experts share only the rows, and a few at a time stay in the cache. */
  @Override
  public int mostViews(Setting setting) {
    return mixes ? Integer.MAX_VALUE : setting.listed() > Covariances.NARROW ? 1 : 16;
  }

  @Override
  public int stateVersion() {
    return 2;
  }

  @Override
  public Experts.Mix view(Spec spec, Setting setting) {
    int longest = spec.integer(WINDOW);
    return new Experts.Mix(spec.flag(MIX) ? 2 : longest, longest);
  }

  @Override
  public Signal<double[][]> signal(List<Experts.Mix> views, Setting setting) {
    return new Experts(views, setting.instruments());
  }

  @Override
  public Rule<double[][]> rule(List<Spec> specs, int[] views, Setting setting) {
    return Rule.selecting(views);
  }

  /** Nearly all the work is in the signal, and a small grid gains most from being spread. */
  @Override
  public int lanes(Setting setting) {
    return large ? Lanes.WIDTH : 1;
  }

  @Override
  public double signalBytes(List<Experts.Mix> views, Setting setting) {
    double d = setting.listed() + 8;
    int longest = views.get(views.size() - 1).longest();
    int carried = mixes ? Math.max(0, longest + 1 - Experts.CARRIED) : views.size();
    return 8 * d * ((d + 10) * (1 + carried) + 14 * longest);
  }
}
