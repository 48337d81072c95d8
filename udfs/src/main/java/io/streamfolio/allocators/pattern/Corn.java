package io.streamfolio.allocators.pattern;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.benchmark.BestConstantRebalanced;
import io.streamfolio.numerics.Simplex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * CORN (Li, Hoi and Gopalkrishnan): the best constant weights for the rows that followed stretches
 * like the latest. Two stretches are alike if their relatives, laid end to end, correlate by rho or
 * more.
 */
public final class Corn implements Design<Corn.Pattern, double[][]> {
  private static final Parameter WINDOW =
      Parameter.integer("window", 5, 1, 1000, "Rows in a stretch that is compared");
  private static final Parameter RHO =
      Parameter.real("rho", 0.1, -1, 1, "Least correlation of a stretch that counts as alike");
  private static final Parameter MEMORY =
      Parameter.integer("memory", 2500, 2, 1_000_000, "Rows that are searched");

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "corn",
          "The best weights for what followed, when the market last looked like this",
          grid -> new Corn(),
          WINDOW,
          RHO,
          MEMORY);

  /** What one point asks of the rows. */
  public record Pattern(int memory, int window, double rho) implements Comparable<Pattern> {
    private static final Comparator<Pattern> ORDER =
        Comparator.comparingInt(Pattern::memory)
            .thenComparingInt(Pattern::window)
            .thenComparingDouble(Pattern::rho);

    @Override
    public int compareTo(Pattern other) {
      return ORDER.compare(this, other);
    }
  }

  private Corn() {}

  @Override
  public Pattern view(Spec spec, Setting setting) {
    return new Pattern(spec.integer(MEMORY), spec.integer(WINDOW), spec.real(RHO));
  }

  @Override
  public Signal<double[][]> signal(List<Pattern> patterns, Setting setting) {
    return new WindowedWeights<>(
        patterns,
        new RowWindow(patterns.get(patterns.size() - 1).memory, setting.instruments()),
        Corn::weigh);
  }

  @Override
  public Rule<double[][]> rule(List<Spec> specs, int[] views, Setting setting) {
    return Rule.selecting(views);
  }

  @Override
  public double signalBytes(List<Pattern> patterns, Setting setting) {
    return patterns.get(patterns.size() - 1).memory * (32 + 8.0 * setting.listed());
  }

  private static double[] weigh(Pattern pattern, RowWindow rows) {
    int known = Math.min(rows.size(), pattern.memory);
    List<double[]> sequels = new ArrayList<>();
    double[] latest = new double[pattern.window * rows.width()];
    double[] earlier = latest.clone();
    double size = known > pattern.window ? centre(rows, 0, latest) : 0;
    for (int age = known - pattern.window; age >= 1; age--) {
      double squares = size * centre(rows, age, earlier);
      // A stretch that does not vary correlates with nothing.
      if ((squares > 0 ? Simplex.dot(latest, earlier) / Math.sqrt(squares) : 0) >= pattern.rho) {
        sequels.add(rows.row(age - 1));
      }
    }
    return sequels.isEmpty()
        ? Simplex.centre(rows.width())
        : BestConstantRebalanced.weights(sequels.toArray(double[][]::new));
  }

  /**
   * Fills in the stretch whose newest row has this age, less its mean, and gives its sum of
   * squares.
   */
  private static double centre(RowWindow rows, int age, double[] stretch) {
    for (int at = 0; at < stretch.length; at += rows.width()) {
      System.arraycopy(rows.row(age + at / rows.width()), 0, stretch, at, rows.width());
    }
    return Simplex.deviations(stretch.clone(), stretch);
  }
}
