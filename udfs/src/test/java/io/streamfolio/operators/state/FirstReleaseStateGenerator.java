package io.streamfolio.operators.state;

import io.streamfolio.SeededMarket;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Terms;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.state.FirstReleaseScenarios.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes the fixture of {@link FirstReleaseStateTest}. Run it at commit 81cf5ab only, with that
 * commit's names. It is release 0.1.0: later code would record its own format. Its argument is
 * udfs/src/test/resources.
 */
public final class FirstReleaseStateGenerator {
  private static final int SEEDS = 50;
  private static final int NUDGES = 12;

  /** Well inside the test's tolerance, so that sums may be taken in another order. */
  private static final double ROUNDING = 2e-11;

  private FirstReleaseStateGenerator() {}

  public static void main(String[] args) throws IOException {
    List<SavedPortfolio> portfolios = new ArrayList<>();
    for (Scenario scenario : FirstReleaseScenarios.all()) {
      portfolios.add(save(scenario, 1000L * portfolios.size()));
    }
    Path file = Path.of(args[0], SavedPortfolio.FIXTURE);
    Files.createDirectories(file.getParent());
    SavedPortfolio.writeAll(portfolios, Files.newOutputStream(file));
  }

  /** Takes the first market on which rounding decides nothing. */
  private static SavedPortfolio save(Scenario scenario, long firstSeed) throws IOException {
    for (long seed = firstSeed; seed < firstSeed + SEEDS; seed++) {
      String market = seed + " " + scenario.market();
      double[][] bars = SeededMarket.bars(market);
      PortfolioState state = started(scenario, bars);
      byte[] bytes = SavedPortfolio.bytesOf(state);
      List<Readout> sequel = Readout.toEnd(state, bars, scenario.seen());
      // The published recursion is chaotic, but is kept bit for bit on up to 48 instruments.
      boolean exact = scenario.strategy().contains("published") && bars[0].length <= 48;
      if (exact || survivesNudges(scenario, bars, sequel)) {
        return new SavedPortfolio(
            scenario.strategy(), scenario.options(), market, scenario.seen(), bytes, sequel);
      }
    }
    throw new IllegalStateException("rounding decides " + scenario);
  }

  private static boolean survivesNudges(Scenario scenario, double[][] bars, List<Readout> sequel) {
    for (int nudge = 0; nudge < NUDGES; nudge++) {
      double[][] nudged = SeededMarket.nudged(bars, nudge);
      List<Readout> other = Readout.toEnd(started(scenario, nudged), nudged, scenario.seen());
      if (other.size() != sequel.size()
          || IntStream.range(0, other.size())
              .anyMatch(n -> sequel.get(n).gapTo(other.get(n)) > ROUNDING)) {
        return false;
      }
    }
    return true;
  }

  private static PortfolioState started(Scenario scenario, double[][] bars) {
    Terms terms = Simulation.terms(scenario.options());
    List<String> names = IntStream.range(0, bars[0].length).mapToObj(j -> "i" + j).toList();
    Definition definition =
        new Definition("test", names, Definition.canonical(scenario.strategy(), terms), terms);
    definition.check();
    PortfolioState state = new PortfolioState(definition);
    Readout.feed(state, bars, 0, scenario.seen());
    return state;
  }
}
