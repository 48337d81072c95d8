package io.streamfolio.mandate;

import io.streamfolio.market.MarketRow;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** Makes a target tradable: members only, within the limits, and at the volatility asked for. */
public final class Compliance {
  private final VolatilityTarget volatility;
  private final boolean remembers;
  private double[] own = new double[0];

  /** One serves any number of portfolios that see the same rows. */
  public Compliance(int instruments, List<? extends Mandate> served) {
    volatility = new VolatilityTarget(instruments);
    remembers = served.stream().anyMatch(Mandate::targetsVolatility);
  }

  /** Takes every row, from row 0. */
  public void observe(MarketRow row) {
    if (remembers) {
      volatility.observe(row);
    }
  }

  /** Adjusts a target in place, at a decision on the row just observed. NaN stays NaN. */
  public void adjust(double[] weights, MarketRow row, Mandate mandate) {
    if (!row.mayHoldAll() || mandate.restricts()) {
      Lanes lane = new Lanes(weights.length, 1);
      lane.set(0, weights);
      adjust(1, lane, row, List.of(mandate));
      lane.get(0, weights);
    }
  }

  /** The same for all the lanes whose bits are set, each under its own mandate. */
  public void adjust(int lanes, Lanes targets, MarketRow row, List<? extends Mandate> mandates) {
    int scaled = 0;
    for (int left = lanes; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      Mandate mandate = mandates.get(lane);
      if (!row.mayHoldAll() || mandate.limits().restricts()) {
        limit(targets, lane, row, mandate.limits());
      }
      scaled |= mandate.targetsVolatility() ? 1 << lane : 0;
    }
    volatility.scale(scaled, targets, mandates);
  }

  /** Only scales weights to the volatility asked for, in place. */
  public void scale(double[] weights, Mandate mandate) {
    Lanes lane = new Lanes(weights.length, 1);
    lane.set(0, weights);
    volatility.scale(1, lane, List.of(mandate));
    lane.get(0, weights);
  }

  private void limit(Lanes targets, int lane, MarketRow row, WeightLimits limits) {
    int[] held = row.members();
    if (own.length != held.length) {
      own = new double[held.length];
    }
    for (int m = 0; m < held.length; m++) {
      own[m] = row.investable() ? targets.get(held[m], lane) : 0;
    }
    if (!Kernels.isFinite(own)) {
      return;
    }
    limits.project(own);
    if (held.length < targets.length()) {
      targets.fill(lane, 0);
    }
    for (int m = 0; m < held.length; m++) {
      targets.set(held[m], lane, own[m]);
    }
  }

  public void write(DataOutput out) throws IOException {
    volatility.write(out);
  }

  /** Reads what this or an earlier release wrote. */
  public void read(DataInput in) throws IOException {
    volatility.read(in);
  }
}
