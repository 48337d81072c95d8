package io.streamfolio.input.audit;

import io.streamfolio.market.Action;
import io.streamfolio.market.MarketRules;
import io.streamfolio.operators.Bar;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;

/** Takes announced splits out of prices, so that the audit suspects only the others. */
public final class KnownSplits {

  private final MarketRules rules;
  private final Map<Integer, Queue<Action>> waiting = new HashMap<>();
  private final double[] shares;

  public KnownSplits(MarketRules rules) {
    this.rules = rules;
    shares = new double[rules.instruments().size()];
    Arrays.fill(shares, 1);
    Map<String, Integer> columns = new HashMap<>();
    rules.instruments().forEach(name -> columns.put(name, columns.size()));
    for (Action action : rules.actions()) {
      if (action.kind() == Action.Kind.SPLIT) {
        waiting
            .computeIfAbsent(columns.get(action.symbol()), unused -> new ArrayDeque<>())
            .add(action);
      }
    }
  }

  /** The instruments' values of the next bar. */
  public double[] adjust(Bar bar) {
    double[] values = Arrays.copyOf(bar.values(), shares.length);
    waiting.forEach(
        (j, splits) -> {
          long until = rules.lastMoment(bar.detail().time(j, bar.time()));
          while (!Double.isNaN(values[j])
              && !splits.isEmpty()
              && splits.element().time() <= until) {
            shares[j] *= splits.remove().value();
          }
          values[j] *= shares[j];
        });
    return values;
  }
}
