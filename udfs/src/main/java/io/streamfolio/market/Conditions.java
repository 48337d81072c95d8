package io.streamfolio.market;

import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where a row stands in the calendar, and what cannot be traded on it. The arrays are never
 * changed.
 *
 * @param marks a {@code Period.mark} for each period that it opens or ends, and {@code
 *     Cadence.TARGET} if one of the user's targets comes due
 * @param years the time since training ended; NaN if it is not known
 * @param frozen the instruments that are neither bought nor sold, in rising order
 * @param closed those of them whose market is closed
 */
@SuppressWarnings("ArrayRecordComponent")
public record Conditions(int marks, double years, int[] frozen, int[] closed, Backdrop backdrop) {

  public static final Conditions NONE =
      new Conditions(0, Double.NaN, new int[0], new int[0], Backdrop.NONE);

  /** With these instruments frozen too, and not for a closed market. */
  public Conditions freezing(int[] more) {
    return new Conditions(
        marks,
        years,
        IntStream.concat(Arrays.stream(frozen), Arrays.stream(more)).distinct().sorted().toArray(),
        closed,
        backdrop);
  }

  public Conditions with(Backdrop other) {
    return new Conditions(marks, years, frozen, closed, other);
  }

  public boolean anyFrozen() {
    return frozen.length > 0;
  }

  public boolean isFrozen(int instrument) {
    return Arrays.binarySearch(frozen, instrument) >= 0;
  }

  public boolean isClosed(int instrument) {
    return Arrays.binarySearch(closed, instrument) >= 0;
  }

  public void write(DataOutput out) throws IOException {
    out.writeShort(marks);
    out.writeDouble(years);
    ArrayIo.writeInts(out, frozen);
    ArrayIo.writeInts(out, closed);
    backdrop.write(out);
  }

  public static Conditions read(DataInput in) throws IOException {
    return new Conditions(
        in.readUnsignedShort(),
        in.readDouble(),
        ArrayIo.readInts(in),
        ArrayIo.readInts(in),
        Backdrop.read(in));
  }
}
