package io.streamfolio.benchmarks;

import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One decision of o-var, grid of δ included, unconstrained and long-only. The decisions are those
 * of a backtest, repeated; the rows between them are not timed.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 8, time = 3)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the setup methods.
public class DecisionBenchmark {
  private static final int TRAINING = 504;
  private static final int REBALANCE = 50;

  /** Simple returns, with a header and a first column of dates. */
  @Param("../shared/data/wide/sp431-returns.csv")
  public String file;

  @Param({"o-var", "o-var:lambda=0.99", "o-var:adapt=false"})
  public String strategy;

  @Param({"none", "1"})
  public String gross;

  private double[][] rows;
  private double[] weights;
  private Allocator allocator;
  private int seen;

  @Setup(Level.Trial)
  public void load() throws IOException {
    rows =
        Files.readAllLines(Path.of(file)).stream()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",", -1)).skip(1))
            .map(cells -> cells.mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    weights = new double[rows[0].length];
    seen = rows.length;
  }

  @Setup(Level.Invocation)
  public void advance() {
    int decision = seen + REBALANCE;
    if (decision > rows.length) {
      Setting setting = Setting.of(weights.length, TRAINING, REBALANCE);
      allocator = Spec.parse(strategy).with("gross", gross).create(setting);
      seen = 0;
      decision = TRAINING;
    }
    while (seen < decision) {
      allocator.observe(rows[seen++]);
    }
  }

  @Benchmark
  public double[] decide() {
    allocator.target(weights);
    return weights;
  }
}
