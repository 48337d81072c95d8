package io.streamfolio.numerics.program;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.numerics.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QuadraticProgramTest {
  @SuppressWarnings("ArrayRecordComponent")
  private record Dense(double[][] entries) implements Curvature {
    @Override
    public double trace() {
      return IntStream.range(0, entries.length).mapToDouble(j -> entries[j][j]).sum();
    }

    @Override
    public double[] column(int j) {
      return entries[j];
    }

    @Override
    public void addTimes(double[] v, double[] out) {
      Arrays.setAll(out, i -> out[i] + Simplex.dot(entries[i], v));
    }
  }

  /** A problem whose limits a known point keeps, many of them with nothing to spare. */
  private static QuadraticProgram problem(Random random) {
    int n = 2 + random.nextInt(random.nextInt(10) == 0 ? 120 : 25);
    double[] inside = random.doubles(n).map(u -> u < 0.3 ? 0 : u).toArray();
    inside[0] += 0.1;
    Simplex.normalise(inside);
    double[] held = random.doubles(n).map(u -> u < 0.3 ? 0 : u / n * 1.6).toArray();
    DoubleSupplier spare =
        () ->
            switch (random.nextInt(5)) {
              case 0 -> 0;
              case 1 -> Double.POSITIVE_INFINITY;
              case 2 -> Math.pow(10, -2 - 8 * random.nextDouble());
              default -> random.nextDouble() * 0.3;
            };
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    List<SumLimit> limits = new ArrayList<>(List.of(SumLimit.linear(ones, 1, 1)));
    int[] sectors = random.ints(n, 0, 4).toArray();
    for (int g = random.nextInt(12) - 1; g >= 0; g--) {
      int group = g;
      double[] members =
          IntStream.range(0, n)
              .mapToDouble(j -> (group < 4 ? sectors[j] == group : random.nextBoolean()) ? 1 : 0)
              .toArray();
      double value = Simplex.dot(members, inside);
      limits.add(
          SumLimit.linear(members, value - spare.getAsDouble(), value + spare.getAsDouble()));
    }
    for (double[] centres : List.of(held, new double[n])) {
      if (random.nextBoolean()) {
        limits.add(
            SumLimit.distance(
                centres, SumLimit.distance(centres, 0).valueAt(inside) + spare.getAsDouble()));
      }
    }
    boolean longOnly = random.nextBoolean();
    double[] lower =
        Arrays.stream(inside).map(w -> longOnly ? 0 : w - spare.getAsDouble()).toArray();
    double[] upper = Arrays.stream(inside).map(w -> w + spare.getAsDouble()).toArray();
    Dense risk =
        random.nextInt(4) == 0
            ? null
            : covariance(random, n, longOnly ? 2 + random.nextInt(3 * n) : 3 * n);
    double scale = risk == null ? 1 : risk.trace() / n;
    double reward = random.nextBoolean() ? 0 : scale * Math.pow(10, 3 * random.nextDouble() - 2);
    double penalty = random.nextBoolean() ? 0 : scale * Math.pow(10, 3 * random.nextDouble() - 3);
    return new QuadraticProgram(
        risk,
        risk == null ? 1 : 1e-9 * scale,
        random.doubles(n).map(u -> reward * (u - 0.5)).toArray(),
        random.doubles(n).map(u -> penalty * u).toArray(),
        held,
        lower,
        upper,
        limits);
  }

  private static Dense covariance(Random random, int n, int rows) {
    double[] sizes = random.doubles(n).map(u -> 0.03 * Math.pow(30, -u)).toArray();
    double[][] entries = new double[n][n];
    for (int row = 0; row < rows; row++) {
      double market = random.nextGaussian();
      double[] x =
          Arrays.stream(sizes).map(size -> size * (market + random.nextGaussian())).toArray();
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          entries[i][j] += x[i] * x[j] / rows;
        }
      }
    }
    return new Dense(entries);
  }

  /**
   * The worst breach of Karush, Kuhn and Tucker's conditions, with gradients in units of the
   * objective's coefficients.
   */
  private static double error(QuadraticProgram program, QuadraticProgram.Solution solution) {
    double[] w = solution.point();
    double[] gradient = new double[w.length];
    Arrays.setAll(gradient, j -> program.linear()[j] + program.ridge() * w[j]);
    double scale = program.ridge() + QuadraticProgram.largest(program.linear());
    if (program.curvature() != null) {
      program.curvature().addTimes(w, gradient);
      scale += program.curvature().trace() / w.length;
    }
    double worst = 0;
    for (int r = 0; r < program.limits().size(); r++) {
      SumLimit limit = program.limits().get(r);
      double multiplier = solution.multipliers()[r];
      worst =
          Math.max(
              worst,
              multiplier == 0
                  ? limit.excessAt(w)
                  : Math.abs(limit.valueAt(w) - (multiplier > 0 ? limit.high() : limit.low())));
    }
    for (int j = 0; j < w.length; j++) {
      worst = Math.max(worst, Math.max(program.lower()[j] - w[j], w[j] - program.upper()[j]));
      for (int way : new int[] {1, -1}) {
        double slope =
            way * gradient[j] + program.penalties()[j] * away(w[j] - program.anchors()[j], way);
        for (int r = 0; r < program.limits().size(); r++) {
          SumLimit limit = program.limits().get(r);
          slope +=
              solution.multipliers()[r]
                  * (limit.centres().length > 0
                      ? away(w[j] - limit.centres()[j], way)
                      : way * limit.coefficients()[j]);
        }
        worst =
            Math.max(
                worst,
                w[j] == (way > 0 ? program.upper() : program.lower())[j] ? 0 : -slope / scale);
      }
    }
    return worst;
  }

  private static int away(double offset, int way) {
    return offset * way >= 0 ? 1 : -1;
  }

  @Test
  void randomProblemsMeetTheOptimalityConditions() {
    Map<Integer, Double> faults = new TreeMap<>();
    for (int seed = 0; seed < Integer.getInteger("problems", 2000); seed++) {
      QuadraticProgram program = problem(new Random(new SplittableRandom(seed).nextLong()));
      QuadraticProgram.Solution solution = program.solve(program.anchors());
      double error = solution == null ? Double.NaN : error(program, solution);
      if (!(error <= 1e-8)) {
        faults.put(seed, error);
      }
    }
    assertThat(faults).isEmpty();
  }

  @Test
  void limitsThatNoPointKeepsGiveNoSolution() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      QuadraticProgram program = problem(random);
      program
          .limits()
          .add(
              SumLimit.distance(
                  new double[program.linear().length], 1 - Math.pow(10, -8 * random.nextDouble())));
      assertThat(program.solve(program.anchors())).as("seed %d", seed).isNull();
    }
  }
}
