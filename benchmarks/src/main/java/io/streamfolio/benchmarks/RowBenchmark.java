package io.streamfolio.benchmarks;

import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The cost of one row to a trained allocator, and of solving afresh on the same window instead. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 8, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the setup method.
public class RowBenchmark {
  private static final int TRAINING = 504;

  /** As {@link Returns#of} takes it. */
  @Param("factors-431")
  public String market;

  @Param("250")
  public int window;

  private double[][] rows;

  /** An allocator that goes round and round the rows. */
  @State(Scope.Thread)
  public static class Trained {
    @Param({"r-ewrls:rank=5", "o-var:lambda=0.99"})
    public String strategy;

    /** Rows between decisions, whose cost is then spread over the rows; 0 for rows alone. */
    @Param("0")
    public int rebalance;

    private Allocator allocator;
    private double[] weights;
    private long seen;

    @Setup
    public void train(RowBenchmark data) {
      weights = new double[data.rows[0].length];
      Setting setting =
          Setting.of(weights.length, TRAINING, rebalance == 0 ? Integer.MAX_VALUE : rebalance);
      allocator =
          Spec.parse(strategy).with("window", Integer.toString(data.window)).create(setting);
      while (seen < TRAINING) {
        allocator.observe(data.rows[(int) seen++]);
      }
      // o-var solves for a β on each row only once its first decision has fixed δ.
      allocator.target(weights);
    }
  }

  @Setup
  public void load() {
    rows = Returns.of(market);
  }

  @Benchmark
  public double[] row(Trained trained) {
    trained.allocator.observe(rows[(int) (trained.seen++ % rows.length)]);
    if (trained.rebalance > 0 && (trained.seen - TRAINING) % trained.rebalance == 0) {
      trained.allocator.target(trained.weights);
    }
    return trained.weights;
  }

  /** Mean-variance weights from the window, by the normal equations. */
  @Benchmark
  public RealVector batch() {
    RealMatrix recent = new Array2DRowRealMatrix(Arrays.copyOf(rows, window), false);
    RealMatrix moments = recent.transposeMultiply(recent);
    for (int j = 0; j < moments.getRowDimension(); j++) {
      moments.addToEntry(j, j, 4e-4);
    }
    return new CholeskyDecomposition(moments).getSolver().solve(recent.getRowVector(0));
  }
}
