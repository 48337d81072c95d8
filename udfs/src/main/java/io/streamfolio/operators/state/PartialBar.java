package io.streamfolio.operators.state;

import io.streamfolio.market.BarRule;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** Each instrument's last tick so far in one bar. Parts merge to the same bar in any order. */
public final class PartialBar {
  public static final TypeInformation<PartialBar> TYPE = new Format().typeInformation();

  private static final int CELL_BYTES = Integer.BYTES + 2 * Long.BYTES + Double.BYTES;

  public final String portfolio;
  public final long start;
  public final long end;
  private final long[] micros;
  private final long[] sequences;
  private final double[] prices;

  public PartialBar(String portfolio, long start, long end, int instruments) {
    this.portfolio = portfolio;
    this.start = start;
    this.end = end;
    micros = new long[instruments];
    sequences = new long[instruments];
    prices = new double[instruments];
    Arrays.fill(prices, Double.NaN);
  }

  public int instruments() {
    return prices.length;
  }

  /** Keeps the tick if it is the later one. */
  public void offer(int instrument, long time, long sequence, double price) {
    if (!has(instrument)
        || BarRule.isLater(
            time, sequence, price, micros[instrument], sequences[instrument], prices[instrument])) {
      micros[instrument] = time;
      sequences[instrument] = sequence;
      prices[instrument] = price;
    }
  }

  public boolean has(int instrument) {
    return !Double.isNaN(prices[instrument]);
  }

  public void copy(int instrument, PartialBar target, int targetInstrument) {
    target.offer(targetInstrument, micros[instrument], sequences[instrument], prices[instrument]);
  }

  public void clear(int instrument) {
    prices[instrument] = Double.NaN;
  }

  public PartialBar merge(PartialBar other) {
    for (int j = 0; j < prices.length; j++) {
      if (other.has(j)) {
        other.copy(j, this, j);
      }
    }
    return this;
  }

  public Bar close() {
    return new Bar(portfolio, start, prices.clone());
  }

  /** How a partial bar is written: only the instruments that have a tick. */
  public static final class Format implements StateCodec<PartialBar> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "partial-bar";
    }

    @Override
    public Class<PartialBar> type() {
      return PartialBar.class;
    }

    @Override
    public void write(PartialBar bar, DataOutput out) throws IOException {
      ByteBuffer cells = ByteBuffer.allocate(bar.prices.length * CELL_BYTES);
      for (int j = 0; j < bar.prices.length; j++) {
        if (bar.has(j)) {
          cells.putInt(j).putLong(bar.micros[j]).putLong(bar.sequences[j]).putDouble(bar.prices[j]);
        }
      }
      out.writeUTF(bar.portfolio);
      out.writeLong(bar.start);
      out.writeLong(bar.end);
      out.writeInt(bar.prices.length);
      out.writeInt(cells.position());
      out.write(cells.array(), 0, cells.position());
    }

    @Override
    public PartialBar read(DataInput in, int version) throws IOException {
      PartialBar bar = new PartialBar(in.readUTF(), in.readLong(), in.readLong(), in.readInt());
      byte[] bytes = new byte[in.readInt()];
      in.readFully(bytes);
      for (ByteBuffer cells = ByteBuffer.wrap(bytes); cells.hasRemaining(); ) {
        bar.offer(cells.getInt(), cells.getLong(), cells.getLong(), cells.getDouble());
      }
      return bar;
    }
  }
}
