package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.solver.Scatter;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.symmetric.CholeskyFactor;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a mean and a covariance are estimated from: either a rolling window, or all those
 * since the last decision. However many of the latter there are, the state is bounded: the older
 * ones are folded into their mean and a triangular root of their scatter about it.
 */
final class ReturnSample {
  /** The most rows since a decision that are kept as they came. */
  private static final int MOST_ROWS = 1024;

  private final RowWindow window;
  private final boolean rolling;
  private final double[] deviation;
  private final double[] foldedMean;

  /** How many of the window's newest rows are in the sample. */
  private int kept;

  private long folded;
  private @Nullable CholeskyFactor foldedRoot;

  private ReturnSample(RowWindow window, boolean rolling, double[] foldedMean) {
    this.window = window;
    this.rolling = rolling;
    this.foldedMean = foldedMean;
    deviation = new double[window.width()];
  }

  static ReturnSample rolling(int lookback, int instruments) {
    return new ReturnSample(new RowWindow(lookback, instruments), true, new double[instruments]);
  }

  static ReturnSample betweenDecisions(Setting setting) {
    int capacity = Math.min(Math.max(setting.training(), setting.rebalance()), MOST_ROWS);
    int width = setting.instruments();
    return new ReturnSample(new RowWindow(capacity, width), false, new double[width]);
  }

  void add(double[] row) {
    if (kept < window.capacity()) {
      kept++;
    } else if (!rolling) {
      fold(window.row(kept - 1));
    }
    window.add(row);
  }

  /** Welford's update. */
  private void fold(double[] row) {
    folded++;
    double count = (double) folded;
    double scale = Math.sqrt((count - 1) / count);
    for (int j = 0; j < row.length; j++) {
      double difference = row[j] - foldedMean[j];
      foldedMean[j] += difference / count;
      deviation[j] = scale * difference;
    }
    foldedRoot().update(deviation);
  }

  private CholeskyFactor foldedRoot() {
    if (foldedRoot == null) {
      foldedRoot = new CholeskyFactor(window.width());
      foldedRoot.factorise(window.width(), 0);
    }
    return foldedRoot;
  }

  /** Starts the next decision's sample. */
  void decided() {
    if (!rolling) {
      kept = 0;
      folded = 0;
      foldedRoot = null;
      Arrays.fill(foldedMean, 0);
    }
  }

  RowWindow window() {
    return window;
  }

  /** Whether the window holds all the sample. */
  boolean isWhole() {
    return folded == 0;
  }

  /** The sample's size, if no more than this many rows of the window are taken. */
  long size(int most) {
    return Math.min(kept, most) + folded;
  }

  double[] mean(int most) {
    double[] mean = new double[window.width()];
    for (int j = 0; j < mean.length; j++) {
      mean[j] = (double) folded * foldedMean[j];
    }
    for (int age = 0; age < Math.min(kept, most); age++) {
      double[] row = window.row(age);
      for (int j = 0; j < mean.length; j++) {
        mean[j] += row[j];
      }
    }
    for (int j = 0; j < mean.length; j++) {
      mean[j] /= (double) size(most);
    }
    return mean;
  }

  /** The covariance about the {@link #mean}, with divisor n − 1. It needs two rows. */
  Scatter covariance(int most, double[] mean) {
    int width = window.width();
    RowWindow rows = new RowWindow(Math.min(kept, most) + (folded > 0 ? width + 1 : 0), width);
    double scale = 1 / Math.sqrt(size(most) - 1.0);
    for (int age = 0; age < Math.min(kept, most); age++) {
      rows.add(scaledDifference(scale, window.row(age), mean));
    }
    if (folded > 0) {
      rows.add(scaledDifference(scale * Math.sqrt((double) folded), foldedMean, mean));
      double[] origin = new double[width];
      for (int i = 0; i < width; i++) {
        rows.add(scaledDifference(scale, foldedRoot().row(i), origin));
      }
    }
    return new Scatter(rows, 1);
  }

  private double[] scaledDifference(double scale, double[] row, double[] centre) {
    for (int j = 0; j < deviation.length; j++) {
      deviation[j] = scale * (row[j] - centre[j]);
    }
    return deviation;
  }

  /**
   * In the folded rows a joiner is the former members' mean, which is linear and so carries over.
   */
  ReturnSample follow(UniverseChange change, boolean logs) {
    int beyondHistory = Integer.MAX_VALUE;
    ReturnSample next =
        new ReturnSample(
            window.follow(change, logs), rolling, change.row(foldedMean, beyondHistory, logs));
    next.kept = kept;
    next.folded = folded;
    for (int i = 0; folded > 0 && i < window.width(); i++) {
      next.foldedRoot().update(change.row(foldedRoot().row(i), beyondHistory, logs));
    }
    return next;
  }

  void write(DataOutput out) throws IOException {
    window.write(out);
    out.writeInt(kept);
    out.writeLong(folded);
    if (folded > 0) {
      ArrayIo.write(out, foldedMean);
      foldedRoot().write(out);
    }
  }

  void read(DataInput in) throws IOException {
    window.read(in);
    kept = in.readInt();
    folded = in.readLong();
    if (folded > 0) {
      ArrayIo.read(in, foldedMean);
      foldedRoot().read(in);
    }
  }
}
