package io.streamfolio;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Foresight;
import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Portfolio;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Spec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A backtest without Flink. A bar's time is its index. */
public record Simulation(List<Event.Decided> decisions, List<Double> returns, Metrics metrics) {
  /** Reads options such as "band=0.1 delay=2", over "values=returns training=0 rebalance=1". */
  public static Terms terms(String options) {
    Map<String, String> map = new LinkedHashMap<>();
    for (String pair : ("values=returns training=0 rebalance=1 " + options).split(" +", -1)) {
      if (!pair.isEmpty()) {
        map.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
      }
    }
    return Terms.of(map);
  }

  public static List<Row> rows(Terms terms, double[][] bars) {
    Universe universe = new Universe(bars[0].length, terms);
    List<Row> rows = new ArrayList<>();
    for (int n = 0; n < bars.length; n++) {
      rows.addAll(universe.accept(n, bars[n]));
    }
    return rows;
  }

  public static Simulation of(String strategy, String options, double[]... bars) {
    return of(Spec.parse(strategy), terms(options), bars);
  }

  public static Simulation of(Spec spec, Terms terms, double[]... bars) {
    List<Row> rows = rows(terms, bars);
    Policy policy =
        spec.type() instanceof Hindsight
            ? new Foresight(spec, terms, rows)
            : new Learner(spec, terms);
    Portfolio portfolio = new Portfolio("test", bars[0].length, policy, terms);
    List<Event.Decided> decisions = new ArrayList<>();
    List<Double> returns = new ArrayList<>();
    for (Row row : rows) {
      portfolio.accept(
          row,
          event -> {
            if (event instanceof Event.Decided decided) {
              decisions.add(decided);
            } else if (event instanceof Event.Scored scored) {
              returns.add(scored.value());
            }
          });
    }
    return new Simulation(decisions, returns, portfolio.metrics());
  }

  public double[][] weights() {
    return decisions.stream().map(Event.Decided::weights).toArray(double[][]::new);
  }

  public double[] lastWeights() {
    return decisions.get(decisions.size() - 1).weights();
  }

  public double get(Figure figure) {
    return metrics.get(figure);
  }

  public double wealth() {
    return get(Figure.FINAL_WEALTH);
  }
}
