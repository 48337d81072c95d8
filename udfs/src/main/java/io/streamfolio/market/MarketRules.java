package io.streamfolio.market;

import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.market.companion.Companions;
import io.streamfolio.market.companion.Series;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a portfolio's market before it runs.
 *
 * @param instruments those that are traded, and then a benchmark if the companions say so
 * @param calendars one for each instrument, or none at all
 * @param actions in order, under the instruments' names
 */
public record MarketRules(
    List<String> instruments,
    Sampling sampling,
    BarGrid grid,
    List<TradingCalendar> calendars,
    Currencies currencies,
    List<Action> actions,
    Companions companions)
    implements Serializable {

  /** Where the bars come from. */
  public enum Sampling {
    /** The rows of a table whose times only count them. */
    UNDATED,
    DATES,
    INSTANTS,
    /** The last prices of intervals. */
    TICKS
  }

  public MarketRules {
    instruments = List.copyOf(instruments);
    calendars = List.copyOf(calendars);
    actions = List.copyOf(actions);
  }

  /** A market without companions. */
  public MarketRules(
      List<String> instruments,
      Sampling sampling,
      BarGrid grid,
      List<TradingCalendar> calendars,
      Currencies currencies,
      List<Action> actions) {
    this(instruments, sampling, grid, calendars, currencies, actions, Companions.NONE);
  }

  public MarketRules with(Companions others) {
    return new MarketRules(instruments, sampling, grid, calendars, currencies, actions, others);
  }

  /** The instruments that can be held. */
  public List<String> traded() {
    return companions.benchmarkListed()
        ? instruments.subList(0, instruments.size() - 1)
        : instruments;
  }

  /** A market of which only the prices are known. */
  public static MarketRules plain(List<String> instruments, Sampling sampling, BarSize size) {
    return new MarketRules(
        instruments, sampling, new BarGrid(size, List.of()), List.of(), Currencies.NONE, List.of());
  }

  public boolean dated() {
    return sampling != Sampling.UNDATED;
  }

  /** Whether a price at midnight is that of its whole date. */
  public boolean isDaily() {
    return sampling == Sampling.DATES || grid.size().isWholeDays();
  }

  /** The end of the time that a price stands for. */
  public long lastMoment(long time) {
    return isDaily() && time % Period.DAY_MILLIS == 0 ? time + Period.DAY_MILLIS - 1 : time;
  }

  /** The instruments, and then the rates. */
  public int columns() {
    return instruments.size() + Currencies.QUOTATIONS * currencies.foreign().size();
  }

  /** What each column stands for, by which it is found again among other columns. */
  public List<String> columnNames() {
    List<String> names = new ArrayList<>(traded());
    instruments.stream().skip(names.size()).forEach(name -> names.add("\0benchmark " + name));
    for (String currency : currencies.foreign()) {
      for (int quotation = 0; quotation < Currencies.QUOTATIONS; quotation++) {
        names.add("\0rate %s %s %d".formatted(currency, currencies.base(), quotation));
      }
    }
    return names;
  }

  /** The symbols that give rates, with their columns. An instrument's own name is none. */
  public Map<String, Integer> rateColumns() {
    Map<String, Integer> columns = currencies.columns();
    columns.replaceAll((symbol, column) -> instruments.size() + column);
    columns.keySet().removeIf(symbol -> symbol.length() == 3 && instruments.contains(symbol));
    return columns;
  }

  /** Null for a rate, and where there are no calendars. */
  public @Nullable TradingCalendar calendar(int column) {
    return column < calendars.size() ? calendars.get(column) : null;
  }

  /** The time before which an action belongs to a bar. */
  long horizon(long bar) {
    return sampling == Sampling.DATES && grid.size().equals(BarSize.INSTANT)
        ? bar + Period.DAY_MILLIS
        : grid.end(bar);
  }

  /** The last moment whose values a row has. */
  long knownAt(long row) {
    return row == Series.ALWAYS ? row : horizon(row) - 1;
  }

  /**
   * What cash earns from one row to the next, by the companions; NaN if they have no rates. A
   * yearly rate counts as it stood at the start.
   *
   * @param previous {@link Series#ALWAYS} if there is no such row
   */
  public double cashReturn(long previous, long row, double periodsPerYear) {
    Series rates = companions.cash();
    if (rates.isEmpty()) {
      return Double.NaN;
    }
    int before = rates.upTo(previous == Series.ALWAYS ? row - 1 : knownAt(previous));
    if (!companions.cashPerRow()) {
      return rates.values()[Math.max(0, before)][0] / periodsPerYear;
    }
    int now = Math.max(0, rates.upTo(knownAt(row)));
    double value = rates.values()[now][0];
    for (int at = before + 1; at < now; at++) {
      value += rates.values()[at][0] * (1 + value);
    }
    return value;
  }

  /** A time as a message gives it. */
  public String label(long time) {
    if (!dated()) {
      return "row " + time;
    }
    return isDaily() && time % Period.DAY_MILLIS == 0
        ? LocalDate.ofEpochDay(Period.day(time)).toString()
        : Instant.ofEpochMilli(time).toString();
  }
}
