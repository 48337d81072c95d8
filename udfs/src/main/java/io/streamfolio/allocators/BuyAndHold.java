package io.streamfolio.allocators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Buys equal amounts at the first decision. Later targets are what those have drifted to. */
final class BuyAndHold implements Allocator {
  static final AllocatorType TYPE =
      AllocatorType.of(
          "buy-and-hold",
          "Buys equal amounts at the first decision, and lets them drift",
          (spec, setting) -> new BuyAndHold(Simplex.centre(setting.instruments()), false));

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
  public void target(double[] weights) {
    bought = true;
    System.arraycopy(holdings, 0, weights, 0, holdings.length);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return new BuyAndHold(change.weights(holdings), bought);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeBoolean(bought);
    ArrayIo.write(out, holdings);
  }

  @Override
  public void read(DataInput in) throws IOException {
    bought = in.readBoolean();
    ArrayIo.read(in, holdings);
  }
}
