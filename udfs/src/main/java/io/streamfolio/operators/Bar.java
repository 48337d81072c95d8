package io.streamfolio.operators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * A portfolio's values over one interval. The array is never changed.
 *
 * @param time the interval's start, in epoch milliseconds
 * @param values one for each instrument; NaN where there was none
 * @param history whether it only trains a live portfolio, which then reports nothing about it
 */
@SuppressWarnings("ArrayRecordComponent")
public record Bar(String portfolio, long time, double[] values, boolean history) {
  public static final TypeInformation<Bar> TYPE = new Format().typeInformation();

  public Bar(String portfolio, long time, double[] values) {
    this(portfolio, time, values, false);
  }

  /** How a bar is written. */
  public static final class Format implements Codec<Bar> {
    private static final long serialVersionUID = 1;

    @Override
    public Class<Bar> type() {
      return Bar.class;
    }

    @Override
    public boolean isMutable() {
      return false;
    }

    @Override
    public void write(Bar bar, DataOutput out) throws IOException {
      out.writeUTF(bar.portfolio);
      out.writeLong(bar.time);
      ArrayIo.writeSized(out, bar.values);
      out.writeBoolean(bar.history);
    }

    @Override
    public Bar read(DataInput in, int version) throws IOException {
      return new Bar(in.readUTF(), in.readLong(), ArrayIo.readSized(in), in.readBoolean());
    }
  }
}
