package io.streamfolio.sweep.run;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.selection.SharpeRatio;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * A backtest's Sharpe ratio over its last few rebalancing periods. Nothing is ever subtracted from
 * a sum, so a wild period leaves no trace once it has gone: the window is the periods of this lap
 * of a ring, plus a suffix of the previous lap. Arrays hold pairs of a sum and its squares.
 */
final class TrailingSharpe {

  // Where the pairs are: the open period, this lap's total, and then the ring.
  private static final int LAP = 2;
  private static final int RING = 4;

  private static final int FEWEST_ROWS = 20;

  // These keep a weight within the range of a Mixture.
  private static final double MOST_EVIDENCE = 20;
  private static final double LEAST_RISK = 1e-8;

  private final Terms terms;

  private final int periods;

  /** In the ring: before {@code next}, this lap's periods; from it on, the last lap's suffixes. */
  private double[] sums = new double[RING];

  private int filled;
  private int next;

  /** If periods follow the calendar: the rows of the open one, and of each in the ring. */
  private int[] lengths = new int[1];

  private long rowsInRing;

  TrailingSharpe(Terms terms) {
    this.terms = terms;

    // A Sharpe ratio needs two rows, which --walk-forward 2 or more gives at any interval.
    periods = (int) Math.max(1, Math.round(terms.get(OptionKey.WALK_FORWARD) / terms.rebalance()));
  }

  /** Takes the next row's return above cash. */
  void add(double excess, boolean endsPeriod) {
    sums[0] += excess;
    sums[1] += excess * excess;
    lengths[0]++;
    if (endsPeriod) {
      closePeriod();
    }
  }

  private void closePeriod() {
    filled = Math.max(filled, next + 1);
    if (sums.length < RING + 2 * filled) {
      sums = Arrays.copyOf(sums, RING + 2 * Math.min(periods, 2 * filled));
    }
    if (followsCalendar()) {
      lengths = lengths.length > filled ? lengths : Arrays.copyOf(lengths, 1 + 2 * filled);
      rowsInRing += lengths[0] - lengths[1 + next];
      lengths[1 + next] = lengths[0];
    }
    lengths[0] = 0;
    for (int item = 0; item < 2; item++) {
      sums[RING + 2 * next + item] = sums[item];
      sums[LAP + item] += sums[item];
      sums[item] = 0;
    }
    if (++next == periods) {
      for (int at = RING + 2 * periods - 3; at >= RING; at--) {
        sums[at] += sums[at + 2];
      }
      Arrays.fill(sums, LAP, RING, 0);
      next = 0;
    }
  }

  private boolean followsCalendar() {
    return !terms.get(OptionKey.REBALANCE).counts();
  }

  /** The yearly Sharpe ratio over the whole periods in the window; NaN if it is undefined. */
  double sharpe() {
    return SharpeRatio.of(rows(), inWindow(0), inWindow(1), 0, terms.periodsPerYear());
  }

  /**
   * Its weight in a blend: exp(t) over its risk, for the t-statistic of its window. A short window
   * shows little of either.
   */
  double weight() {
    double evidence =
        Math.max(-MOST_EVIDENCE, Math.min(MOST_EVIDENCE, inWindow(0) / Math.sqrt(inWindow(1))));
    return rows() < FEWEST_ROWS
        ? 1
        : StrictMath.exp(evidence) / Math.max(LEAST_RISK, Math.sqrt(inWindow(1) / rows()));
  }

  private double rows() {
    return followsCalendar() ? (double) rowsInRing : (double) filled * terms.rebalance();
  }

  private double inWindow(int item) {
    return sums[LAP + item] + (next < filled ? sums[RING + 2 * next + item] : 0);
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(next);
    out.writeInt(filled);
    ArrayIo.write(out, Arrays.copyOf(sums, RING + 2 * filled));
    if (followsCalendar()) {
      ArrayIo.writeInts(out, lengths);
    }
  }

  /** Reads several that were written side by side, as release 0.1.0 did, or one as it writes. */
  static void read(DataInput in, List<TrailingSharpe> lanes) throws IOException {
    int next = in.readInt();
    int filled = in.readInt();
    double[] all = new double[(RING + 2 * filled) * lanes.size()];
    ArrayIo.read(in, all);
    for (int lane = 0; lane < lanes.size(); lane++) {
      TrailingSharpe own = lanes.get(lane);
      own.next = next;
      own.filled = filled;
      own.sums = new double[RING + 2 * filled];
      for (int at = 0; at < own.sums.length; at++) {
        own.sums[at] = all[at * lanes.size() + lane];
      }
      if (own.followsCalendar()) {
        own.lengths = ArrayIo.readInts(in);
        own.rowsInRing = Arrays.stream(own.lengths).skip(1).asLongStream().sum();
      }
    }
  }
}
