package io.streamfolio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Spec;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The results of an independent implementation of the method. */
class ExpectedResultsTest {
  private static final double TOLERANCE = 1e-6;

  @Test
  void everyBacktestHasTheExpectedFiguresAndWeights() {
    List<Map<String, String>> backtests = SharedTable.records("expected/metrics.csv");
    Map<List<String>, String> weights = new HashMap<>();
    for (Map<String, String> row : SharedTable.records("expected/weights.csv")) {
      weights.put(
          List.of(row.get("data"), row.get("strategy"), row.get("rebalance"), row.get("time")),
          row.get("weights"));
    }
    assertThat(backtests).hasSize(154);
    assertThat(weights).hasSize(464);

    Map<String, SharedTable> tables = new HashMap<>();
    for (Map<String, String> expected : backtests) {
      SharedTable table =
          tables.computeIfAbsent(expected.get("data"), file -> SharedTable.read("data/" + file));
      List<Event> events = new ArrayList<>();
      Portfolio portfolio = run(expected, table, events::add);
      int compared = 0;
      for (Figure figure : Figure.values()) {
        if (expected.containsKey(figure.column())) {
          double value = Double.parseDouble(expected.get(figure.column()));
          assertThat(portfolio.metrics().get(figure))
              .as("%s of %s", figure, expected)
              .isCloseTo(value, within(TOLERANCE * Math.max(1, Math.abs(value))));
          compared++;
        }
      }
      assertThat(compared).isEqualTo(11);
      for (Event event : events) {
        if (event instanceof Event.Decided decided) {
          String day = LocalDate.ofEpochDay(decided.time()).toString();
          String target =
              weights.remove(
                  List.of(
                      expected.get("data"),
                      expected.get("strategy"),
                      expected.get("rebalance"),
                      day));
          if (target != null) {
            assertThat(decided.weights())
                .as("%s on %s", expected, day)
                .containsExactly(SharedTable.numbers(target), within(TOLERANCE));
          }
        }
      }
    }
    assertThat(weights.keySet()).as("decisions that were never taken").isEmpty();
  }

  private static Portfolio run(
      Map<String, String> expected, SharedTable table, Consumer<Event> events) {
    Terms terms =
        Terms.of(
            Map.of(
                "values", expected.get("values"),
                "rebalance", expected.get("rebalance"),
                "accounting", expected.get("accounting"),
                "cost-bps", expected.get("cost_bps")));
    int instruments = table.values().get(0).length;
    Universe universe = new Universe(instruments, terms);
    Portfolio portfolio =
        new Portfolio(
            "p", instruments, new Learner(Spec.parse(expected.get("strategy")), terms), terms);
    for (int n = 0; n < table.days().size(); n++) {
      universe
          .accept(table.days().get(n), table.values().get(n))
          .forEach(row -> portfolio.accept(row, events));
    }
    return portfolio;
  }
}
