package io.streamfolio.trading;

import io.streamfolio.market.companion.Backdrop;

/**
 * What trading costs, and how much of it the market takes. A trade of x in money costs a·|x| +
 * b·σ·|x|^1.5/√V, where V is the row's traded value.
 *
 * @param spreads each instrument's a; never changed
 * @param impact b
 * @param participation the largest share of V in one trade; infinite for any
 */
@SuppressWarnings("ArrayRecordComponent")
public record Costs(double[] spreads, double impact, double participation) {
  public boolean needsVolume() {
    return impact > 0 || Double.isFinite(participation);
  }

  /**
   * The cost of changing one weight by so much, as a share of a portfolio that is worth {@code
   * money}.
   */
  public double of(int j, double change, double money, Backdrop backdrop) {
    double size = Math.abs(change);
    double traded = traded(j, backdrop);
    double pushed =
        impact > 0 && traded > 0
            ? impact * backdrop.volatility()[j] * Math.sqrt(size * money / traded)
            : 0;
    return size * (spreads[j] + pushed);
  }

  /** The largest change of one weight. Nothing is traded where volume counts and there was none. */
  public double cap(int j, double money, Backdrop backdrop) {
    double traded = traded(j, backdrop);
    return !needsVolume()
        ? Double.POSITIVE_INFINITY
        : traded > 0 ? participation * traded / money : 0;
  }

  private static double traded(int j, Backdrop backdrop) {
    return j < backdrop.traded().length ? backdrop.traded()[j] : Double.NaN;
  }
}
