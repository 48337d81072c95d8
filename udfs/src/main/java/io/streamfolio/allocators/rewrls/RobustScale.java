package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** Each instrument's σ: a smoothed median of its distances from a smoothed median. */
final class RobustScale {
  /** 1/Φ⁻¹(¾), which makes σ the standard deviation of normal returns. */
  private static final double CONSISTENCY = 1.482602218505602;

  /** No σ is below this share of the mean scale. */
  private static final double FLOOR = 0.01;

  private final RowWindow recent;
  private final double nu;
  private final double[][] sorted;

  /** NaN until an instrument's first estimate. */
  private final double[] centres;

  private final double[] scales;
  private final double[] sigma;
  private boolean ready;

  RobustScale(int instruments, int window, double nu) {
    this(new RowWindow(window, instruments), nu);
  }

  private RobustScale(RowWindow recent, double nu) {
    this.recent = recent;
    this.nu = nu;
    sorted = new double[recent.width()][recent.capacity()];
    centres = new double[recent.width()];
    scales = new double[recent.width()];
    sigma = new double[recent.width()];
    Arrays.fill(centres, Double.NaN);
  }

  void observe(double[] row) {
    boolean slides = recent.isFull();
    for (int j = 0; slides && j < sorted.length; j++) {
      replace(sorted[j], recent.row(recent.size() - 1)[j], row[j]);
    }
    recent.add(row);
    if (recent.isFull()) {
      if (!slides) {
        sort();
      }
      for (int j = 0; j < sorted.length; j++) {
        estimate(j);
      }
      applyFloor();
    }
  }

  /** Whether there are enough rows, and some movement in them. */
  boolean isReady() {
    return ready;
  }

  /** Only to be read, and only when {@link #isReady}. */
  double[] sigma() {
    return sigma;
  }

  /** Fills in x̃ = x̂/σ, and after it the response y = Σ 1/σ. */
  void standardise(double[] denoised, double[] sample) {
    double response = 0;
    for (int j = 0; j < sigma.length; j++) {
      sample[j] = denoised[j] / sigma[j];
      response += 1 / sigma[j];
    }
    sample[sigma.length] = response;
  }

  private void sort() {
    for (int j = 0; j < sorted.length; j++) {
      for (int age = 0; age < recent.size(); age++) {
        sorted[j][age] = recent.row(age)[j];
      }
      Arrays.sort(sorted[j]);
    }
  }

  private static void replace(double[] values, double leaving, double entering) {
    int at = 0;
    while (at < values.length - 1 && values[at] < leaving) {
      at++;
    }
    for (; at > 0 && values[at - 1] > entering; at--) {
      values[at] = values[at - 1];
    }
    for (; at < values.length - 1 && values[at + 1] < entering; at++) {
      values[at] = values[at + 1];
    }
    values[at] = entering;
  }

  private void estimate(int j) {
    double[] values = sorted[j];
    boolean first = Double.isNaN(centres[j]);
    // Adding 0 turns −0 into 0, so that their order among the values cannot show in the state.
    double median = (values[(values.length - 1) / 2] + values[values.length / 2]) / 2 + 0.0;
    centres[j] = first ? median : nu * centres[j] + (1 - nu) * median;
    double spread = CONSISTENCY * medianDistance(values, centres[j]);
    scales[j] = first ? spread : nu * scales[j] + (1 - nu) * spread;
  }

  /**
   * The farthest of sorted values is at one end, so peeling the ends meets the distances in order.
   */
  private static double medianDistance(double[] values, double centre) {
    int low = 0;
    int high = values.length - 1;
    double previous = 0;
    double distance = 0;
    for (int peeled = 0; peeled <= values.length / 2; peeled++) {
      double below = centre - values[low];
      double above = values[high] - centre;
      int fromLow = below > above ? 1 : 0;
      previous = distance;
      distance = Math.max(below, above);
      low += fromLow;
      high -= 1 - fromLow;
    }
    return values.length % 2 == 1 ? distance : (previous + distance) / 2;
  }

  private void applyFloor() {
    double sum = 0;
    for (double scale : scales) {
      sum += scale;
    }
    ready = sum != 0;
    for (int j = 0; j < scales.length; j++) {
      sigma[j] = Math.max(scales[j], FLOOR * (sum / scales.length));
    }
  }

  /** A joiner's estimates start from its own past rows. */
  RobustScale follow(UniverseChange change, boolean logs) {
    RobustScale next = new RobustScale(recent.follow(change, logs), nu);
    if (recent.isFull()) {
      next.sort();
      for (int j = 0; j < change.instruments(); j++) {
        if (change.origin(j) < 0) {
          next.estimate(j);
        } else {
          next.centres[j] = centres[change.origin(j)];
          next.scales[j] = scales[change.origin(j)];
        }
      }
      next.applyFloor();
    }
    return next;
  }

  void write(DataOutput out) throws IOException {
    recent.write(out);
    ArrayIo.write(out, centres, scales);
  }

  void read(DataInput in) throws IOException {
    recent.read(in);
    ArrayIo.read(in, centres, scales);
    if (recent.isFull()) {
      sort();
      applyFloor();
    }
  }
}
