package io.streamfolio.allocators.online;

import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.Lanes;

/** A rule that takes the weights which its signal has found, with a share of equal weights. */
final class Blend implements Rule<double[][]> {
  private final int[] views;
  private final double[] shares;

  Blend(int[] views, double[] shares) {
    this.views = views;
    this.shares = shares;
  }

  @Override
  public void target(double[][] found, Lanes weights) {
    weights.select(found, views);
    for (int lane = 0; lane < views.length; lane++) {
      double equal = shares[lane] / weights.length();
      for (int j = 0; shares[lane] > 0 && j < weights.length(); j++) {
        weights.set(j, lane, (1 - shares[lane]) * weights.get(j, lane) + equal);
      }
    }
  }

  @Override
  public Rule<double[][]> follow(UniverseChange change) {
    return this;
  }
}
