package io.streamfolio;

import io.streamfolio.FirstReleaseResults.Case;
import io.streamfolio.FirstReleaseResults.Point;
import io.streamfolio.allocators.Spec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Backtests still give the figures of release 0.1.0. */
class FirstReleaseResultsTest {
  @ParameterizedTest
  @MethodSource("io.streamfolio.FirstReleaseResults#cases")
  void everyBacktestHasItsFormerFigures(Case grid) {
    for (Point point : grid.expected().keySet()) {
      Simulation backtest = Simulation.of(Spec.parse(point.spec()), point.terms(), grid.bars());
      grid.assertMatches(point.spec(), point.terms(), backtest.metrics());
    }
  }
}
