package io.streamfolio.accounting;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UniverseTest {
  private static final Terms TERMS =
      Terms.of(Map.of("training", "25", "rebalance", "2", "min-history", "3", "stale-after", "2"));

  /** A's last price is on row 39, and D's first is on row 60. */
  private static double[][] prices() {
    Random random = new Random(5);
    double[][] bars = new double[90][4];
    double[] level = {100, 50, 20, 10};
    for (int n = 0; n < bars.length; n++) {
      for (int j = 0; j < 4; j++) {
        level[j] *= 1 + 0.02 * random.nextGaussian();
        bars[n][j] = (j == 0 && n >= 40) || (j == 3 && n < 60) ? NaN : level[j];
      }
    }
    return bars;
  }

  private static List<Row> rows(double[]... bars) {
    Universe universe = new Universe(bars[0].length, TERMS);
    List<Row> rows = new ArrayList<>();
    for (int n = 0; n < bars.length; n++) {
      rows.addAll(universe.accept(n, bars[n]));
    }
    return rows;
  }

  private static List<Event.Decided> decisions(String strategy, double[][] bars) {
    Portfolio portfolio =
        new Portfolio(strategy, bars[0].length, new Learner(Spec.parse(strategy), TERMS), TERMS);
    List<Event> events = new ArrayList<>();
    rows(bars).forEach(row -> portfolio.accept(row, events::add));
    return events.stream()
        .filter(Event.Decided.class::isInstance)
        .map(Event.Decided.class::cast)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"naive", "eg", "var", "m-var", "o-var", "r-ewrls"})
  void onlyMembersAreHeldAndTrainingIsNotRestarted(String strategy) {
    List<Event.Decided> decisions = decisions(strategy, prices());
    assertThat(decisions).hasSize(33);
    for (Event.Decided decision : decisions) {
      assertThat(Arrays.stream(decision.weights())).allMatch(Double::isFinite);
      assertThat(decision.weights()[0] == 0).isEqualTo(decision.time() >= 41);
      assertThat(decision.weights()[3] == 0).isEqualTo(decision.time() < 62);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"naive", "eg", "var", "m-var", "o-var", "r-ewrls"})
  void neitherALaterJoinerNorAnEmptyColumnChangesABit(String strategy) {
    double[][] bars = prices();
    List<Event.Decided> all = decisions(strategy, bars);
    double[][] before =
        Arrays.stream(bars).limit(60).map(bar -> Arrays.copyOf(bar, 3)).toArray(double[][]::new);
    List<Event.Decided> early = decisions(strategy, before);
    double[][] padded =
        Arrays.stream(bars)
            .map(b -> new double[] {b[0], NaN, b[1], b[2], b[3]})
            .toArray(double[][]::new);
    List<Event.Decided> wider = decisions(strategy, padded);
    assertThat(early).hasSize(18);
    for (int i = 0; i < all.size(); i++) {
      double[] w = all.get(i).weights();
      assertThat(wider.get(i).weights()).containsExactly(w[0], 0, w[1], w[2], w[3]);
      assertThat(wider.get(i).metrics())
          .usingRecursiveComparison()
          .withComparatorForType(Double::compare, Double.class)
          .isEqualTo(all.get(i).metrics());
      if (i < early.size()) {
        assertThat(early.get(i).weights()).containsExactly(w[0], w[1], w[2]);
      }
    }
  }

  @Test
  void aMissingPriceIsCarriedForward() {
    List<Row> rows = rows(new double[][] {{100, 1}, {NaN, 1}, {NaN, NaN}, {120, 1}});
    assertThat(rows).extracting(Row::number).containsExactly(0L, 1L, 2L);
    assertThat(rows.get(1).returns()).containsExactly(0, 0);
    assertThat(rows.get(2).returns()[0]).isCloseTo(0.2, within(1e-15));
  }

  @Test
  void oneThatComesBackWaitsAgainAndBringsOnlyItsNewReturns() {
    List<Row> rows =
        rows(new double[][] {{1, 1}, {1, NaN}, {1, NaN}, {1, 4}, {1, 6}, {1, NaN}, {1, 12}});
    assertThat(rows).extracting(row -> row.members().length).containsExactly(2, 2, 1, 1, 1, 1, 2);
    assertThat(rows.get(3).returns()[1]).isEqualTo(3);
    UniverseChange change = rows.get(6).change();
    double[] past = new double[4];
    Arrays.setAll(past, age -> change.row(new double[] {-7}, age, false)[1]);
    assertThat(past).containsExactly(1, 0, 0.5, -7);
  }

  @Test
  void nothingIsInvestableBetweenTheLastLeaverAndTheNextJoiner() {
    List<Row> rows = rows(new double[][] {{1, NaN}, {NaN, 1}, {NaN, 1}, {NaN, 1}});
    assertThat(rows).extracting(Row::investable).containsExactly(true, true, false, true);
    assertThat(rows.get(3).members()).containsExactly(1);
  }

  @Test
  void aRestoreBeforeEveryBarChangesNothing() throws IOException {
    Random random = new Random(9);
    Universe steady = new Universe(4, TERMS);
    Universe restored = new Universe(4, TERMS);
    int changes = 0;
    for (int n = 0; n < 500; n++) {
      double[] bar = random.doubles(4).map(u -> u < 0.35 ? NaN : u).toArray();
      ByteArrayOutputStream state = new ByteArrayOutputStream();
      restored.write(new DataOutputStream(state));
      restored = new Universe(4, TERMS);
      restored.read(new DataInputStream(new ByteArrayInputStream(state.toByteArray())));
      List<Row> expected = steady.accept(n, bar);
      assertThat(bytes(restored.accept(n, bar))).isEqualTo(bytes(expected));
      changes += expected.stream().anyMatch(row -> row.change() != null) ? 1 : 0;
    }
    assertThat(changes).isGreaterThan(50);
  }

  private static byte[] bytes(List<Row> rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Row row : rows) {
      row.write(new DataOutputStream(bytes));
    }
    return bytes.toByteArray();
  }
}
