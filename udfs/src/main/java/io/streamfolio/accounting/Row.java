package io.streamfolio.accounting;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.market.Conditions;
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
    @Nullable UniverseChange change,
    Conditions conditions)
    implements MarketRow {

  // Bits of the byte that in release 0.1.0 said only whether the members change.
  private static final int CHANGES = 1;
  private static final int HAS_CONDITIONS = 2;

  /** A row outside any calendar, on which everything can be traded. */
  public Row(
      long number,
      long time,
      double[] returns,
      int[] members,
      boolean investable,
      @Nullable UniverseChange change) {
    this(number, time, returns, members, investable, change, Conditions.NONE);
  }

  public Row under(Conditions other) {
    return new Row(number, time, returns, members, investable, change, other);
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(number);
    out.writeLong(time);
    ArrayIo.writeSized(out, returns);
    ArrayIo.writeInts(out, members);
    out.writeBoolean(investable);
    out.writeByte(HAS_CONDITIONS | (change == null ? 0 : CHANGES));
    if (change != null) {
      change.write(out);
    }
    conditions.write(out);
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
    long number = in.readLong();
    long time = in.readLong();
    double[] returns = ArrayIo.readSized(in);
    int[] members = ArrayIo.readInts(in);
    boolean investable = in.readBoolean();
    int parts = in.readByte();
    return new Row(
        number,
        time,
        returns,
        members,
        investable,
        (parts & CHANGES) == 0 ? null : UniverseChange.read(in),
        (parts & HAS_CONDITIONS) == 0 ? Conditions.NONE : Conditions.read(in));
  }
}
