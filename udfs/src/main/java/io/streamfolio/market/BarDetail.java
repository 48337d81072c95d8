package io.streamfolio.market;

import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * What is known of a bar besides its values. The arrays are empty for a row of a table, and are
 * never changed.
 *
 * @param next the time of the next bar with a value, which only a file can tell
 * @param times when each value held, and then when each earlier price did
 * @param earlier each column's last price before it changed to its value, or NaN
 * @param actions those that were announced for this bar
 * @param closes each instrument's unadjusted price, where that is not its value; else empty or NaN
 * @param volumes the shares traded; empty or NaN where that is not known
 */
@SuppressWarnings("ArrayRecordComponent")
public record BarDetail(
    long next,
    long[] times,
    double[] earlier,
    List<Action> actions,
    double[] closes,
    double[] volumes) {
  public static final long UNKNOWN = Long.MIN_VALUE;
  public static final BarDetail NONE =
      new BarDetail(UNKNOWN, new long[0], new double[0], List.of());

  /** A bar without volumes. */
  public BarDetail(long next, long[] times, double[] earlier, List<Action> actions) {
    this(next, times, earlier, actions, Backdrop.EMPTY, Backdrop.EMPTY);
  }

  public BarDetail before(long nextBar) {
    return new BarDetail(nextBar, times, earlier, actions, closes, volumes);
  }

  public BarDetail with(List<Action> announced) {
    return new BarDetail(next, times, earlier, announced, closes, volumes);
  }

  public BarDetail withTrading(double[] unadjusted, double[] shares) {
    return new BarDetail(next, times, earlier, actions, unadjusted, shares);
  }

  /** The same with other columns, given where each of them is here, or −1. */
  public BarDetail arranged(int[] origins) {
    int width = times.length == 0 ? 0 : origins.length;
    long[] moved = new long[2 * width];
    for (int column = 0; column < width; column++) {
      if (origins[column] >= 0 && origins[column] < earlier.length) {
        moved[column] = times[origins[column]];
        moved[width + column] = earlierTime(origins[column]);
      }
    }
    return new BarDetail(
        next,
        moved,
        pick(earlier, origins),
        actions,
        pick(closes, origins),
        pick(volumes, origins));
  }

  private static double[] pick(double[] values, int[] origins) {
    return values.length == 0
        ? values
        : Arrays.stream(origins)
            .mapToDouble(
                origin -> origin < 0 || origin >= values.length ? Double.NaN : values[origin])
            .toArray();
  }

  public double close(int column) {
    return column < closes.length ? closes[column] : Double.NaN;
  }

  public double volume(int column) {
    return column < volumes.length ? volumes[column] : Double.NaN;
  }

  /** Offers a column's ticks to another bar. */
  public void copy(int column, long barTime, double value, LastTicks target) {
    if (!Double.isNaN(earlier(column))) {
      target.offer(column, 1000 * earlierTime(column), 0, earlier(column));
    }
    if (!Double.isNaN(value)) {
      target.offer(column, 1000 * time(column, barTime), 1, value);
    }
  }

  public long time(int column, long barTime) {
    return times.length == 0 ? barTime : times[column];
  }

  double earlier(int column) {
    return earlier.length == 0 ? Double.NaN : earlier[column];
  }

  long earlierTime(int column) {
    return times[earlier.length + column];
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(next);
    ArrayIo.writeSized(out, earlier);
    for (long time : times) {
      out.writeLong(time);
    }
    Action.write(actions, out);
    ArrayIo.writeSized(out, closes);
    ArrayIo.writeSized(out, volumes);
  }

  public static BarDetail read(DataInput in) throws IOException {
    long next = in.readLong();
    double[] earlier = ArrayIo.readSized(in);
    long[] times = new long[2 * earlier.length];
    for (int cell = 0; cell < times.length; cell++) {
      times[cell] = in.readLong();
    }
    return new BarDetail(
        next, times, earlier, Action.readAll(in), ArrayIo.readSized(in), ArrayIo.readSized(in));
  }
}
