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

/** Gives an equal share to each instrument that is above its moving average, and the others' to cash. */
public final class AboveAverage implements AllocatorType {
  private static final Parameter DECAY =
      Parameter.real("decay", 0.99, 0, 0.9999, "Share of the average that is kept on each row");

  @Override
  public String name() {
    return "above-average";
  }

  @Override
  public String summary() {
    return "Holds what is above its moving average, and otherwise cash";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(DECAY);
  }

  @Override
  public Allocator create(Spec spec, Setting setting) {
    return new Leads(spec.real(DECAY), new double[setting.instruments()]);
  }

  /** Keeps each log price less its own moving average. */
  private static final class Leads implements Allocator {
    private final double decay;
    private final double[] leads;

    Leads(double decay, double[] leads) {
      this.decay = decay;
      this.leads = leads;
    }

    @Override
    public void observe(double[] returns) {
      Arrays.setAll(leads, j -> decay * (leads[j] + StrictMath.log1p(returns[j])));
    }

    @Override
    public void target(double[] weights) {
      Arrays.setAll(weights, j -> leads[j] > 0 ? 1.0 / weights.length : 0);
    }

    /** A joiner starts at its average. */
    @Override
    public Allocator follow(UniverseChange change) {
      return new Leads(decay, change.vector(leads, joiner -> 0));
    }

    @Override
    public void write(DataOutput out) throws IOException {
      ArrayIo.write(out, leads);
    }

    @Override
    public void read(DataInput in) throws IOException {
      ArrayIo.read(in, leads);
    }
  }
}
