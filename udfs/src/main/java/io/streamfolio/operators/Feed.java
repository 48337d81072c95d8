package io.streamfolio.operators;

import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarSize;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The bars that one portfolio wants.
 *
 * @param slots the place in its bars of each of the rules' columns
 * @param after it wants only the bars that end after this time, and by {@code until}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Feed(String portfolio, MarketRules rules, int[] slots, long after, long until)
    implements Serializable {
  /** All bars, with the columns as the rules have them. */
  public Feed(String portfolio, MarketRules rules) {
    this(
        portfolio,
        rules,
        IntStream.range(0, rules.columns()).toArray(),
        Long.MIN_VALUE,
        Long.MAX_VALUE);
  }

  /** Bars of a fixed length, at any time of day. */
  public Feed(String portfolio, List<String> instruments, long barMillis) {
    this(
        portfolio,
        MarketRules.plain(instruments, MarketRules.Sampling.TICKS, BarSize.of(barMillis)));
  }

  /** The place of each of some names among others, or −1. */
  public static int[] places(List<String> names, List<String> among) {
    Map<String, Integer> places = new HashMap<>();
    among.forEach(name -> places.put(name, places.size()));
    return names.stream().mapToInt(name -> places.getOrDefault(name, -1)).toArray();
  }

  public boolean wants(long barEnd) {
    return barEnd > after && barEnd <= until;
  }

  /** Gives each symbol whose ticks it takes, with its column in the rules. */
  public void forEachSymbol(BiConsumer<String, Integer> consumer) {
    for (int column = 0; column < rules.instruments().size(); column++) {
      consumer.accept(rules.instruments().get(column), column);
    }
    rules.rateColumns().forEach(consumer);
  }
}
