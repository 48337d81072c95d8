package io.streamfolio.market;

import io.streamfolio.StatePart;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns bars into rows of returns. It carries a price through a gap, and follows which instruments
 * have joined or gone stale.
 *
 * @param <R> the rows that it gives
 */
public final class Membership<R> {
  /**
   * The new members.
   *
   * @param origins each one's former index, or -1 for a joiner
   * @param histories each joiner's known returns, newest first
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Regrouping(int[] origins, double[][] histories) {}

  /** Makes a row of the parts that {@link MarketRow} describes. */
  @FunctionalInterface
  public interface RowFactory<R> {
    R row(
        long number,
        long time,
        double[] returns,
        int[] members,
        boolean investable,
        @Nullable Regrouping change);
  }

  private static final StatePart PART = new StatePart("universe", 1);
  private final RowFactory<R> factory;
  private final boolean prices;
  private final DoubleBinaryOperator toReturn;
  private final int minHistory;
  private final int staleAfter;
  private final double[] lastValues;

  /** Bars with a value since the instrument appeared, counted up to {@code minHistory}. */
  private int[] priced;

  /** Bars since its last value, counted up to {@code staleAfter}. */
  private int[] silent;

  /** Bars since it appeared, while it waits to join. */
  private int[] waited;

  /** Filled only while an instrument waits, so that it can join with its past. */
  private final RowRing recent;

  private int[] members = new int[0];
  private boolean investable = true;
  private long rows = -1;

  /**
   * Starts before the first bar.
   *
   * @param prices whether the bars hold prices, of which the first gives no return
   * @param toReturn the simple return of a value, given the instrument's previous one
   */
  public Membership(
      int instruments,
      boolean prices,
      DoubleBinaryOperator toReturn,
      int minHistory,
      int staleAfter,
      RowFactory<R> factory) {
    this.prices = prices;
    this.toReturn = toReturn;
    this.minHistory = minHistory;
    this.staleAfter = staleAfter;
    this.factory = factory;
    lastValues = new double[instruments];
    Arrays.fill(lastValues, Double.NaN);
    priced = new int[instruments];
    silent = new int[instruments];
    waited = new int[instruments];
    recent = new RowRing(minHistory, instruments);
  }

  /** A bar that also says which instruments are delisted in it: their indexes follow the values. */
  public static double[] withEndings(double[] bar, int[] instruments) {
    double[] longer =
        instruments.length == 0 ? bar : Arrays.copyOf(bar, bar.length + instruments.length);
    for (int i = 0; i < instruments.length; i++) {
      longer[bar.length + i] = instruments[i];
    }
    return longer;
  }

  /**
   * Takes the next bar, in which NaN marks a missing value, perhaps {@link #withEndings}.
   *
   * @return its row, after row 0 if it opens a table of returns; nothing if it has no value at all
   */
  public List<R> accept(long time, double[] bar) {
    if (isEmpty(bar)) {
      return List.of();
    }
    if (rows >= 0) {
      return List.of(next(time, bar));
    }
    members = IntStream.range(0, priced.length).filter(j -> !Double.isNaN(bar[j])).toArray();
    for (int j : members) {
      priced[j] = minHistory;
      lastValues[j] = bar[j];
    }
    rows = 0;
    R start =
        factory.row(
            0, prices ? time : MarketRow.NO_TIME, new double[priced.length], members, true, null);
    return prices ? List.of(start) : List.of(start, next(time, bar));
  }

  private static boolean isEmpty(double[] bar) {
    for (double value : bar) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  private R next(long time, double[] bar) {
    double[] returns = new double[priced.length];
    boolean anyWaits = false;
    boolean changed = false;
    for (int j = 0; j < returns.length; j++) {
      boolean wasEligible = priced[j] == minHistory;
      if (Double.isNaN(bar[j])) {
        silent[j] = Math.min(silent[j] + 1, staleAfter);
        priced[j] = silent[j] == staleAfter ? 0 : priced[j];
      } else {
        boolean firstPrice = prices && Double.isNaN(lastValues[j]);
        returns[j] = firstPrice ? 0 : toReturn.applyAsDouble(bar[j], lastValues[j]);
        lastValues[j] = bar[j];
        silent[j] = 0;
        priced[j] = Math.min(priced[j] + 1, minHistory);
      }
      for (int ending = returns.length; ending < bar.length; ending++) {
        priced[j] = bar[ending] == j ? 0 : priced[j];
      }
      boolean waits = !wasEligible && priced[j] > 0;
      waited[j] = waits ? Math.min(waited[j] + 1, minHistory + 1) : 0;
      anyWaits |= waits;
      changed |= wasEligible != (priced[j] == minHistory);
    }
    if (anyWaits) {
      recent.add(returns);
    } else {
      recent.clear();
    }
    Regrouping change = changed ? regroup() : null;
    return factory.row(++rows, time, returns, members, investable, change);
  }

  private @Nullable Regrouping regroup() {
    int[] eligible =
        IntStream.range(0, priced.length).filter(j -> priced[j] == minHistory).toArray();
    investable = eligible.length > 0;
    if (!investable) {
      return null;
    }
    int[] origins = new int[eligible.length];
    double[][] histories = new double[eligible.length][];
    for (int m = 0; m < eligible.length; m++) {
      origins[m] = Math.max(-1, Arrays.binarySearch(members, eligible[m]));
      histories[m] = history(eligible[m]);
    }
    members = eligible;
    return new Regrouping(origins, histories);
  }

  private double[] history(int instrument) {
    // A first price has no return, or one that spans the whole absence.
    int known = waited[instrument] - (prices ? 1 : 0);
    double[] history = new double[Math.max(0, Math.min(known, recent.size()))];
    Arrays.setAll(history, age -> recent.row(age)[instrument]);
    return history;
  }

  public void write(DataOutput out) throws IOException {
    PART.write(out, this::writeContent);
  }

  private void writeContent(DataOutput out) throws IOException {
    out.writeLong(rows);
    out.writeBoolean(investable);
    ArrayIo.write(out, lastValues);
    for (int[] counts : List.of(members, priced, silent, waited)) {
      ArrayIo.writeInts(out, counts);
    }
    recent.write(out);
  }

  /** Reads what this or an earlier release wrote. */
  public void read(DataInput in) throws IOException {
    PART.read(in, this::read);
  }

  private void read(DataInput in, int version) throws IOException {
    rows = in.readLong();
    investable = in.readBoolean();
    ArrayIo.read(in, lastValues);
    members = ArrayIo.readInts(in);
    priced = ArrayIo.readInts(in);
    silent = ArrayIo.readInts(in);
    waited = ArrayIo.readInts(in);
    recent.read(in);
  }
}
