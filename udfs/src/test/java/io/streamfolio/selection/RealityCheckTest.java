package io.streamfolio.selection;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.Simulation;
import io.streamfolio.accounting.Terms;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Outlets;
import io.streamfolio.sweep.run.Shard;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RealityCheckTest {
  private static final List<String> GRIDS =
      List.of(
          "olmar:window=2..11,epsilon=1.01|10",
          "momentum:window=5|20|60|120,skip=0,top=0.15|0.5",
          "eg:eta=0|1|20",
          "inverse-volatility:window=20|100");

  /** Alike instruments with fat tails, on a common volatility that clusters. */
  private static double[][] noise(int seed, double drift, double reversion) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    DoubleSupplier fat =
        () ->
            random.nextGaussian()
                / Math.sqrt(
                    DoubleStream.generate(random::nextGaussian).limit(5).map(z -> z * z).sum() / 3);
    double[][] returns = new double[1000][6];
    double variance = 1;
    for (int n = 0; n < returns.length; n++) {
      double shock = fat.getAsDouble();
      for (int j = 0; j < 6; j++) {
        returns[n][j] =
            drift
                + 0.007 * Math.sqrt(variance) * (shock + fat.getAsDouble())
                - (n == 0 ? 0 : reversion * (returns[n - 1][j] - drift));
      }
      variance = 0.03 + variance * (0.87 + 0.1 * shock * shock);
    }
    return returns;
  }

  private static Trials trials(List<String> grids, double[][] returns) {
    Terms terms = Simulation.terms("training=40 rebalance=1");
    Plan plan = Plan.of(new Sweep(grids, terms, Map.of(), 6, returns.length).space(), 1);
    Trials trials = new Trials(plan.space().size(), returns.length - 40);
    Outlets outlets =
        new Outlets(
            outcome -> trials.set(outcome.point(), outcome.blockSums(), outcome.blockSquares()),
            event -> {},
            new Ballot());
    Shard shard = Shard.of(plan, 0);
    shard.accept(Simulation.rows(terms, returns), outlets);
    shard.finish(outlets);
    return trials;
  }

  private static double againstNaive(double[][] returns) {
    return RealityCheck.againstRivals(
        trials(GRIDS, returns), trials(List.of("naive"), returns), trial -> 0);
  }

  @Test
  void noiseSeldomPasses() {
    long cash =
        IntStream.range(0, 200)
            .filter(seed -> RealityCheck.againstCash(trials(GRIDS, noise(seed, 0, 0))) < 0.05)
            .count();
    long naive =
        IntStream.range(0, 200).filter(seed -> againstNaive(noise(seed, 4e-4, 0)) < 0.05).count();

    assertThat(cash).isBetween(1L, 16L);
    assertThat(naive).isLessThanOrEqualTo(16);
  }

  @Test
  void aPlantedEdgePasses() {
    for (int seed = 0; seed < 10; seed++) {
      assertThat(RealityCheck.againstCash(trials(GRIDS, noise(seed, 4e-4, 0.3)))).isLessThan(0.01);
      assertThat(againstNaive(noise(seed, 4e-4, 0.3))).isLessThan(0.05);
    }
  }

  @Test
  void hopelessTrialsChangeNothingAndCopiesOfTheRivalProveNothing() {
    Trials few = new Trials(10, 1600);
    Trials many = new Trials(110, 1600);
    Random random = new Random(1);
    double[] squares = DoubleStream.generate(() -> 100).limit(Trials.BLOCKS).toArray();
    for (int trial = 0; trial < 110; trial++) {
      double edge = trial == 0 ? 7 : trial < 10 ? 0 : -20;
      double[] sums =
          DoubleStream.generate(() -> edge + 10 * random.nextGaussian())
              .limit(Trials.BLOCKS)
              .toArray();
      many.set(trial, sums, DoubleStream.of(squares).map(each -> each * 2).toArray());
      if (trial < 10) {
        few.set(trial, sums, DoubleStream.of(squares).map(each -> each * 2).toArray());
      }
    }
    assertThat(RealityCheck.againstCash(many))
        .isEqualTo(RealityCheck.againstCash(few))
        .isStrictlyBetween(0.001, 0.999);
    assertThat(RealityCheck.againstRivals(few, few, trial -> trial)).isEqualTo(1);
  }
}
