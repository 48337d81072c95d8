package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.RecentRows.Frame;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.symmetric.SymmetricLanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Each lane's S = Σ λ^k·x_k·x_k', carried from row to row. A sliding sum drifts, and keeps the
 * rounding error of an outlier that has left, so it is summed afresh when either could show.
 */
final class SlidingMoments {
  /** When the trace falls this far below its faded peak, the peak's rounding begins to matter. */
  private static final double FADED = 1e-3;

  /** The most rows between fresh sums, unless the window is longer. */
  private static final int LIFE = 1024;

  /** Smaller weights count as zero, which keeps the arithmetic clear of subnormal numbers. */
  private static final double UNDERFLOW = 1e-250;

  private final int[] windows;
  private final int longest;
  private final SymmetricLanes sums;
  private final double[] lambdas = new double[Lanes.WIDTH];
  private final double[] peaks = new double[Lanes.WIDTH];
  private final double[] traces = new double[Lanes.WIDTH];
  private final double[] fades = new double[Lanes.WIDTH];
  private final Lanes entering;
  private final Lanes leaving;
  private final double[] row;
  private long rows;

  /** A bit for each lane that has to be summed afresh. */
  private int stale;

  /** λ^age, and 0 beyond a lane's window. It grows with the rows. */
  private Lanes weights;

  // Scratch space for a fresh sum.
  private double[] column = new double[0];
  private Lanes weighted;

  /** How many of each lane's weights are not 0; −1 if they have yet to be found. */
  private final int[] depths;

  SlidingMoments(int[] windows, double[] forgettingFactors, int instruments) {
    this.windows = windows;
    longest = Arrays.stream(windows).max().orElseThrow();
    System.arraycopy(forgettingFactors, 0, lambdas, 0, windows.length);
    sums = new SymmetricLanes(instruments, windows.length);
    entering = new Lanes(instruments, windows.length);
    leaving = new Lanes(instruments, windows.length);
    row = new double[instruments];
    weights = new Lanes(0, windows.length);
    weighted = weights;
    depths = new int[windows.length];
    stale = (1 << windows.length) - 1;
  }

  SlidingMoments follow(UniverseChange change) {
    return new SlidingMoments(windows, lambdas, change.instruments());
  }

  SymmetricLanes sums() {
    return sums;
  }

  Lanes weights() {
    return weights;
  }

  int window(int lane) {
    return windows[lane];
  }

  /** The rows that count in any lane. */
  int depth(Frame frame) {
    int depth = 0;
    for (int each : depths) {
      depth = Math.max(depth, each);
    }
    return Math.min(depth, frame.size);
  }

  /** NaN while the lane's window holds a row that is not finite. */
  double trace(int lane) {
    return traces[lane];
  }

  double forgettingFactor(int lane) {
    return lambdas[lane];
  }

  void setForgettingFactor(int lane, double value) {
    if (value != lambdas[lane]) {
      lambdas[lane] = value;
      depths[lane] = -1;
      stale |= 1 << lane;
    }
  }

  void add(Frame frame, SymmetricLanes scratch) {
    weigh(frame);
    entering.setAll(frame.rows.get(frame.newest, row));
    for (int lane = 0; lane < windows.length; lane++) {
      int window = windows[lane];
      boolean leaves = frame.earlier >= window;
      fades[lane] = leaves ? -weights.get(window - 1, lane) * lambdas[lane] : 0;
      if (leaves && lane == 0) {
        leaving.setAll(frame.rows.get(frame.newest + window, row));
      } else if (leaves && window != windows[0]) {
        leaving.set(lane, frame.rows.get(frame.newest + window, row));
      }
    }
    sums.update(lambdas, entering, fades, leaving);
    rows++;
    sums.traces(traces);
    for (int lane = 0; lane < windows.length; lane++) {
      peaks[lane] = Math.max(lambdas[lane] * peaks[lane], traces[lane]);
      if (!(traces[lane] >= FADED * peaks[lane]) || rows % Math.max(LIFE, windows[lane]) == 0) {
        stale |= 1 << lane;
      }
    }
    settle(frame, scratch);
  }

  /** Brings S and its trace up to date, after a change of λ or of the universe, or a restore. */
  void refresh(Frame frame, SymmetricLanes scratch) {
    weigh(frame);
    sums.traces(traces);
    settle(frame, scratch);
  }

  private void settle(Frame frame, SymmetricLanes scratch) {
    if (stale != 0) {
      sum(frame, scratch);
      sums.entries().setSome(stale, scratch.entries());
      sums.traces(traces);
    }
    for (int lane = 0; lane < windows.length; lane++) {
      if ((stale >> lane & 1) != 0) {
        peaks[lane] = traces[lane];
      }
      if (frame.finite < Math.min(frame.size, windows[lane])) {
        traces[lane] = Double.NaN;
      }
    }
    stale = 0;
  }

  private void sum(Frame frame, SymmetricLanes out) {
    int depth = depth(frame);
    if (column.length != weights.length()) {
      column = new double[weights.length()];
      weighted = new Lanes(column.length, windows.length);
    }
    for (int i = 0; i < row.length; i++) {
      for (int age = 0; age < depth; age++) {
        column[age] = frame.rows.get(frame.newest + age, i);
      }
      weighted.setAll(column);
      weighted.multiply(weights);
      frame.rows.transposeTimes(
          frame.newest, depth, i + 1, weighted, out.entries(), SymmetricLanes.start(i));
    }
  }

  private void weigh(Frame frame) {
    if (weights.length() < Math.min(longest, frame.size)) {
      weights = new Lanes(Math.min(longest, Math.max(512, 2 * frame.size)), windows.length);
      Arrays.fill(depths, -1);
    }
    for (int lane = 0; lane < windows.length; lane++) {
      if (depths[lane] < 0) {
        weights.fill(lane, 0);
        int age = 0;
        int end = Math.min(windows[lane], weights.length());
        for (double weight = 1; age < end && weight >= UNDERFLOW; weight *= lambdas[lane]) {
          weights.set(age++, lane, weight);
        }
        depths[lane] = age;
      }
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(rows);
    out.writeInt(stale);
    ArrayIo.write(out, lambdas, peaks);
    sums.entries().write(out);
  }

  void read(DataInput in) throws IOException {
    rows = in.readLong();
    stale = in.readInt();
    ArrayIo.read(in, lambdas, peaks);
    sums.entries().read(in);
  }
}
