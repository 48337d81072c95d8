package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.Matrix;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** O-VAR's signal: the rows that it learns from, for every window at once. */
final class RecentRows implements Signal<RecentRows.Frame> {
  /** One row, and where the window lay after it; see {@link RowHistory}. */
  static final class Frame {
    final double[] row;
    Matrix rows = new Matrix(0, 0);
    int newest;
    int size;
    int finite;

    /** The window's size before this row. */
    int earlier;

    private Frame(int instruments) {
      row = new double[instruments];
    }
  }

  private final Setting setting;

  /** Null if the rules keep their own rows. */
  private final @Nullable RowHistory history;

  RecentRows(int capacity, Setting setting) {
    this(capacity == 0 ? null : new RowWindow(capacity, setting.instruments()), setting);
  }

  private RecentRows(@Nullable RowWindow window, Setting setting) {
    this.setting = setting;
    history = window == null ? null : new RowHistory(window);
  }

  @Override
  public Frame newFrame() {
    return new Frame(setting.instruments());
  }

  @Override
  public void observe(double[] returns, Frame frame) {
    System.arraycopy(setting.signal(returns, frame.row), 0, frame.row, 0, returns.length);
    if (history != null) {
      frame.earlier = history.size();
      history.add(frame.row);
      decide(frame);
    }
  }

  @Override
  public void decide(Frame frame) {
    if (history != null) {
      frame.rows = history.rows();
      frame.newest = history.newest();
      frame.size = history.size();
      frame.finite = history.finite();
    }
  }

  @Override
  public Signal<Frame> follow(UniverseChange change) {
    return new RecentRows(
        history == null ? null : history.window().follow(change, setting.logSignal()),
        setting.withInstruments(change.instruments()));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    if (history != null) {
      history.window().write(out);
    }
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    if (history != null) {
      history.read(in);
    }
  }
}
