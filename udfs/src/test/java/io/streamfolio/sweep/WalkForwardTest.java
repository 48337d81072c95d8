package io.streamfolio.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.streamfolio.RandomReturns;
import io.streamfolio.Simulation;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.sweep.plan.Sweep;
import io.streamfolio.sweep.walkforward.WalkForward;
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
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;

class WalkForwardTest {
  private static final String GRID = "r-ewrls:lambda=0.8..0.99/10,rank=1..3,window=20";
  private static final Terms TERMS =
      Simulation.terms("training=25 rebalance=5 cost-bps=10 walk-forward=22");

  private static Swept walk(String grid, Terms terms, double[][] rows) throws IOException {
    return Swept.of(new Sweep(List.of(grid), terms, Map.of(), rows[0].length, rows.length), rows);
  }

  @Test
  void holdsTheBestOfTheLastWholePeriodsAndPaysForEachSwitch() throws IOException {
    double[][] rows = RandomReturns.of(1, 140, 4);
    Terms terms = TERMS.with(OptionKey.ACCOUNTING, "constant");
    Swept swept = walk(GRID, terms, rows);
    List<Simulation> candidates =
        IntStream.range(0, 30)
            .mapToObj(point -> Simulation.of(swept.space().spec(point), terms, rows))
            .toList();
    List<Event.Decided> picks = swept.picks(0);
    assertThat(picks).hasSize(24);
    assertThat(picks.get(0).weights()).containsOnly(0.25);
    double wealth = 1;
    for (int m = 1; m < picks.size(); m++) {
      int end = 5 * m;
      double[] sharpes =
          candidates.stream()
              .map(
                  candidate ->
                      candidate.returns().subList(Math.max(0, end - 20), end).stream()
                          .mapToDouble(v -> v)
                          .toArray())
              .mapToDouble(
                  recent -> StatUtils.mean(recent) / Math.sqrt(StatUtils.variance(recent) / 252))
              .toArray();
      int point = picks.get(m).diagnostics().get(WalkForward.POINT).intValue();
      assertThat(sharpes[point]).isEqualTo(StatUtils.max(sharpes));
      assertThat(picks.get(m).diagnostics().get(WalkForward.SHARPE))
          .isCloseTo(sharpes[point], within(1e-9));
      assertThat(picks.get(m).weights()).isEqualTo(candidates.get(point).weights()[m]);

      double[] held = picks.get(m - 1).weights();
      double[] before = m == 1 ? new double[4] : picks.get(m - 2).weights();
      wealth *=
          1 - 1e-3 * IntStream.range(0, 4).mapToDouble(j -> Math.abs(held[j] - before[j])).sum();
      for (double[] row : Arrays.copyOfRange(rows, 20 + end, 25 + end)) {
        wealth *= 1 + IntStream.range(0, 4).mapToDouble(j -> held[j] * row[j]).sum();
      }
      assertThat(picks.get(m).metrics().get(Figure.FINAL_WEALTH)).isCloseTo(wealth, within(1e-12));
    }
  }

  @Property(tries = 15, seed = "2")
  void noPickDependsOnALaterRow(@ForAll long seed, @ForAll @IntRange(min = 25, max = 90) int kept)
      throws IOException {
    double[][] rows = RandomReturns.of(seed, 100, 4);
    double[][] changed = RandomReturns.of(seed + 1, 130, 4);
    System.arraycopy(rows, 0, changed, 0, kept);
    int decisions = (kept - 25) / 5 + 1;
    assertSame(
        walk(GRID, TERMS, rows).picks(0).subList(0, decisions),
        walk(GRID, TERMS, changed).picks(0).subList(0, decisions));
  }

  private static void assertSame(List<Event.Decided> expected, List<Event.Decided> actual) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int m = 0; m < expected.size(); m++) {
      assertThat(actual.get(m).weights()).isEqualTo(expected.get(m).weights());
      assertThat(actual.get(m).diagnostics()).isEqualTo(expected.get(m).diagnostics());
      assertThat(actual.get(m).metrics()).isEqualTo(expected.get(m).metrics());
    }
  }

  @Test
  void followsALeadThatSwapsMidway() throws IOException {
    // The first candidate holds both instruments; the second, nearly only the calm one.
    Random random = new Random(3);
    double[][] rows = new double[820][];
    Arrays.setAll(
        rows,
        n ->
            new double[] {
              0.002 * random.nextGaussian(), (n < 420 ? 0.02 : -0.02) + 0.02 * random.nextGaussian()
            });
    Terms terms = Simulation.terms("training=20 rebalance=20 walk-forward=60");
    List<Double> points =
        walk("var:shrink=1000|0", terms, rows).picks(0).stream()
            .map(pick -> pick.diagnostics().get(WalkForward.POINT))
            .toList();
    assertThat(points.subList(2, 21)).containsOnly(0.0);
    assertThat(points.subList(23, 41)).containsOnly(1.0);
  }

  @Test
  void aLivePortfolioEqualsTheSweepThroughARestoreOnEveryRow() throws IOException {
    double[][] rows = RandomReturns.of(4, 100, 4);
    Sweep endless = new Sweep(List.of(GRID), TERMS, Map.of(), 4, Sweep.ENDLESS);
    Portfolio live = new Portfolio("live", 4, new WalkForward(endless), TERMS);
    List<Event> events = new ArrayList<>();
    for (Row row : Simulation.rows(TERMS, rows)) {
      live.accept(row, events::add);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      live.write(new DataOutputStream(bytes));
      live = new Portfolio("live", 4, new WalkForward(endless), TERMS);
      live.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    }
    Sweep wider =
        new Sweep(List.of(GRID), TERMS, Map.of(OptionKey.REBALANCE, "3,5"), 4, rows.length);
    List<Event.Decided> expected = Swept.of(wider, rows).picks(1);
    List<Event.Decided> actual =
        events.stream()
            .filter(Event.Decided.class::isInstance)
            .map(Event.Decided.class::cast)
            .toList();
    assertThat(actual)
        .hasSize(16)
        .extracting(Event.Decided::weights)
        .containsExactlyElementsOf(expected.stream().map(Event.Decided::weights).toList());
    assertThat(live.metrics()).isEqualTo(expected.get(15).metrics());
  }

  @Test
  void aBlendIsItsPointsByRecordAndRiskHoweverTheyAreSharded() throws IOException {
    double[][] returns = RandomReturns.of(2, 100, 5);
    Terms terms =
        Simulation.terms(
            "training=10 rebalance=10 cost-bps=10 walk-forward=30 walk-forward-rule=blend");
    Sweep sweep = new Sweep(List.of("olmar:window=2..20"), terms, Map.of(), 5, 100);
    double[] expected = new double[5];
    for (int window = 2; window <= 20; window++) {
      Simulation point =
          Simulation.of("olmar:window=" + window, "training=10 rebalance=10 cost-bps=10", returns);
      double[] recent =
          point.returns().subList(60, 90).stream().mapToDouble(value -> value).toArray();
      double size = Math.sqrt(Simplex.dot(recent, recent));
      Arrays.setAll(
          expected,
          j ->
              expected[j]
                  + point.lastWeights()[j] * Math.exp(Arrays.stream(recent).sum() / size) / size);
    }
    Simplex.normalise(expected);
    double[] blend = Swept.of(sweep, returns).picks(0).get(9).weights();
    assertArrayEquals(expected, blend, 1e-12);
    assertArrayEquals(blend, Swept.of(sweep, returns, 3, 7, true).picks(0).get(9).weights());
  }
}
