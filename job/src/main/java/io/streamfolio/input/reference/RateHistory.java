package io.streamfolio.input.reference;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.option.Findings;
import io.streamfolio.market.LastTicks;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarGrid;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** The rates of a file of their own, as the last in each of a portfolio's bars. */
public final class RateHistory {

  /** The rates of one bar, in columns counted from the first rate. */
  record Part(long start, LastTicks ticks) {}

  /** By the bar's end. */
  final NavigableMap<Long, Part> parts = new TreeMap<>();

  private final MarketRules rules;
  private final Map<String, Integer> columns;
  private final Map<String, Double> firstRates = new TreeMap<>();

  /** Starts without any rate. */
  public RateHistory(MarketRules rules) {
    this.rules = rules;
    columns = rules.currencies().columns();
  }

  public void add(Tick tick) {
    String symbol = tick.getSymbol().toUpperCase(Locale.ROOT);
    Integer column = columns.get(symbol);
    if (column != null) {
      BarGrid.Span bar = rules.grid().firstEndingAfter(tick.getTime().toEpochMilli());
      int width = rules.columns() - rules.instruments().size();
      parts
          .computeIfAbsent(bar.end(), end -> new Part(bar.start(), new LastTicks(width)))
          .ticks
          .offer(
              column,
              ChronoUnit.MICROS.between(Instant.EPOCH, tick.getTime()),
              tick.getSequence(),
              tick.getPrice());
      firstRates.putIfAbsent(symbol, tick.getPrice());
    }
  }

  /**
   * Checks that every currency has a rate, here or among the prices.
   *
   * @param remedy where to put one that is missing
   */
  public void requireAll(List<String> otherSymbols, String remedy, Findings findings) {
    Set<Integer> given = new HashSet<>();
    Map<String, Integer> amongPrices = rules.rateColumns();
    firstRates.keySet().forEach(symbol -> given.add(columns.get(symbol)));
    otherSymbols.stream()
        .filter(amongPrices::containsKey)
        .forEach(symbol -> given.add(columns.get(symbol)));
    String base = rules.currencies().base();
    for (String code : rules.currencies().foreign()) {
      if (given.contains(columns.get(code + base)) || given.contains(columns.get(base + code))) {
        continue;
      } else if (!given.contains(columns.get(code))) {
        throw new BadInputException(
            "there is no rate between %1$s and %2$s; %3$s, named %1$s%2$s or %2$s%1$s"
                .formatted(code, base, remedy));
      }
      findings.warn(
          "the rate %1$s is taken for the price of one %1$s in %2$s; name it %1$s%2$s if so, and %2$s%1$s if not"
              .formatted(code, base));
    }
  }

  /** Merges all bars that end by a time, so that only the moves after it count. */
  public void beginAt(long time) {
    NavigableMap<Long, Part> before = parts.headMap(time, true);
    while (before.size() > 1) {
      LastTicks oldest = requireNonNull(before.pollFirstEntry()).getValue().ticks;
      LastTicks next = requireNonNull(before.firstEntry()).getValue().ticks;
      for (int column = 0; column < oldest.columns(); column++) {
        oldest.copy(column, next, column);
      }
    }
  }
}
