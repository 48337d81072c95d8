package io.streamfolio.accounting;


import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of simple returns, and who may be held after it. Its arrays are never changed.
 *
 * @param number 0 for the start, which has no returns yet
 * @param returns one for each of the portfolio's instruments; 0 where there was no price
 * @param members the instruments that the allocator knows from here on; never empty
 * @param investable false if even those are stale, so that only cash can be held
 * @param change how the members differ from the previous row's, if they do
 */
@SuppressWarnings("ArrayRecordComponent")
public record Row(
    long number,
    long time,
    double[] returns,
    int[] members,
    boolean investable,
    @Nullable UniverseChange change) {
  /** The time of row 0 in a table of returns, which does not say when it began. */
  public static final long NO_TIME = Long.MIN_VALUE;

  /** Whether every instrument is a member, and may be held. */
  public boolean mayHoldAll() {
    return investable && members.length == returns.length;
  }

  boolean mayHold(int instrument) {
    return investable && Arrays.binarySearch(members, instrument) >= 0;
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(number);
    out.writeLong(time);
    ArrayIo.writeSized(out, returns);
    ArrayIo.writeInts(out, members);
    out.writeBoolean(investable);
    out.writeBoolean(change != null);
    if (change != null) {
      change.write(out);
    }
  }

  /** Writes some rows, with their number. */
  public static void write(List<Row> rows, DataOutput out) throws IOException {
    out.writeInt(rows.size());
    for (Row row : rows) {
      row.write(out);
    }
  }

  public static List<Row> readAll(DataInput in) throws IOException {
    List<Row> rows = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      rows.add(read(in));
    }
    return rows;
  }

  public static Row read(DataInput in) throws IOException {
    return new Row(
        in.readLong(),
        in.readLong(),
        ArrayIo.readSized(in),
        ArrayIo.readInts(in),
        in.readBoolean(),
        in.readBoolean() ? UniverseChange.read(in) : null);
  }
}
