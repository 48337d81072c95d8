package io.streamfolio.allocators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.correlation.Covariance;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

/** Allocators against their definitions, worked out in the plainest way. */
class DirectAllocatorsTest {
  private static final double[][] RETURNS = RandomReturns.of(11, 120, 7);

  private static double[] last(String strategy, double[][] returns) {
    return Simulation.of(strategy, "training=" + returns.length, returns).lastWeights();
  }

  private static RealMatrix covariance(int rows) {
    return new Covariance(Arrays.copyOfRange(RETURNS, 120 - rows, 120)).getCovarianceMatrix();
  }

  @Test
  void inverseVolatility() {
    double[] expected =
        IntStream.range(0, 7)
            .mapToDouble(j -> 1 / Math.sqrt(covariance(50).getEntry(j, j)))
            .toArray();
    Simplex.normalise(expected);
    assertArrayEquals(expected, last("inverse-volatility:window=50", RETURNS), 1e-13);
  }

  /** The greatest ratio among the unconstrained optima of every subset that are long-only. */
  @Test
  void maxDiversification() {
    RealMatrix risk = covariance(9);
    double[] best = new double[7];
    double highest = 0;
    for (int subset = 1; subset < 128; subset++) {
      int[] held = BitSet.valueOf(new long[] {subset}).stream().toArray();
      double[] sigmas =
          Arrays.stream(held).mapToDouble(j -> Math.sqrt(risk.getEntry(j, j))).toArray();
      double[] own =
          new QRDecomposition(risk.getSubMatrix(held, held))
              .getSolver()
              .solve(new ArrayRealVector(sigmas))
              .toArray();
      if (Arrays.stream(own).allMatch(weight -> weight > 0) && Simplex.dot(own, sigmas) > highest) {
        highest = Simplex.dot(own, sigmas);
        Arrays.fill(best, 0);
        IntStream.range(0, held.length).forEach(m -> best[held[m]] = own[m] / StatUtils.sum(own));
      }
    }
    assertThat(best).contains(0.0);
    assertArrayEquals(best, last("max-diversification:window=9", RETURNS), 1e-7);
  }

  @Test
  void momentum() {
    List<Integer> ranked =
        IntStream.range(0, 7)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    j ->
                        -IntStream.range(75, 115)
                            .mapToDouble(n -> Math.log1p(RETURNS[n][j]))
                            .sum()))
            .toList();
    assertArrayEquals(
        IntStream.range(0, 7).mapToDouble(j -> ranked.indexOf(j) < 3 ? 1 / 3.0 : 0).toArray(),
        last("momentum:window=40,skip=5", RETURNS),
        1e-15);
  }

  @Test
  void corn() {
    IntFunction<double[]> stretch =
        end -> Arrays.stream(RETURNS, end - 3, end).flatMapToDouble(Arrays::stream).toArray();
    double[][] sequels =
        IntStream.range(3, 120)
            .filter(
                end ->
                    new PearsonsCorrelation().correlation(stretch.apply(end), stretch.apply(120))
                        >= 0.2)
            .mapToObj(end -> RETURNS[end])
            .toArray(double[][]::new);
    double[] weights = last("corn:window=3,rho=0.2", RETURNS);
    assertThat(sequels.length).isBetween(5, 60);
    // At the best weights no instrument grows faster than they do, and those held grow as fast.
    for (int j = 0; j < 7; j++) {
      int own = j;
      double slope =
          Arrays.stream(sequels)
              .mapToDouble(row -> (1 + row[own]) / (1 + Simplex.dot(weights, row)))
              .average()
              .orElseThrow();
      assertThat(weights[j] > 0 ? Math.abs(slope - 1) : slope - 1).isLessThan(1e-9);
    }
  }

  /** On two instruments, Cover's integral is a sum over a fine grid. */
  @Test
  void universal() {
    double[][] pair = RandomReturns.map(RandomReturns.of(3, 3000, 2), value -> 2 * value);
    double exact =
        IntStream.range(0, 2000)
            .mapToDouble(i -> (i + 0.5) / 2000)
            .map(
                b ->
                    Math.exp(
                        Arrays.stream(pair)
                            .mapToDouble(row -> Math.log1p(b * row[0] + (1 - b) * row[1]))
                            .sum()))
            .average()
            .orElseThrow();

    assertEquals(exact, Simulation.of("universal", "", pair).wealth(), 0.01 * exact);
  }

  @Test
  void autoStaysSoberOnNoiseAndTurnsToAnEdge() {
    double[][] returns = RandomReturns.of(5, 1500, 10);
    ToDoubleFunction<double[][]> reverting =
        table -> {
          List<Event.Decided> decisions =
              Simulation.of("auto", "training=500 rebalance=5 cost-bps=5", table).decisions();
          Map<String, Double> shares = decisions.get(decisions.size() - 1).diagnostics();
          assertEquals(1, shares.values().stream().mapToDouble(share -> share).sum(), 1e-12);
          return shares.get("share:olmar");
        };
    double[] onNoise =
        IntStream.range(0, 15)
            .mapToObj(seed -> RandomReturns.of(seed, 1500, 10))
            .mapToDouble(reverting)
            .toArray();
    assertThat(StatUtils.percentile(onNoise, 50)).isLessThan(0.1);
    double[] levels = new double[10];
    for (double[] row : returns) {
      Arrays.setAll(row, j -> row[j] - 0.05 * levels[j]);
      Arrays.setAll(levels, j -> levels[j] + row[j]);
    }
    assertThat(reverting.applyAsDouble(returns)).isGreaterThan(0.5);
  }
}
