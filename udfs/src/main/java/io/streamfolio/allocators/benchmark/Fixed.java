package io.streamfolio.allocators.benchmark;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.ReturnsSignal;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.market.MarketRow;
import io.streamfolio.numerics.Lanes;
import java.util.Arrays;

/**
 * The user's own weights. They come with the rows, since they can be dated and know instruments by
 * name; so a portfolio takes them from there, and the rule itself has none.
 */
public final class Fixed implements Rule<double[]> {
  private static final ReturnsSignal.Reader DESIGN = (specs, views, setting) -> new Fixed();

  public static final AllocatorType TYPE =
      AllocatorType.designed("fixed", "Your own weights, from --weights", grid -> DESIGN);

  private Fixed() {}

  public static boolean is(AllocatorType type) {
    return type.equals(TYPE);
  }

  /** The target in force on a row, for every instrument; NaN if none was given. */
  public static double[] target(MarketRow row) {
    double[] given = row.conditions().backdrop().target();
    return given.length > 0
        ? given
        : Arrays.stream(row.returns()).map(unused -> Double.NaN).toArray();
  }

  @Override
  public void target(double[] returns, Lanes weights) {
    weights.fill(Double.NaN);
  }

  @Override
  public Rule<double[]> follow(UniverseChange change) {
    return this;
  }
}
