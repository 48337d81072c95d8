package io.streamfolio.operators;

import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarSize;
import java.io.Serializable;
import java.util.List;
import java.util.function.BiConsumer;

/** The bars that one portfolio wants. */
public record Feed(String portfolio, MarketRules rules) implements Serializable {

  /** Bars of a fixed length, at any time of day. */
  public Feed(String portfolio, List<String> instruments, long barMillis) {
    this(
        portfolio,
        MarketRules.plain(instruments, MarketRules.Sampling.TICKS, BarSize.of(barMillis)));
  }

  /** Gives each symbol whose ticks it takes, with its column. */
  public void forEachSymbol(BiConsumer<String, Integer> consumer) {
    for (int column = 0; column < rules.instruments().size(); column++) {
      consumer.accept(rules.instruments().get(column), column);
    }
    rules.rateColumns().forEach(consumer);
  }
}
