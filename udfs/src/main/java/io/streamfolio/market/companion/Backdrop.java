package io.streamfolio.market.companion;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * What a row tells of the {@link Companions}. A number is NaN, and an array empty, where it tells
 * nothing. The arrays are never changed.
 *
 * @param cash the return on cash over the row
 * @param benchmark the benchmark's return
 * @param target the user's own weights that are in force
 * @param prices the last unadjusted ones, in the portfolio's currency
 * @param traded each instrument's price times its volume; the last that was known
 * @param volatility the root mean square of each one's latest returns
 */
@SuppressWarnings("ArrayRecordComponent")
public record Backdrop(
    double cash,
    double benchmark,
    double[] target,
    double[] prices,
    double[] traded,
    double[] volatility) {
  public static final double[] EMPTY = new double[0];

  public static final Backdrop NONE =
      new Backdrop(Double.NaN, Double.NaN, EMPTY, EMPTY, EMPTY, EMPTY);

  boolean isEmpty() {
    return Double.isNaN(cash)
        && Double.isNaN(benchmark)
        && target.length == 0
        && prices.length == 0;
  }

  public Backdrop at(double[] otherPrices) {
    return new Backdrop(cash, benchmark, target, otherPrices, traded, volatility);
  }

  public void write(DataOutput out) throws IOException {
    out.writeBoolean(isEmpty());
    if (!isEmpty()) {
      out.writeDouble(cash);
      out.writeDouble(benchmark);
      for (double[] values : List.of(target, prices, traded, volatility)) {
        ArrayIo.writeSized(out, values);
      }
    }
  }

  public static Backdrop read(DataInput in) throws IOException {
    return in.readBoolean()
        ? NONE
        : new Backdrop(
            in.readDouble(),
            in.readDouble(),
            ArrayIo.readSized(in),
            ArrayIo.readSized(in),
            ArrayIo.readSized(in),
            ArrayIo.readSized(in));
  }
}
