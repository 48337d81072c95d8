package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Kernels;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The smaller of X'X and XX' for a sliding window of rows X. Both have X's squared singular values
 * as their eigenvalues.
 */
final class Moments {
  /** When the trace falls this far below its peak, the peak's rounding errors begin to matter. */
  private static final double FADED = 1e-3;

  final RowWindow rows;

  /** Whether this is XX', by the window's slots. Its entries are never updated, so cannot drift. */
  final boolean byRows;

  final double[][] matrix;

  private final Kernels kernels;
  private int sinceRebuild;
  private double peakTrace;

  Moments(RowWindow rows) {
    this.rows = rows;
    byRows = rows.capacity() < rows.width();
    int order = Math.min(rows.capacity(), rows.width());
    matrix = new double[order][order];
    kernels = Kernels.forLength(rows.width());
    rebuild();
  }

  int order() {
    return byRows ? rows.size() : rows.width();
  }

  double trace() {
    double trace = 0;
    for (int i = 0; i < order(); i++) {
      trace += matrix[i][i];
    }
    return trace;
  }

  /** Slides the window on, and returns the new row's slot. */
  int add(double[] row) {
    if (!byRows && rows.isFull()) {
      addSquare(-1, rows.row(rows.size() - 1));
    }
    int slot = rows.add(row);
    if (byRows) {
      setProducts(slot, rows.size());
      return slot;
    }
    addSquare(1, row);
    double trace = trace();
    peakTrace = Math.max(peakTrace, trace);
    if (++sinceRebuild == rows.capacity() || trace < FADED * peakTrace) {
      rebuild();
    }
    return slot;
  }

  private void addSquare(double sign, double[] row) {
    for (int i = 0; i < matrix.length; i++) {
      kernels.axpy(sign * row[i], row, matrix[i], matrix.length);
    }
  }

  private void setProducts(int slot, int count) {
    kernels.dots(rows.slots(), count, rows.slots()[slot], rows.width(), matrix[slot]);
    for (int other = 0; other < count; other++) {
      matrix[other][slot] = matrix[slot][other];
    }
  }

  private void rebuild() {
    for (double[] line : matrix) {
      Arrays.fill(line, 0);
    }
    for (int slot = 0; slot < rows.size(); slot++) {
      if (byRows) {
        setProducts(slot, slot + 1);
      } else {
        addSquare(1, rows.slots()[slot]);
      }
    }
    sinceRebuild = 0;
    peakTrace = trace();
  }

  void write(DataOutput out) throws IOException {
    rows.write(out);
    if (!byRows) {
      out.writeInt(sinceRebuild);
      out.writeDouble(peakTrace);
      ArrayIo.write(out, matrix);
    }
  }

  void read(DataInput in) throws IOException {
    rows.read(in);
    if (byRows) {
      rebuild();
    } else {
      sinceRebuild = in.readInt();
      peakTrace = in.readDouble();
      ArrayIo.read(in, matrix);
    }
  }
}
