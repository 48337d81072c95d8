package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simplex;
import java.util.stream.IntStream;

/** Each weight in inverse proportion to the instrument's standard deviation. */
public final class InverseVolatility implements RiskModel {
  public static final AllocatorType TYPE =
      new RollingRisk((instruments, width) -> new InverseVolatility(), false)
          .type("inverse-volatility", "Holds less of what has moved more");

  private InverseVolatility() {}

  @Override
  public void weigh(CentredSample[] samples, Lanes weights) {
    for (int lane = 0; lane < samples.length; lane++) {
      double[] own = inverses(samples[lane], weights.length());
      Simplex.normalise(own);
      weights.set(lane, own);
    }
  }

  /** 0 for an instrument that did not move. */
  static double[] inverses(CentredSample sample, int instruments) {
    return IntStream.range(0, instruments)
        .mapToDouble(j -> sample.variance(j) > 0 ? 1 / Math.sqrt(sample.variance(j)) : 0)
        .toArray();
  }
}
