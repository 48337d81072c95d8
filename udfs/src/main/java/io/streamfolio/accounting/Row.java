package io.streamfolio.accounting;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.market.MarketRow;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link MarketRow} with its time, as allocators and ledgers take it. */
@SuppressWarnings("ArrayRecordComponent")
public record Row(
    long number,
    long time,
    double[] returns,
    int[] members,
    boolean investable,
    @Nullable UniverseChange change)
    implements MarketRow {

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
