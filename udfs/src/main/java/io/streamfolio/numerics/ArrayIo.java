package io.streamfolio.numerics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes and reads arrays of doubles bit for bit, in bulk. */
public final class ArrayIo {
  private ArrayIo() {}

  /** Writes the values alone, for a reader that knows their number. */
  public static void write(DataOutput out, double[]... arrays) throws IOException {
    for (double[] values : arrays) {
      ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
      bytes.asDoubleBuffer().put(values);
      out.write(bytes.array());
    }
  }

  /** Fills the arrays with what {@link #write} wrote. */
  public static void read(DataInput in, double[]... arrays) throws IOException {
    for (double[] values : arrays) {
      byte[] bytes = new byte[values.length * Double.BYTES];
      in.readFully(bytes);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
    }
  }

  public static void writeSized(DataOutput out, double[] values) throws IOException {
    out.writeInt(values.length);
    write(out, values);
  }

  public static double[] readSized(DataInput in) throws IOException {
    double[] values = new double[in.readInt()];
    read(in, values);
    return values;
  }

  public static void writeInts(DataOutput out, int[] values) throws IOException {
    out.writeInt(values.length);
    for (int value : values) {
      out.writeInt(value);
    }
  }

  public static int[] readInts(DataInput in) throws IOException {
    int[] values = new int[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readInt();
    }
    return values;
  }
}
