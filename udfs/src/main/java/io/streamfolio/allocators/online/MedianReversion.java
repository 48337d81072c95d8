package io.streamfolio.allocators.online;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.Simplex;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * RMR (Huang, Zhou, Li, Hoi and Zhou): {@link MovingAverageReversion} with the L1 median of the
 * latest prices in place of their mean. That depends on each price's scale, so as in the authors'
 * toolbox all are 1 on the first row, and the latest relatives are the forecast up to row window.
 */
public final class MedianReversion implements Design<Integer, double[][]> {
  private static final Parameter EPSILON =
      Parameter.real("epsilon", 5, 0, 1e6, "Forecast price relative below which the weights move");
  private static final Parameter WINDOW =
      Parameter.integer("window", 5, 2, 100_000, "Prices in the median");

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "rmr",
          "Robust median reversion: buys what is furthest below the median of its prices",
          grid -> new MedianReversion(),
          EPSILON,
          WINDOW);

  /** Keeps the squares of prices finite. */
  private static final double FARTHEST = 1e100;

  private MedianReversion() {}

  @Override
  public Object signalKey(Spec spec, Setting setting) {
    return spec.integer(WINDOW);
  }

  @Override
  public Integer view(Spec spec, Setting setting) {
    return spec.integer(WINDOW);
  }

  @Override
  public Signal<double[][]> signal(List<Integer> windows, Setting setting) {
    return new Medians(new RowWindow(windows.get(0), setting.instruments()), 0);
  }

  @Override
  public Rule<double[][]> rule(List<Spec> specs, int[] views, Setting setting) {
    double[] thresholds = SimplexRule.values(specs, EPSILON);
    return new SimplexRule<>(specs.size(), setting.instruments()) {
      @Override
      public void observe(double[][] frame) {
        weigh(frame[0]);
        for (int lane = 0; lane < lanes; lane++) {
          double shortfall = thresholds[lane] - frame[1][0] - products[lane];
          sizes[lane] = shortfall > 0 && frame[1][1] > 0 ? shortfall / frame[1][1] : 0;
        }
        kernels.step(weights, sizes, direction);
      }
    };
  }

  @Override
  public double signalBytes(List<Integer> windows, Setting setting) {
    return windows.get(0) * (32 + 8.0 * setting.listed());
  }

  /** A frame has the forecast less its mean, and then that mean and the sum of the squares. */
  private static final class Medians implements Signal<double[][]> {
    private final RowWindow prices;

    /** Counted up to one more than the window. */
    private int rows;

    Medians(RowWindow prices, int rows) {
      this.prices = prices;
      this.rows = rows;
    }

    @Override
    public double[][] newFrame() {
      return new double[][] {new double[prices.width()], new double[2]};
    }

    @Override
    public void observe(double[] returns, double[][] frame) {
      double[] latest = new double[returns.length];
      Arrays.setAll(
          latest,
          j ->
              rows == 0
                  ? 1
                  : Math.max(
                      1 / FARTHEST,
                      Math.min(
                          FARTHEST,
                          prices.row(0)[j] * Math.max(1 + returns[j], Simplex.LEAST_RELATIVE))));
      prices.add(latest);
      rows = Math.min(rows, prices.capacity()) + 1;
      double[] forecast =
          rows > prices.capacity() ? SpatialMedian.of(prices) : new double[returns.length];
      Arrays.setAll(
          forecast, j -> rows > prices.capacity() ? forecast[j] / latest[j] : 1 + returns[j]);
      frame[1][0] = Arrays.stream(forecast).sum() / forecast.length;
      frame[1][1] = Simplex.deviations(forecast, frame[0]);
    }

    /** A joiner's latest price is 1, and its earlier ones follow from its returns. */
    @Override
    public Signal<double[][]> follow(UniverseChange change) {
      double[][] past = new double[prices.size()][];
      double[] joiners = change.vector(new double[prices.width()], j -> 1);
      for (int age = 0; age < past.length; age++) {
        past[age] = change.vector(prices.row(age), j -> joiners[j]);
        double[] returns = change.row(new double[prices.width()], age, false);
        Arrays.setAll(
            joiners,
            j -> Math.min(FARTHEST, joiners[j] / Math.max(1 + returns[j], Simplex.LEAST_RELATIVE)));
      }
      RowWindow followed = new RowWindow(prices.capacity(), change.instruments());
      for (int age = past.length - 1; age >= 0; age--) {
        followed.add(past[age]);
      }
      return new Medians(followed, rows);
    }

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeInt(rows);
      prices.write(out);
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
      rows = in.readInt();
      prices.read(in);
    }
  }
}
