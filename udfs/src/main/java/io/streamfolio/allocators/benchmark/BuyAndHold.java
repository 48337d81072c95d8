package io.streamfolio.allocators.benchmark;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.ReturnsSignal;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Buys equal amounts at the first decision. Later targets are what those have drifted to. */
public final class BuyAndHold implements Rule<double[]> {
  private static final ReturnsSignal.Reader DESIGN =
      (specs, views, setting) -> new BuyAndHold(Simplex.centre(setting.instruments()), false);

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "buy-and-hold",
          "Buys equal amounts at the first decision, and lets them drift",
          grid -> DESIGN);

  private final double[] holdings;
  private boolean bought;

  private BuyAndHold(double[] holdings, boolean bought) {
    this.holdings = holdings;
    this.bought = bought;
  }

  @Override
  public void observe(double[] returns) {
    if (bought) {
      for (int j = 0; j < holdings.length; j++) {
        holdings[j] *= Math.max(1 + returns[j], 0);
      }
      Simplex.normalise(holdings);
    }
  }

  @Override
  public void target(double[] returns, Lanes weights) {
    bought = true;
    weights.setAll(holdings);
  }

  @Override
  public Rule<double[]> follow(UniverseChange change) {
    return new BuyAndHold(change.weights(holdings), bought);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeBoolean(bought);
    ArrayIo.write(out, holdings);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    bought = in.readBoolean();
    ArrayIo.read(in, holdings);
  }
}
