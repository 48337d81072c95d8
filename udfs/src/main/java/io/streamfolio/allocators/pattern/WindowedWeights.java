package io.streamfolio.allocators.pattern;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.UniverseChange;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The signal of an allocator whose weights, for each view, follow from the latest rows alone. */
record WindowedWeights<V>(List<V> views, RowWindow rows, Weigher<V> weigher)
    implements Signal<double[][]> {
  /** Finds one view's weights. The window may have more rows than the view reads. */
  @FunctionalInterface
  interface Weigher<V> {
    double[] weigh(V view, RowWindow rows);
  }

  @Override
  public double[][] newFrame() {
    return new double[views.size()][];
  }

  @Override
  public void observe(double[] returns, double[][] frame) {
    rows.add(returns);
  }

  @Override
  public void decide(double[][] frame) {
    Arrays.setAll(frame, view -> weigher.weigh(views.get(view), rows));
  }

  @Override
  public Signal<double[][]> follow(UniverseChange change) {
    return new WindowedWeights<>(views, rows.follow(change, false), weigher);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    rows.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    rows.read(in);
  }
}
