package io.streamfolio.operators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * What a live allocation says beside its decision. The arrays go by instrument, and are never
 * changed.
 *
 * @param source of the definition that it was made under
 * @param shown whether an instrument is listed, or still has to be sold
 * @param prices NaN for none
 * @param ages from each price to the end of the bar, in milliseconds
 * @param orders in shares; empty unless the positions are known
 * @param expires when the next decision is due; {@link #NEVER} if that is not known
 */
@SuppressWarnings("ArrayRecordComponent")
public record Statement(
    String source,
    String strategy,
    long barMillis,
    boolean halted,
    boolean[] shown,
    double[] prices,
    double[] ages,
    double[] holdings,
    double[] orders,
    List<String> frozen,
    List<String> doubted,
    long expires) {
  public static final long NEVER = Long.MAX_VALUE;

  /** Of an event that is no decision. */
  public static final Statement NONE =
      new Statement(
          "",
          "",
          0,
          false,
          new boolean[0],
          new double[0],
          new double[0],
          new double[0],
          new double[0],
          List.of(),
          List.of(),
          NEVER);

  void write(DataOutput out) throws IOException {
    ArrayIo.writeText(out, source);
    out.writeUTF(strategy);
    out.writeLong(barMillis);
    out.writeBoolean(halted);
    out.writeInt(shown.length);
    for (boolean each : shown) {
      out.writeBoolean(each);
    }
    for (double[] values : List.of(prices, ages, holdings, orders)) {
      ArrayIo.writeSized(out, values);
    }
    ArrayIo.writeTexts(out, frozen);
    ArrayIo.writeTexts(out, doubted);
    out.writeLong(expires);
  }

  static Statement read(DataInput in) throws IOException {
    return new Statement(
        ArrayIo.readText(in),
        in.readUTF(),
        in.readLong(),
        in.readBoolean(),
        readFlags(in),
        ArrayIo.readSized(in),
        ArrayIo.readSized(in),
        ArrayIo.readSized(in),
        ArrayIo.readSized(in),
        ArrayIo.readTexts(in),
        ArrayIo.readTexts(in),
        in.readLong());
  }

  private static boolean[] readFlags(DataInput in) throws IOException {
    boolean[] flags = new boolean[in.readInt()];
    for (int j = 0; j < flags.length; j++) {
      flags[j] = in.readBoolean();
    }
    return flags;
  }
}
