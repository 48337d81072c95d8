package io.streamfolio.allocators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * OLMAR (Li and Hoi). The forecast f of the next price relatives is each price's moving average
 * over the price. With u = f − mean(f), the weights move by u·max(0, ε − w'f)/u'u and are projected
 * onto the simplex.
 *
 * <p>The simple average starts as in its authors' toolbox: no move on the first row, and the latest
 * relatives as the forecast until there are window + 1 rows.
 */
final class MovingAverageReversion implements Allocator {
  private static final Parameter AVERAGE =
      Parameter.choice("average", "The kind of moving average", "simple", "exponential");
  private static final Parameter EPSILON =
      Parameter.real("epsilon", 10, 0, 1e6, "Forecast price relative below which the weights move");
  private static final Parameter WINDOW =
      Parameter.integer("window", 5, 2, 100_000, "Prices in the simple average");
  private static final Parameter ALPHA =
      Parameter.positive("alpha", 0.5, 1, "Weight of the latest price in the exponential average");
  static final AllocatorType TYPE =
      AllocatorType.of(
          "olmar",
          "Moving-average reversion: buys what is furthest below its average price",
          (spec, setting) -> new MovingAverageReversion(spec, setting.instruments()),
          AVERAGE,
          EPSILON,
          WINDOW,
          ALPHA);

  /** Keeps the squares finite after a run of total losses. */
  private static final double LARGEST_FORECAST = 1e100;

  private final Spec spec;
  private final boolean simple;
  private final double threshold;
  private final int window;
  private final double smoothing;
  private final double[] deviations;
  private double[] weights;
  private double[] forecast;
  private RowWindow recent;

  /** Counted only as far as the start-up needs. */
  private int rows;

  private MovingAverageReversion(Spec spec, int instruments) {
    this.spec = spec;
    simple = spec.is(AVERAGE, "simple");
    threshold = spec.real(EPSILON);
    window = spec.integer(WINDOW);
    smoothing = spec.real(ALPHA);
    deviations = new double[instruments];
    weights = Simplex.centre(instruments);
    forecast = new double[instruments];
    Arrays.fill(forecast, 1);
    recent = new RowWindow(window - 1, instruments);
  }

  @Override
  public void observe(double[] returns) {
    if (simple) {
      recent.add(returns);
      rows = Math.min(rows + 1, window + 1);
      forecastSimply(returns);
    } else {
      for (int j = 0; j < forecast.length; j++) {
        forecast[j] = smoothing + (1 - smoothing) * discount(forecast[j], returns[j]);
      }
    }
    double shortfall = threshold - Simplex.dot(weights, forecast);
    double squares = Simplex.deviations(forecast, deviations);
    if (shortfall > 0 && squares > 0) {
      Simplex.step(weights, shortfall / squares, deviations);
    }
  }

  private void forecastSimply(double[] returns) {
    if (rows <= window) {
      for (int j = 0; j < forecast.length; j++) {
        forecast[j] = rows == 1 ? 1 : 1 + returns[j];
      }
      return;
    }
    // Horner's rule, from the oldest row: Σ p(age)/p(0) = 1 + (1 + (1 + …)/a(1))/a(0).
    Arrays.fill(forecast, 1.0 / window);
    for (int age = window - 2; age >= 0; age--) {
      double[] row = recent.row(age);
      for (int j = 0; j < forecast.length; j++) {
        forecast[j] = 1.0 / window + discount(forecast[j], row[j]);
      }
    }
  }

  private static double discount(double value, double simpleReturn) {
    return Math.min(value / Math.max(1 + simpleReturn, Simplex.LEAST_RELATIVE), LARGEST_FORECAST);
  }

  @Override
  public void target(double[] target) {
    System.arraycopy(weights, 0, target, 0, weights.length);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    MovingAverageReversion next = new MovingAverageReversion(spec, change.instruments());
    next.weights = change.weights(weights);
    next.forecast = change.vector(forecast, j -> 1);
    next.recent = recent.follow(change, false);
    next.rows = rows;
    return next;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(rows);
    ArrayIo.write(out, weights, forecast);
    recent.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    rows = in.readInt();
    ArrayIo.read(in, weights, forecast);
    recent.read(in);
  }
}
