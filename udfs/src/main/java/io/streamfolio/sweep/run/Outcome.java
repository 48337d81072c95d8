package io.streamfolio.sweep.run;

import io.streamfolio.accounting.Metrics;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** How one backtest ended, with the sums and squares of its returns above cash, block by block. */
@SuppressWarnings("ArrayRecordComponent")
public record Outcome(int point, Metrics metrics, double[] blockSums, double[] blockSquares) {
  public void write(DataOutput out) throws IOException {
    out.writeInt(point);
    metrics.write(out);
    ArrayIo.writeSized(out, blockSums);
    ArrayIo.writeSized(out, blockSquares);
  }

  public static Outcome read(DataInput in) throws IOException {
    return new Outcome(
        in.readInt(), Metrics.read(in), ArrayIo.readSized(in), ArrayIo.readSized(in));
  }
}
