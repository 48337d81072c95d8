package io.streamfolio.allocators.online;

import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.util.List;

/** The signal of the allocators that bet against the last row: its returns, less their mean. */
record Deviations(int instruments) implements Signal<Deviations.Frame> {
  /** One row. */
  static final class Frame {
    final double[] returns;
    final double[] deviations;

    /** The sum of the deviations' squares; 0 if they are only rounding. */
    double squares;

    private Frame(int instruments) {
      returns = new double[instruments];
      deviations = new double[instruments];
    }
  }

  /** A design with this signal. */
  interface Reader extends Design<Integer, Frame> {
    @Override
    default Integer view(Spec spec, Setting setting) {
      return 0;
    }

    @Override
    default Signal<Frame> signal(List<Integer> views, Setting setting) {
      return new Deviations(setting.instruments());
    }
  }

  @Override
  public Frame newFrame() {
    return new Frame(instruments);
  }

  @Override
  public void observe(double[] returns, Frame frame) {
    System.arraycopy(returns, 0, frame.returns, 0, instruments);
    frame.squares = Simplex.deviations(returns, frame.deviations);
  }

  @Override
  public Signal<Frame> follow(UniverseChange change) {
    return new Deviations(change.instruments());
  }

  @Override
  public void write(DataOutput out) {}

  @Override
  public void read(DataInput in, int version) {}
}
