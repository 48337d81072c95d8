package io.streamfolio.input.reference;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.input.load.ValueConsumer;
import io.streamfolio.input.option.Findings;
import io.streamfolio.market.LastTicks;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.state.PartialBar;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One pass that makes a portfolio's bars of a file's values, as the live job makes them of ticks.
 */
public final class Assembly implements ValueConsumer {

  private final MarketRules rules;
  private final List<String> symbols;
  private final Lineages.Columns[] columns;
  private final Values values;
  private final Consumer<Bar> bars;
  private final Iterator<Map.Entry<Long, RateHistory.Part>> rates;
  private Map.@Nullable Entry<Long, RateHistory.Part> nextRates;

  /** By their ends. */
  private final TreeMap<Long, PartialBar> open = new TreeMap<>();

  private long earliestEnd = Long.MAX_VALUE;

  // Where each column's last value went.
  private final BarGrid.Span[] spans;
  private final LastTicks[] targets;

  /** Each column's returns from days without a session, which the next session takes. */
  private final double[] carried;

  /** The column that took the last value; −1 if none did. */
  private int taken = -1;

  private final Map<String, Long> leftOut = new LinkedHashMap<>();
  private final Map<String, String> firstLeftOut = new HashMap<>();

  /** Takes the file's symbols, and gives simple returns for values that are no prices. */
  public Assembly(
      MarketRules rules,
      List<String> symbols,
      Lineages lineages,
      Values values,
      RateHistory rates,
      Consumer<Bar> bars) {
    this.rules = rules;
    this.symbols = symbols;
    this.values = values;
    this.bars = bars;
    this.rates = rates.parts.entrySet().iterator();
    nextRates = this.rates.hasNext() ? this.rates.next() : null;
    columns = lineages.columnsAmong(rules).toArray(Lineages.Columns[]::new);
    spans = new BarGrid.Span[rules.columns()];
    Arrays.fill(spans, BarGrid.Span.NONE);
    targets = new LastTicks[spans.length];
    carried = new double[spans.length];
  }

  @Override
  public void accept(int symbol, long micros, long sequence, double value, boolean dateOnly) {
    long written = Math.floorDiv(micros, 1000);
    taken = -1;
    if (written >= earliestEnd) {
      closeUpTo(written);
    }
    int column = columns[symbol].at(dateOnly ? written + Period.DAY_MILLIS - 1 : written);
    if (column < 0) {
      if (column == Lineages.RENAMED) {
        leaveOut("from a time when --actions gives the symbol to no instrument", symbol, written);
      }
      return;
    }
    TradingCalendar calendar = rules.calendar(column);
    OptionalLong close =
        dateOnly && calendar != null ? calendar.timeOfDate(Period.day(written)) : null;
    long millis = close == null ? written : close.orElse(written);
    boolean placed = (close == null || close.isPresent()) && place(column, millis);
    if (!placed && calendar != null && !calendar.covers(written)) {
      throw new BadInputException(
          "%s has a value at %s, but %s, or leave it out with --from or --to"
              .formatted(symbols.get(symbol), rules.label(written), calendar.describeRange()));
    }
    long time = micros + 1000 * (millis - written);
    taken = placed ? column : -1;
    if (values != Values.PRICES) {
      double growth = values.toReturn(value, Double.NaN);
      carried[column] += growth * (1 + carried[column]);
      if (placed) {
        targets[column].compound(column, time, carried[column]);
        carried[column] = 0;
      }
    } else if (placed) {
      targets[column].offer(column, time, sequence, value);
    } else {
      leaveOut("outside the calendar's sessions", symbol, written);
    }
  }

  @Override
  public void traded(double close, double volume) {
    if (taken >= 0) {
      targets[taken].trade(taken, close, volume);
    }
  }

  private boolean place(int column, long millis) {
    if (spans[column].takes(millis)) {
      return true;
    }
    BarGrid.Span span = rules.grid().place(millis, rules.calendar(column));
    if (span != null) {
      spans[column] = span;
      targets[column] = bar(span.start(), span.end());
    }
    return span != null;
  }

  private LastTicks bar(long start, long end) {
    earliestEnd = Math.min(earliestEnd, end);
    return open.computeIfAbsent(
            end, unused -> new PartialBar("", start, end, new LastTicks(spans.length), List.of()))
        .ticks;
  }

  private void leaveOut(String why, int symbol, long millis) {
    leftOut.merge(why, 1L, Long::sum);
    firstLeftOut.computeIfAbsent(why, unused -> symbols.get(symbol) + " at " + rules.label(millis));
  }

  private void closeUpTo(long time) {
    while (!open.isEmpty() && open.firstKey() <= time) {
      if (nextRates != null && nextRates.getKey() <= open.firstKey()) {
        RateHistory.Part part = nextRates.getValue();
        LastTicks target = bar(part.start(), nextRates.getKey());
        for (int column = 0; column < part.ticks().columns(); column++) {
          part.ticks().copy(column, target, rules.instruments().size() + column);
        }
        nextRates = rates.hasNext() ? rates.next() : null;
      } else {
        bars.accept(requireNonNull(open.pollFirstEntry()).getValue().close());
      }
    }
    earliestEnd = open.isEmpty() ? Long.MAX_VALUE : open.firstKey();
  }

  /** Gives the last bars, and says what was left out. */
  public void finish(Findings findings) {
    closeUpTo(Long.MAX_VALUE);
    leftOut.forEach(
        (why, count) ->
            findings.warn(
                "left out %s %s; the first: %s"
                    .formatted(Findings.count(count, "value"), why, firstLeftOut.get(why))));
  }
}
