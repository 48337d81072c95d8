package io.streamfolio.benchmarks;

import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.numerics.Lanes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What one lane of a full rule costs for a row, on 25 instruments and without its signal. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Lanes.WIDTH)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgsAppend = {
      "--add-modules=jdk.incubator.vector",
      "-XX:ObjectAlignmentInBytes=64",
      "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
    })
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the setup method.
public class LaneBenchmark {
  private static final int INSTRUMENTS = 25;
  private static final int TRAINING = 504;

  /** Eight points that have the same view. */
  private static final Map<String, String> GRIDS =
      Map.of(
          "r-ewrls", "lambda=0.9..0.99/8,rank=12",
          "o-var", "lambda=0.9..0.99/8,adapt=false",
          "olmar", "epsilon=3..10/8");

  @Param({"r-ewrls", "o-var", "olmar"})
  public String allocator;

  private Running<?> running;

  /** A trained rule that goes round and round the same frames. */
  private static final class Running<F> {
    private final List<F> frames = new ArrayList<>();
    private final Lanes weights = new Lanes(INSTRUMENTS, Lanes.WIDTH);
    private final Rule<F> rule;
    private int seen;

    <V extends Comparable<V>> Running(Design<V, F> design, List<Spec> specs) {
      Setting setting = Setting.of(INSTRUMENTS, TRAINING, 1);
      Signal<F> signal = design.signal(List.of(design.view(specs.get(0), setting)), setting);
      rule = design.rule(specs, new int[specs.size()], setting);
      double[][] rows = Returns.of("factors-" + INSTRUMENTS);
      for (int n = 0; n < TRAINING + Signal.MOST_AHEAD; n++) {
        F frame = signal.newFrame();
        signal.observe(rows[n], frame);
        signal.decide(frame);
        if (n < TRAINING) {
          rule.observe(frame);
        } else {
          frames.add(frame);
        }
      }
    }

    void observe() {
      rule.observe(frames.get(seen++ & (Signal.MOST_AHEAD - 1)));
    }

    Lanes target() {
      rule.target(frames.get(0), weights);
      return weights;
    }
  }

  @Setup
  public void train() {
    Grid points = Grid.parse(allocator + ":" + GRIDS.get(allocator));
    List<Spec> specs = IntStream.range(0, Lanes.WIDTH).mapToObj(points::spec).toList();
    running = new Running<>(points.type().design(points), specs);
  }

  @Benchmark
  public void row() {
    running.observe();
  }

  @Benchmark
  public Lanes decision() {
    return running.target();
  }
}
