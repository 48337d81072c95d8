package io.streamfolio.allocators.online;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** OLMAR's signal: each price's moving average over the price, for several averages at once. */
final class Forecasts implements Signal<Forecasts.Frame> {
  /** Keeps the squares finite after a run of total losses. */
  private static final double LARGEST = 1e100;

  /** A simple average of {@code window} prices or, if that is 0, an exponential one. */
  record Average(int window, double alpha) implements Comparable<Average> {
    @Override
    public int compareTo(Average other) {
      return window == other.window
          ? Double.compare(alpha, other.alpha)
          : Integer.compare(window, other.window);
    }
  }

  /** One row's forecasts, by average. */
  static final class Frame {
    final double[] means;
    final double[][] deviations;

    /** The sum of the deviations' squares; 0 if they are only rounding. */
    final double[] squares;

    private Frame(int averages, int instruments) {
      means = new double[averages];
      deviations = new double[averages][instruments];
      squares = new double[averages];
    }
  }

  private final List<Average> averages;
  private final int longest;

  /** The exponential averages' forecasts. These come first. */
  private final double[][] smoothed;

  private final RowWindow recent;

  /** The reciprocals of those rows' price relatives. */
  private final RowWindow discounts;

  private final double[] ratios;
  private final double[] sums;
  private final double[] forecast;

  /** Counted only as far as the start-up needs. */
  private int rows;

  Forecasts(List<Average> averages, int instruments) {
    this.averages = averages;
    longest = Math.max(2, averages.get(averages.size() - 1).window);
    smoothed = new double[(int) averages.stream().filter(a -> a.window == 0).count()][instruments];
    Arrays.stream(smoothed).forEach(each -> Arrays.fill(each, 1));
    recent = new RowWindow(longest - 1, instruments);
    discounts = new RowWindow(longest - 1, instruments);
    ratios = new double[instruments];
    sums = new double[instruments];
    forecast = new double[instruments];
  }

  @Override
  public Frame newFrame() {
    return new Frame(averages.size(), forecast.length);
  }

  private void remember(double[] returns) {
    for (int j = 0; j < returns.length; j++) {
      ratios[j] = 1 / Math.max(1 + returns[j], Simplex.LEAST_RELATIVE);
    }
    recent.add(returns);
    discounts.add(ratios);
  }

  @Override
  public void observe(double[] returns, Frame frame) {
    remember(returns);
    rows = Math.min(rows + 1, longest + 1);
    for (int view = 0; view < smoothed.length; view++) {
      smooth(smoothed[view], averages.get(view).alpha, discounts.row(0));
      publish(smoothed[view], view, frame);
    }
    // A longer window carries on the sum of a shorter one, Σ p(age)/p(0).
    Arrays.fill(ratios, 1);
    Arrays.fill(sums, 1);
    int age = 0;
    for (int view = smoothed.length; view < averages.size(); view++) {
      int window = averages.get(view).window;
      for (; rows > window && age < window - 1; age++) {
        extend(discounts.row(age));
      }
      double share = 1.0 / window;
      for (int j = 0; j < forecast.length; j++) {
        forecast[j] = rows > window ? sums[j] * share : rows == 1 ? 1 : 1 + returns[j];
      }
      publish(forecast, view, frame);
    }
  }

  private static void smooth(double[] forecast, double alpha, double[] discount) {
    for (int j = 0; j < forecast.length; j++) {
      forecast[j] = alpha + (1 - alpha) * capped(forecast[j] * discount[j]);
    }
  }

  private void extend(double[] discount) {
    for (int j = 0; j < ratios.length; j++) {
      ratios[j] = capped(ratios[j] * discount[j]);
      sums[j] += ratios[j];
    }
  }

  private static double capped(double value) {
    return value > LARGEST ? LARGEST : value;
  }

  private static void publish(double[] forecast, int view, Frame frame) {
    frame.squares[view] = Simplex.deviations(forecast, frame.deviations[view]);
    frame.means[view] = forecast[0] - frame.deviations[view][0];
  }

  @Override
  public Signal<Frame> follow(UniverseChange change) {
    Forecasts next = new Forecasts(averages, change.instruments());
    Arrays.setAll(next.smoothed, view -> change.vector(smoothed[view], j -> 1));
    next.recall(recent.follow(change, false));
    next.rows = rows;
    return next;
  }

  private void recall(RowWindow past) {
    for (int age = past.size() - 1; age >= 0; age--) {
      remember(past.row(age));
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(rows);
    ArrayIo.write(out, smoothed);
    recent.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    rows = in.readInt();
    ArrayIo.read(in, smoothed);
    readRecent(in);
  }

  /** Version 1 has one average, and a forecast even if that is simple. */
  void readFirstVersion(DataInput in, int counted) throws IOException {
    rows = counted;
    ArrayIo.read(in, smoothed.length == 0 ? forecast : smoothed[0]);
    readRecent(in);
  }

  private void readRecent(DataInput in) throws IOException {
    RowWindow past = new RowWindow(recent.capacity(), recent.width());
    past.read(in);
    recall(past);
  }
}
