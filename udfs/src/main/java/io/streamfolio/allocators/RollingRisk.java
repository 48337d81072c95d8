package io.streamfolio.allocators;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;

/**
 * Keeps the latest rows, and at a decision asks a rule for weights from their covariances. An
 * instrument that did not move gets nothing: it is more likely halted than free of risk.
 */
final class RollingRisk implements Allocator {
  /** With two rows every correlation is ±1. */
  private static final int LEAST_ROWS = 3;

  private static final Parameter WINDOW =
      Parameter.integer("window", 250, LEAST_ROWS, 100_000, "Rows that risk is measured over");

  private final Function<CentredSample, double[]> rule;
  private final RowWindow window;

  private RollingRisk(Function<CentredSample, double[]> rule, RowWindow window) {
    this.rule = rule;
    this.window = window;
  }

  /** The type for a rule, which gives weights that sum to one for a sample of two or more. */
  static AllocatorType type(String name, String summary, Function<CentredSample, double[]> rule) {
    return AllocatorType.of(
        name,
        summary,
        (spec, setting) ->
            new RollingRisk(rule, new RowWindow(spec.integer(WINDOW), setting.instruments())),
        WINDOW);
  }

  @Override
  public void observe(double[] returns) {
    window.add(returns);
  }

  @Override
  public void target(double[] weights) {
    Naive.equalWeights(weights);
    if (window.size() < LEAST_ROWS) {
      return;
    }
    CentredSample sample = new CentredSample(window);
    if (sample.size() == 0) {
      return;
    }
    double[] chosen = sample.size() == 1 ? new double[] {1} : rule.apply(sample);
    sample.twins().share(chosen);
    Arrays.fill(weights, 0);
    for (int i = 0; i < chosen.length; i++) {
      weights[sample.instrument(i)] = chosen[i];
    }
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return new RollingRisk(rule, window.follow(change, false));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    window.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    window.read(in);
  }

  /** Solves Ax = b for a matrix that is symmetric and positive definite by construction. */
  static double[] solve(double[][] matrix, double[] right) {
    return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 0, 0)
        .getSolver()
        .solve(new ArrayRealVector(right, false))
        .toArray();
  }
}
