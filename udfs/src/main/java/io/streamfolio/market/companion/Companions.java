package io.streamfolio.market.companion;

import java.io.Serializable;
import java.util.List;

/**
 * What a portfolio reads beside the returns of its instruments.
 *
 * @param benchmarkListed whether the last of the market's instruments is a benchmark, and not
 *     traded
 * @param benchmark the returns of one that comes from a file; NaN for a first price
 * @param cash the interest on cash
 * @param cashPerRow whether that is each row's own return, and not a yearly rate
 * @param targets the user's own weights, for each traded instrument
 * @param priced whether rows carry prices and traded values
 * @param units each instrument's unit of price in its currency, such as 0.01 for pence; empty for 1
 */
public record Companions(
    boolean benchmarkListed,
    Series benchmark,
    Series cash,
    boolean cashPerRow,
    Series targets,
    boolean priced,
    List<Double> units)
    implements Serializable {
  public static final Companions NONE =
      new Companions(false, Series.NONE, Series.NONE, false, Series.NONE, false, List.of());

  public static final Companions LISTED_BENCHMARK =
      new Companions(true, Series.NONE, Series.NONE, false, Series.NONE, false, List.of());

  public Companions {
    units = List.copyOf(units);
  }

  public boolean isEmpty() {
    return !benchmarkListed
        && !priced
        && benchmark.isEmpty()
        && cash.isEmpty()
        && targets.isEmpty();
  }
}
