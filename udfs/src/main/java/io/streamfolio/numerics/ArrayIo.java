package io.streamfolio.numerics;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Writes and reads arrays of doubles bit for bit, in bulk. */
public final class ArrayIo {
  private static final ThreadLocal<byte[]> CHUNK = ThreadLocal.withInitial(() -> new byte[1 << 13]);

  private ArrayIo() {}

  /** Writes the values alone, for a reader that knows their number. */
  public static void write(DataOutput out, double[]... arrays) throws IOException {
    byte[] bytes = CHUNK.get();
    ByteBuffer chunk = ByteBuffer.wrap(bytes);
    int length = 0;
    for (double[] values : arrays) {
      for (int done = 0; done < values.length; ) {
        if (length == chunk.capacity()) {
          out.write(bytes, 0, length);
          length = 0;
        }
        int step = Math.min(values.length - done, (chunk.capacity() - length) / Double.BYTES);
        for (int i = 0; i < step; i++) {
          chunk.putDouble(length + i * Double.BYTES, values[done + i]);
        }
        done += step;
        length += step * Double.BYTES;
      }
    }
    out.write(bytes, 0, length);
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

  /** A text of any length. */
  public static void writeText(DataOutput out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static String readText(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  public static void writeTexts(DataOutput out, Collection<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      writeText(out, text);
    }
  }

  public static List<String> readTexts(DataInput in) throws IOException {
    List<String> texts = new ArrayList<>(0);
    for (int left = in.readInt(); left > 0; left--) {
      texts.add(readText(in));
    }
    return texts;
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
