package io.streamfolio.allocators.online;

import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Cover's universal portfolio: the mean of all constant weights b, each counted by the wealth that
 * it has made. That distribution is kept as the Dirichlet with its mean and its total variance,
 * which a row's factor b'a changes in closed form. So nothing is sampled, and a row costs d.
 */
public final class Universal implements Allocator {
  public static final AllocatorType TYPE =
      AllocatorType.of(
          "universal",
          "Cover's mean of all constant weights, each by the wealth that it has made",
          (spec, setting) ->
              new Universal(Simplex.centre(setting.instruments()), setting.instruments()));

  private final double[] mean;

  /** The sum of the Dirichlet's parameters, each of which is 1 at the start. */
  private double concentration;

  private Universal(double[] mean, double concentration) {
    this.mean = mean;
    this.concentration = concentration;
  }

  /** The product is a mixture of Dirichlets, in each of which one parameter is greater by 1. */
  @Override
  public void observe(double[] returns) {
    double growth = 1 + Simplex.dot(mean, returns);
    if (!(growth > Simplex.LEAST_RELATIVE) || mean.length == 1) {
      return;
    }
    double total = concentration + 1;

    double between = 0;
    double spread = 0;
    for (int j = 0; j < mean.length; j++) {
      double share = mean[j] * (1 + returns[j]) / growth;
      mean[j] = (concentration * mean[j] + share) / total;
      between += share * (1 - share) / (total * total);
      spread += mean[j] * (1 - mean[j]);
    }
    double within = (spread - between) / (total + 1);
    concentration = spread > 0 ? spread / (within + between) - 1 : concentration;
    Simplex.normalise(mean);
  }

  @Override
  public void target(double[] weights) {
    System.arraycopy(mean, 0, weights, 0, mean.length);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return new Universal(change.weights(mean), concentration * change.instruments() / mean.length);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ArrayIo.write(out, mean);
    out.writeDouble(concentration);
  }

  @Override
  public void read(DataInput in) throws IOException {
    ArrayIo.read(in, mean);
    concentration = in.readDouble();
  }
}
