package io.streamfolio.sweep;

import io.streamfolio.accounting.Row;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A row, with the features that R-EWRLS backtests share on it. Its arrays are never changed. */
public final class Step {
  static final double[] NONE = new double[0];

  /**
   * One view's features.
   *
   * @param sample what to learn from; empty if the row is skipped
   * @param sigma the scales at a decision; otherwise, or if there are none yet, empty
   * @param kept how many vectors of the basis count at a decision, or {@link #FAILED}
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Signal(double[] sample, double[] sigma, int kept) {
    static final int FAILED = -1;
  }

  final Row row;
  final List<Signal> signals;
  final double[][] basis;

  Step(Row row, List<Signal> signals, double[][] basis) {
    this.row = row;
    this.signals = signals;
    this.basis = basis;
  }

  public Row row() {
    return row;
  }

  Step only(int firstView, int endView) {
    List<Signal> some = signals.subList(firstView, endView);
    int kept = 0;
    for (Signal signal : some) {
      kept = Math.max(kept, signal.kept);
    }
    return new Step(row, some, Arrays.copyOf(basis, kept));
  }

  public void write(DataOutput out) throws IOException {
    row.write(out);
    out.writeInt(signals.size());
    for (Signal signal : signals) {
      ArrayIo.writeSized(out, signal.sample);
      ArrayIo.writeSized(out, signal.sigma);
      out.writeInt(signal.kept);
    }
    out.writeInt(basis.length);
    for (double[] vector : basis) {
      ArrayIo.writeSized(out, vector);
    }
  }

  public static Step read(DataInput in) throws IOException {
    Row row = Row.read(in);
    List<Signal> signals = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      signals.add(new Signal(ArrayIo.readSized(in), ArrayIo.readSized(in), in.readInt()));
    }
    double[][] basis = new double[in.readInt()][];
    for (int i = 0; i < basis.length; i++) {
      basis[i] = ArrayIo.readSized(in);
    }
    return new Step(row, signals, basis);
  }
}
