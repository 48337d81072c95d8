package io.streamfolio.allocators.pattern;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Equal weights in the instruments that have grown most over a window, which ends a little before
 * the present.
 */
public final class Momentum implements Design<Momentum.Look, double[][]> {
  private static final Parameter WINDOW =
      Parameter.integer("window", 230, 1, 100_000, "Rows that growth is measured over");
  private static final Parameter SKIP =
      Parameter.integer(
          "skip", 20, 0, 100_000, "Latest rows to leave out, in which prices tend to revert");
  private static final Parameter TOP =
      Parameter.positive("top", 0.3, 1, "Share of the instruments to hold, rounded up");

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "momentum",
          "Equal weights in the instruments that have grown most",
          grid -> new Momentum(),
          WINDOW,
          SKIP,
          TOP);

  /** Growths that differ by less, in proportion, are a tie. */
  private static final double TIE = 1e-12;

  /** What one point asks of the rows. */
  public record Look(int window, int skip, double top) implements Comparable<Look> {
    private static final Comparator<Look> ORDER =
        Comparator.comparingInt(Look::rows)
            .thenComparingInt(Look::skip)
            .thenComparingDouble(Look::top);

    int rows() {
      return window + skip;
    }

    @Override
    public int compareTo(Look other) {
      return ORDER.compare(this, other);
    }
  }

  private Momentum() {}

  @Override
  public Look view(Spec spec, Setting setting) {
    return new Look(spec.integer(WINDOW), spec.integer(SKIP), spec.real(TOP));
  }

  @Override
  public Signal<double[][]> signal(List<Look> looks, Setting setting) {
    return new WindowedWeights<>(
        looks,
        new RowWindow(looks.get(looks.size() - 1).rows(), setting.instruments()),
        Momentum::weigh);
  }

  @Override
  public Rule<double[][]> rule(List<Spec> specs, int[] views, Setting setting) {
    return Rule.selecting(views);
  }

  @Override
  public double signalBytes(List<Look> looks, Setting setting) {
    return looks.get(looks.size() - 1).rows() * (32 + 8.0 * setting.listed());
  }

  /** Those that tie for the last places share them. */
  private static double[] weigh(Look look, RowWindow rows) {
    double[] growths = new double[rows.width()];
    Arrays.fill(growths, 1);
    for (int age = look.skip; age < Math.min(rows.size(), look.rows()); age++) {
      double[] row = rows.row(age);
      for (int j = 0; j < growths.length; j++) {
        growths[j] *= 1 + row[j];
      }
    }
    int places = Math.max(1, (int) Math.ceil(look.top * growths.length - 1e-9));
    double last = Arrays.stream(growths).sorted().toArray()[growths.length - places];
    long above = Arrays.stream(growths).filter(growth -> growth > last * (1 + TIE)).count();
    long tied = Arrays.stream(growths).filter(growth -> growth >= last * (1 - TIE)).count() - above;
    return Arrays.stream(growths)
        .map(
            growth ->
                growth > last * (1 + TIE)
                    ? 1.0 / places
                    : growth >= last * (1 - TIE)
                        ? (double) (places - above) / (double) tied / places
                        : 0)
        .toArray();
  }
}
