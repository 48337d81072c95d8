package io.streamfolio.allocators;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.List;

/** The signal of a rule that needs nothing but the returns. A frame is the row itself. */
public record ReturnsSignal(int instruments) implements Signal<double[]> {
  /** A design whose points have nothing to share but their lanes. */
  public interface Reader extends Design<Integer, double[]> {
    @Override
    default Integer view(Spec spec, Setting setting) {
      return 0;
    }

    @Override
    default Signal<double[]> signal(List<Integer> views, Setting setting) {
      return new ReturnsSignal(setting.instruments());
    }
  }

  @Override
  public double[] newFrame() {
    return new double[instruments];
  }

  @Override
  public void observe(double[] returns, double[] frame) {
    System.arraycopy(returns, 0, frame, 0, instruments);
  }

  @Override
  public Signal<double[]> follow(UniverseChange change) {
    return new ReturnsSignal(change.instruments());
  }

  @Override
  public void write(DataOutput out) {}

  @Override
  public void read(DataInput in, int version) {}
}
