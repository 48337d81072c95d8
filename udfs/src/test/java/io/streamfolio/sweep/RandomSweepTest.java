package io.streamfolio.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.Gap;
import io.streamfolio.RandomSweep;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.run.Ballot;
import io.streamfolio.sweep.run.Outlets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every allocator, on seeded random parameters, options and markets. */
class RandomSweepTest {
  static List<RandomSweep> sweeps() {
    return RandomSweep.all(Long.getLong("sweeps.seed", 1), Integer.getInteger("sweeps.each", 4));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("sweeps")
  void everyRowIsItsBacktest(RandomSweep each) throws IOException {
    double[][] bars = each.bars();
    Swept swept = Swept.of(each.sweep(), bars);
    ParameterSpace space = swept.space();
    assertThat(swept.outcomes()).hasSize(space.size());
    for (int point = 0; point < space.size(); point++) {
      Metrics alone = Simulation.of(space.spec(point), space.terms(point), bars).metrics();
      Metrics row = swept.outcomes().get(point).metrics();
      String place = space.spec(point) + " in " + each;
      assertThat(row.status()).as(place).isEqualTo(alone.status());
      for (Figure figure : Figure.values()) {
        assertThat(Gap.of(alone.get(figure), row.get(figure)))
            .as("%s of %s", figure, place)
            .isLessThan(1e-6);
      }
    }
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("sweeps")
  void neitherParallelismNorARestoreChangesAByte(RandomSweep each) throws IOException {
    double[][] bars = each.bars();
    byte[] plain = Swept.of(each.sweep(), bars).bytes();
    assertThat(Swept.of(each.sweep(), bars, 3, 17, true).bytes()).as("%s", each).isEqualTo(plain);
    assertThat(Swept.of(each.sweep(), bars, 16, 90, false).bytes()).as("%s", each).isEqualTo(plain);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("sweeps")
  void aTracedPointEndsAsItsRow(RandomSweep each) throws IOException {
    double[][] bars = each.bars();
    Swept swept = Swept.of(each.sweep(), bars);
    int size = swept.space().size();
    List<Integer> points = size < 3 ? List.of(0) : List.of(size - 1, 0, size / 2);
    List<Event> events = new ArrayList<>();
    Swept.run(
        Plan.tracing(swept.space(), 2, points),
        Simulation.rows(each.sweep().terms(), bars),
        23,
        true,
        new Outlets(outcome -> {}, events::add, new Ballot()));
    assertThat(events.stream().filter(Event.Finished.class::isInstance))
        .as("%s", each)
        .containsExactlyInAnyOrderElementsOf(
            points.stream()
                .map(point -> new Event.Finished("" + point, swept.outcomes().get(point).metrics()))
                .toList());
  }
}
