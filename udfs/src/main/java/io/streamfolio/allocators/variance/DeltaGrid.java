package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.solver.Scatter;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.symmetric.ShiftedForms;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** What O-VAR keeps from training: the δ to choose from, and the mean row μ that judges them. */
final class DeltaGrid {
  /** Values of μ'β that differ by less than this share of μ's largest entry are a tie. */
  private static final double TIE = 1e-14;

  private final double[] deltas;
  private final double[] rowSum;
  private double traceSum;
  private long rows;

  DeltaGrid(int points, int instruments) {
    deltas = new double[points];
    rowSum = new double[instruments];
  }

  /** Takes a training row, and the trace of S with that row in it. */
  void train(double[] row, double trace) {
    for (int j = 0; j < row.length; j++) {
      rowSum[j] += row[j];
    }
    traceSum += trace;
    rows++;
  }

  /** Ends training, unless nothing has moved yet and the grid would have no scale. */
  void fix() {
    if (!hasScale()) {
      return;
    }
    double highest = traceSum / (double) rows;
    double lowest = highest / rowSum.length;
    double step = (highest - lowest) / Math.max(1, deltas.length - 1);
    Arrays.setAll(deltas, point -> lowest + point * step);
  }

  boolean hasScale() {
    return traceSum != 0;
  }

  boolean isFixed() {
    return deltas[0] != 0;
  }

  int size() {
    return deltas.length;
  }

  double delta(int point) {
    return deltas[point];
  }

  /** A positive multiple of μ, less its mean. It ranks fully invested weights as μ does. */
  double[] reward() {
    double mean = Scatter.sum(rowSum) / rowSum.length;
    double[] reward = new double[rowSum.length];
    Arrays.setAll(reward, j -> rowSum[j] - mean);
    return reward;
  }

  /** The difference in {@link #reward}'β up to which the smaller δ wins. */
  double tie() {
    double largest = 0;
    for (double sum : rowSum) {
      largest = Math.max(largest, Math.abs(sum));
    }
    return TIE * largest;
  }

  /** The δ whose unconstrained β has the highest μ'β. */
  double best(Scatter scatter) {
    int width = scatter.width();
    boolean windowSide = scatter.depth() < width;
    int order = Math.min(scatter.depth(), width);
    ShiftedForms forms = new ShiftedForms(order);
    double[] reward = windowSide ? new double[order] : reward();
    double[] ones = new double[order];
    if (windowSide) {
      scatter.windowSide(forms.triangle());
      scatter.times(reward(), reward);
      scatter.rowSums(ones);
    } else {
      scatter.instrumentSide(forms.triangle());
      Arrays.fill(ones, 1);
    }
    double[] earned = new double[deltas.length];
    double[] invested = new double[deltas.length];
    forms.evaluate(order, reward, ones, deltas, earned, invested);
    double tie = tie();
    int best = 0;
    for (int point = 0; point < deltas.length; point++) {
      // On the window side β is a multiple of 1 − A'(AA' + δI)⁻¹A·1.
      earned[point] /= windowSide ? invested[point] - width : invested[point];
      best = earned[point] > earned[best] + tie ? point : best;
    }
    return deltas[best];
  }

  /** The δ stay as they are. A joiner's μ is the mean of the former members'. */
  DeltaGrid follow(UniverseChange change) {
    DeltaGrid next = new DeltaGrid(deltas.length, change.instruments());
    double mean = Scatter.sum(rowSum) / rowSum.length;
    System.arraycopy(change.vector(rowSum, j -> mean), 0, next.rowSum, 0, next.rowSum.length);
    System.arraycopy(deltas, 0, next.deltas, 0, deltas.length);
    next.traceSum = traceSum * next.rowSum.length / rowSum.length;
    next.rows = rows;
    return next;
  }

  void write(DataOutput out) throws IOException {
    ArrayIo.write(out, deltas, rowSum);
    out.writeDouble(traceSum);
    out.writeLong(rows);
  }

  void read(DataInput in) throws IOException {
    ArrayIo.read(in, deltas, rowSum);
    traceSum = in.readDouble();
    rows = in.readLong();
  }
}
