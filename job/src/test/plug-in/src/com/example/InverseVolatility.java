package com.example;

import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Holds each instrument in inverse proportion to its recent volatility. */
public final class InverseVolatility implements AllocatorType {
  private static final Parameter DECAY =
      Parameter.real("decay", 0.94, 0, 0.9999, "Share of the variance that is kept on each row");

  @Override
  public String name() {
    return "inverse-volatility";
  }

  @Override
  public String summary() {
    return "Holds less of what has moved more";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(DECAY);
  }

  @Override
  public Allocator create(Spec spec, Setting setting) {
    return new Variances(spec.real(DECAY), new double[setting.instruments()]);
  }

  private static final class Variances implements Allocator {
    private final double decay;
    private final double[] variances;

    Variances(double decay, double[] variances) {
      this.decay = decay;
      this.variances = variances;
    }

    @Override
    public void observe(double[] returns) {
      for (int j = 0; j < variances.length; j++) {
        variances[j] = decay * variances[j] + (1 - decay) * returns[j] * returns[j];
      }
    }

    @Override
    public void target(double[] weights) {
      Arrays.setAll(weights, j -> variances[j] > 0 ? 1 / Math.sqrt(variances[j]) : 0);
      double sum = Arrays.stream(weights).sum();
      Arrays.setAll(weights, j -> sum > 0 ? weights[j] / sum : 1.0 / weights.length);
    }

    /** A joiner starts with the mean variance. */
    @Override
    public Allocator follow(UniverseChange change) {
      double mean = Arrays.stream(variances).sum() / variances.length;
      return new Variances(decay, change.vector(variances, joiner -> mean));
    }

    @Override
    public void write(DataOutput out) throws IOException {
      ArrayIo.write(out, variances);
    }

    @Override
    public void read(DataInput in) throws IOException {
      ArrayIo.read(in, variances);
    }
  }
}
