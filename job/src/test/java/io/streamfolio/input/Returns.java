package io.streamfolio.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * The simple returns that a backtest would see.
 *
 * @param byInstrument each one's returns by their times
 */
record Returns(
    Map<String, NavigableMap<String, Double>> byInstrument, double periodsPerYear, String remarks) {

  /** Also checks that the options which a run would record read the files alike. */
  static Returns of(Path file, String flags) {
    List<String> files = List.of(file.toString());
    try (MarketData market = MarketData.read(files, Reading.options(flags));
        MarketData repeated = MarketData.read(files, market.resolved())) {
      assertThat(Reading.of(repeated).table()).isEqualTo(Reading.of(market).table());
      return of(market);
    }
  }

  private static Returns of(MarketData market) {
    Map<String, NavigableMap<String, Double>> all = new LinkedHashMap<>();
    List<String> names = market.instruments();
    names.forEach(name -> all.put(name, new TreeMap<>()));
    double[] last = new double[names.size()];
    Arrays.fill(last, Double.NaN);
    market.forEachBar(
        (time, bar) -> {
          for (int j = 0; j < bar.length; j++) {
            double simple = market.values().toReturn(bar[j], last[j]);
            if (!Double.isNaN(simple)) {
              all.get(names.get(j)).put(market.timeline().label(time), simple);
            }
            last[j] = Double.isNaN(bar[j]) ? last[j] : bar[j];
          }
        });
    return new Returns(
        all,
        market.periodsPerYear(),
        Reading.of(market).remarks() + "\n" + String.join("\n", market.columns()));
  }

  Set<String> instruments() {
    return byInstrument.keySet();
  }

  NavigableMap<String, Double> of(String instrument) {
    assertThat(byInstrument).containsKey(instrument);
    return byInstrument.get(instrument);
  }

  double wealth(String instrument) {
    return of(instrument).values().stream()
        .mapToDouble(simple -> 1 + simple)
        .reduce(1, (a, b) -> a * b);
  }
}
