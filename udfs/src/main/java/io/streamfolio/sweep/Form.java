package io.streamfolio.sweep;

import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.Option;
import io.streamfolio.accounting.Terms;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Each lane's Sharpe ratio over its last few rebalancing periods. Nothing is ever subtracted from a
 * sum, so a wild period leaves no trace once it has gone: the window is the periods of this lap of
 * a ring, plus a suffix of the previous lap. Arrays hold the lanes' sums, and then their squares.
 */
final class Form implements Stateful {
  /** A variance below this share of the mean square is rounding error. */
  private static final double ROUNDING = 1e-12;

  /** A return is rounded to about 1e-16, so a variance this small is no movement at all. */
  private static final double NO_MOVEMENT = 1e-30;

  private final int lanes;
  private final Terms terms;
  private final int periods;
  private final double[] open;
  private final double[] lap;

  /** Before {@code next}, this lap's periods; from it on, the previous lap's sums to its end. */
  private final List<double[]> ring = new ArrayList<>();

  private int next;

  Form(int lanes, Terms terms) {
    this.lanes = lanes;
    this.terms = terms;
    periods = periods(terms);
    open = new double[2 * lanes];
    lap = new double[2 * lanes];
  }

  static int periods(Terms terms) {
    // A Sharpe ratio needs two rows, which --walk-forward 2 or more gives at any interval.
    return (int) Math.max(1, Math.round(terms.number(Option.WALK_FORWARD) / terms.rebalance()));
  }

  /** Takes the row that the ledger has just scored. */
  void add(Ledger ledger, boolean endsPeriod) {
    double cash = terms.cashReturn();
    for (int lane = 0; lane < lanes; lane++) {
      double excess = ledger.lastReturn(lane) - cash;
      open[lane] += excess;
      open[lanes + lane] += excess * excess;
    }
    if (endsPeriod) {
      closePeriod();
    }
  }

  private void closePeriod() {
    if (next == ring.size()) {
      ring.add(new double[open.length]);
    }
    System.arraycopy(open, 0, ring.get(next), 0, open.length);
    accumulate(open, lap);
    Arrays.fill(open, 0);
    if (++next == periods) {
      for (int period = periods - 1; period > 0; period--) {
        accumulate(ring.get(period), ring.get(period - 1));
      }
      Arrays.fill(lap, 0);
      next = 0;
    }
  }

  private static void accumulate(double[] part, double[] total) {
    for (int i = 0; i < part.length; i++) {
      total[i] += part[i];
    }
  }

  /** The yearly Sharpe ratio over the whole periods in the window; NaN if it is undefined. */
  double sharpe(int lane) {
    double rows = (double) ring.size() * terms.rebalance();
    double mean = inWindow(lane) / rows;
    double meanSquare = inWindow(lanes + lane) / rows;
    double variance = meanSquare - mean * mean;
    boolean moves = variance > Math.max(ROUNDING * meanSquare, NO_MOVEMENT);
    return moves
        ? mean * Math.sqrt(terms.periodsPerYear() * (rows - 1) / (rows * variance))
        : Double.NaN;
  }

  private double inWindow(int item) {
    return lap[item] + (next < ring.size() ? ring.get(next)[item] : 0);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(next);
    out.writeInt(ring.size());
    ArrayIo.write(out, open, lap);
    ArrayIo.write(out, ring.toArray(double[][]::new));
  }

  @Override
  public void read(DataInput in) throws IOException {
    next = in.readInt();
    double[][] saved = new double[in.readInt()][open.length];
    ArrayIo.read(in, open, lap);
    ArrayIo.read(in, saved);
    ring.addAll(List.of(saved));
  }
}
