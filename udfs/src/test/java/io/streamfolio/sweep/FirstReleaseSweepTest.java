package io.streamfolio.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.FirstReleaseResults.Case;
import io.streamfolio.Simulation;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Sweep;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Sweeps of seeded random grids, options and markets give the figures of release 0.1.0. */
class FirstReleaseSweepTest {
  @ParameterizedTest(name = "{index}")
  @MethodSource("io.streamfolio.FirstReleaseResults#cases")
  void everyRowIsAsItWas(Case each) throws IOException {
    double[][] bars = each.bars();
    int rows = Simulation.rows(each.terms(), bars).size() - 1;
    Sweep sweep = new Sweep(List.of(each.grid()), each.terms(), each.lists(), bars[0].length, rows);
    Swept swept = Swept.of(sweep, bars);
    ParameterSpace space = swept.space();
    assertThat(swept.outcomes()).hasSize(space.size());
    swept
        .outcomes()
        .forEach(
            (point, outcome) ->
                each.assertMatches(
                    space.spec(point).toString(), space.terms(point), outcome.metrics()));
  }
}
