package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Signal;
import io.streamfolio.numerics.Matrix;
import java.io.DataInput;
import java.io.IOException;

/**
 * A {@link RowWindow} whose rows also lie in a {@link Matrix}, newest first, for products. A row
 * stays there for {@link Signal#MOST_AHEAD} more rows, so a frame may point to it. One that is not
 * finite is zero there.
 */
public final class RowHistory {
  private final RowWindow window;
  private Matrix rows;
  private Matrix spare = new Matrix(0, 0);
  private int newest;
  private int finite;

  /** Takes over the window, with any rows that it has. */
  public RowHistory(RowWindow window) {
    this.window = window;
    rows = new Matrix(0, window.width());
    recall();
  }

  private void recall() {
    rows = new Matrix(window.size(), window.width());
    newest = window.size();
    finite = Integer.MAX_VALUE;
    for (int age = window.size() - 1; age >= 0; age--) {
      place(window.row(age));
    }
  }

  public void add(double[] row) {
    if (newest == 0) {
      Matrix former = rows;
      newest = Math.max(Signal.MOST_AHEAD, window.size() / 8);
      int room = newest + window.size();
      rows = spare.rows() < room ? new Matrix(room, window.width()) : spare;
      rows.set(newest, former, 0, window.size());
      spare = former;
    }
    window.add(row);
    place(row);
  }

  private void place(double[] row) {
    newest--;
    double zero = 0;
    for (double value : row) {
      zero += value * 0;
    }
    if (zero == 0) {
      rows.set(newest, row);
    } else {
      rows.set(newest, new double[row.length]);
    }
    finite = zero == 0 ? Math.max(finite, finite + 1) : 0;
  }

  /** Only to be read. */
  public RowWindow window() {
    return window;
  }

  public int size() {
    return window.size();
  }

  /**
   * The row of each age is at {@link #newest} + age. After {@link #add} that includes the one which
   * has just left the window.
   */
  public Matrix rows() {
    return rows;
  }

  public int newest() {
    return newest;
  }

  /** How many of the window's newest rows are finite. */
  public int finite() {
    return Math.min(finite, window.size());
  }

  /** Reads what the window wrote. */
  public void read(DataInput in) throws IOException {
    window.read(in);
    recall();
  }
}
