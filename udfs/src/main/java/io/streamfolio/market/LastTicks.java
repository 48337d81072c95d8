package io.streamfolio.market;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each instrument's last tick so far in one bar, and the last at another price, which stands in if
 * that is in doubt. Ticks and parts give the same bar in any order.
 */
public final class LastTicks {

  private static final int CELL_BYTES = Integer.BYTES + 2 * Long.BYTES + Double.BYTES;

  private final int columns;

  // The last ticks, and then the earlier ones.
  private final long[] micros;
  private final long[] sequences;
  private final double[] prices;

  private @Nullable Volumes volumes;

  public LastTicks(int columns) {
    this.columns = columns;
    micros = new long[2 * columns];
    sequences = new long[2 * columns];
    prices = new double[2 * columns];
    Arrays.fill(prices, Double.NaN);
  }

  /** Whether a tick is later than the one kept: by time, then by sequence, then by price. */
  public static boolean isLater(
      long time, long sequence, double price, long keptTime, long keptSequence, double keptPrice) {
    if (time != keptTime) {
      return time > keptTime;
    }
    return sequence != keptSequence ? sequence > keptSequence : price > keptPrice;
  }

  public int columns() {
    return columns;
  }

  public void offer(int column, Instant time, long sequence, double price) {
    offer(column, time.getEpochSecond() * 1_000_000 + time.getNano() / 1000, sequence, price);
  }

  public void offer(int column, long time, long sequence, double price) {
    int earlier = columns + column;
    if (beats(column, time, sequence, price)) {
      if (price != prices[column]) {
        set(earlier, micros[column], sequences[column], prices[column]);
      }
      set(column, time, sequence, price);
    } else if (price != prices[column] && beats(earlier, time, sequence, price)) {
      set(earlier, time, sequence, price);
    }
  }

  private boolean beats(int cell, long time, long sequence, double price) {
    return !has(cell)
        || isLater(time, sequence, price, micros[cell], sequences[cell], prices[cell]);
  }

  private void set(int cell, long time, long sequence, double price) {
    micros[cell] = time;
    sequences[cell] = sequence;
    prices[cell] = price;
  }

  /** Adds to a column's volume, and notes its unadjusted price. Either may be NaN. */
  public void trade(int column, double close, double size) {
    volumes().add(column, size);
    volumes().closes[column] = close;
  }

  private Volumes volumes() {
    if (volumes == null) {
      volumes = new Volumes(columns);
    }
    return volumes;
  }

  /** Compounds a simple return onto those that the column has. */
  public void compound(int column, long time, double value) {
    set(column, time, 0, has(column) ? prices[column] + value * (1 + prices[column]) : value);
  }

  public boolean has(int column) {
    return !Double.isNaN(prices[column]);
  }

  public void copy(int column, LastTicks target, int targetColumn) {
    copyPrices(column, target, targetColumn);
    if (volumes != null) {
      copyVolume(column, target, targetColumn);
    }
  }

  public void copyPrices(int column, LastTicks target, int targetColumn) {
    for (int cell = column; cell < prices.length && has(cell); cell += columns) {
      target.offer(targetColumn, micros[cell], sequences[cell], prices[cell]);
    }
  }

  /** The target then has volumes, even if this has none to add. */
  public void copyVolume(int column, LastTicks target, int targetColumn) {
    Volumes theirs = target.volumes();
    if (volumes != null) {
      theirs.add(targetColumn, volumes.wholes[column], volumes.parts[column]);
    }
  }

  /** A copy of so many columns. */
  public LastTicks first(int count) {
    LastTicks copy = new LastTicks(count);
    for (int column = 0; column < count; column++) {
      copy(column, copy, column);
    }
    return copy;
  }

  public void clear(int column) {
    if (volumes != null) {
      volumes.clear(column);
    }
    prices[column] = Double.NaN;
    prices[columns + column] = Double.NaN;
  }

  public double[] values() {
    return Arrays.copyOf(prices, columns);
  }

  public BarDetail detail(List<Action> actions) {
    long[] times = new long[micros.length];
    for (int cell = 0; cell < times.length; cell++) {
      times[cell] = Math.floorDiv(micros[cell], 1000);
    }
    BarDetail detail =
        new BarDetail(
            BarDetail.UNKNOWN, times, Arrays.copyOfRange(prices, columns, prices.length), actions);
    return volumes == null
        ? detail
        : detail.withTrading(
            volumes.closes.clone(),
            IntStream.range(0, columns).mapToDouble(volumes::get).toArray());
  }

  /**
   * Writes only the ticks that there are, and then any volumes, under negative columns. Release
   * 0.1.0 wrote the same, with one tick for a column.
   */
  public void write(DataOutput out) throws IOException {
    ByteBuffer cells =
        ByteBuffer.allocate((prices.length + (volumes == null ? 0 : columns)) * CELL_BYTES);
    for (int cell = 0; cell < prices.length; cell++) {
      if (has(cell)) {
        cells.putInt(cell < columns ? cell : cell - columns);
        cells.putLong(micros[cell]).putLong(sequences[cell]).putDouble(prices[cell]);
      }
    }
    for (int column = 0; volumes != null && column < columns; column++) {
      if (volumes.wholes[column] >= 0) {
        cells
            .putInt(-1 - column)
            .putLong(volumes.wholes[column])
            .putLong(volumes.parts[column])
            .putDouble(volumes.closes[column]);
      }
    }
    out.writeInt(columns);
    out.writeInt(cells.position());
    out.write(cells.array(), 0, cells.position());
  }

  public static LastTicks read(DataInput in) throws IOException {
    LastTicks ticks = new LastTicks(in.readInt());
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    for (ByteBuffer cells = ByteBuffer.wrap(bytes); cells.hasRemaining(); ) {
      int column = cells.getInt();
      if (column >= 0) {
        ticks.offer(column, cells.getLong(), cells.getLong(), cells.getDouble());
      } else {
        ticks.volumes().add(-1 - column, cells.getLong(), cells.getLong());
        ticks.volumes().closes[-1 - column] = cells.getDouble();
      }
    }
    return ticks;
  }
}
