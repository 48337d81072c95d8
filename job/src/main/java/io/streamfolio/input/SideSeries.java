package io.streamfolio.input;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.reference.Desk;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.companion.Companions;
import io.streamfolio.market.companion.Series;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a benchmark or rates of cash from a file of their own, and lines them up with a market's
 * rows.
 *
 * @param reading the market's options on zones and dates
 * @param gap the usual time between its rows
 * @param monthStarts whether they are months that go by their first day
 * @param first the time of its first row; {@link Long#MAX_VALUE} for a live market
 */
public record SideSeries(
    MarketRules rules,
    Map<String, String> reading,
    long gap,
    boolean monthStarts,
    long first,
    Findings findings,
    Map<String, String> hashes) {
  static final long MONTH = 27 * Period.DAY_MILLIS;

  /** A series whose values are so many rows apart is of another frequency. */
  private static final double COARSER = 2.5;

  /** No cash earns more in a year, as a rule. */
  private static final double MOST_RATE = 0.25;

  /** Rates in percent go by these names at the St. Louis Fed, or say so. */
  private static final Pattern IN_PERCENT =
      Pattern.compile(
          "(?i)(dgs|dtb|gs|tb)\\d+(mo|ms|wk|yr)?|fedfunds|dff|effr|sofr|.*(%|percent|pct).*");

  /**
   * Rates as fractions.
   *
   * @param perRow whether each is the return of its row, and not yearly
   */
  public record Cash(Series rates, boolean perRow) {
    public static final Cash NONE = new Cash(Series.NONE, false);
  }

  /** For a live market. */
  public static SideSeries live(MarketRules rules, Findings findings) {
    return new SideSeries(
        rules,
        Map.of(),
        rules.grid().size().millis(),
        false,
        Long.MAX_VALUE,
        findings,
        new HashMap<>());
  }

  /** The rules with all their companions. */
  public MarketRules accompany(Desk desk, @Nullable String benchmark, Cash cash, boolean priced) {
    Series returns =
        benchmark != null && InputOption.BENCHMARK.isPath(benchmark)
            ? benchmark(benchmark)
            : Series.NONE;
    return rules.with(
        new Companions(
            rules.companions().benchmarkListed(),
            returns,
            cash.rates,
            cash.perRow,
            desk.targets(),
            priced,
            desk.units()));
  }

  private MarketData open(String option, List<String> files, List<Map<String, String>> attempts) {
    try {
      MarketData data = MarketData.ofSeries(files, attempts);
      hashes.putAll(data.hashes());
      if (data.timeline().dated() != rules.dated()) {
        data.close();
        throw new BadInputException(
            files.get(0)
                + " cannot be lined up with the prices; give both a column of times, or neither");
      }
      return data;
    } catch (BadInputException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }

  /** On its own, or else with dates as the prices have them. */
  private List<Map<String, String>> attempts(Map<String, String> fixed) {
    return Stream.of(List.of(InputOption.ZONE), List.of(InputOption.ZONE, InputOption.DATE_FORMAT))
        .map(
            borrowed -> {
              Map<String, String> options = new HashMap<>(fixed);
              borrowed.forEach(
                  option -> options.compute(option.key(), (key, none) -> reading.get(key)));
              return options;
            })
        .distinct()
        .toList();
  }

  private Series benchmark(String file) {
    try (MarketData data = open("--benchmark", List.of(file), attempts(Map.of()))) {
      if (data.instruments().size() != 1) {
        throw new BadInputException(
            "--benchmark: %s has %s; keep one of them"
                .formatted(file, Findings.some(data.instruments(), 5)));
      } else if (isCoarser(data)) {
        throw new BadInputException(
            "--benchmark: %s has fewer rows to the year than the prices; give one as frequent, or give --bar %s"
                .formatted(file, Durations.format(data.step())));
      }
      findings.note(file, "the benchmark is read as " + data.values());
      data.warnings().stream()
          .filter(warning -> !warning.startsWith("the sample is short"))
          .forEach(warning -> findings.warn("--benchmark: " + warning));
      NavigableMap<Long, double[]> returns = new TreeMap<>();
      double[] previous = {Double.NaN};
      data.forEachBar(
          (time, row) -> {
            returns.merge(
                aligned(time, data),
                new double[] {data.values().toReturn(row[0], previous[0])},
                SideSeries::compound);
            previous[0] = row[0];
          });
      return Series.of(returns);
    }
  }

  private static double[] compound(double[] earlier, double[] later) {
    return new double[] {earlier[0] + later[0] * (1 + earlier[0])};
  }

  private boolean isCoarser(MarketData data) {
    return rules.dated() && data.step().millis() > COARSER * (double) gap;
  }

  /** Tables date a month by its first day, its last, or its last session. */
  private long aligned(long time, MarketData data) {
    boolean byMonth = rules.dated() && gap > MONTH && (monthStarts || data.step().millis() > MONTH);
    return byMonth
        ? Period.MONTH.firstDay(Period.MONTH.number(Period.day(time))) * Period.DAY_MILLIS
        : time;
  }

  private static Map<String, String> asWritten(Map<String, String> others) {
    Map<String, String> options = new HashMap<>(others);
    options.put(InputOption.MEANING.key(), "literal");
    // The one kind of value that may be any number.
    options.put(InputOption.VALUES.key(), Values.LOG_RETURNS.toString());
    return options;
  }

  /** The rates of a file: its one column, or the RF of a table of factors. */
  public Cash cashOfFile(String file, @Nullable String unit) {
    try (MarketData data = open("--cash-rate", List.of(file), attempts(asWritten(Map.of())))) {
      List<String> names = data.instruments();
      if (names.size() > 1 && !names.contains("RF")) {
        throw new BadInputException(
            "--cash-rate: %s has %s; keep one of them".formatted(file, Findings.some(names, 5)));
      }
      int column = Math.max(0, names.indexOf("RF"));
      return cash(
          data, row -> row[column], names.get(column), unit, names.size() > 1 ? 0.01 : Double.NaN);
    }
  }

  /** The rates among a market's own files: a column, or an instrument of a long table. */
  Cash cashOfColumn(List<String> files, String name, @Nullable String unit, Values values) {
    Map<String, String> layout = new HashMap<>(reading);
    Stream.concat(
            InputOption.ofMarket().stream(),
            Stream.of(
                InputOption.BAR,
                InputOption.INSTRUMENTS,
                InputOption.ROLES,
                InputOption.FROM,
                InputOption.TO))
        .forEach(option -> layout.remove(option.key()));
    List<Map<String, String>> attempts =
        Stream.of(InputOption.PRICE_COLUMN, InputOption.INSTRUMENTS)
            .map(
                option -> {
                  Map<String, String> options = asWritten(layout);
                  options.put(option.key(), name);
                  return options;
                })
            .toList();
    try (MarketData data =
        open("--cash-rate " + name + " is no number, file or column", files, attempts)) {
      return cash(
          data,
          row -> Arrays.stream(row).filter(Double::isFinite).findFirst().orElse(Double.NaN),
          name,
          unit,
          values == Values.PRICES ? Double.NaN : values == Values.PERCENT ? 0.01 : 1);
    }
  }

  /** Takes the unit of the returns that the rates stand among, or NaN. */
  private Cash cash(
      MarketData data,
      ToDoubleFunction<double[]> pick,
      String name,
      @Nullable String given,
      double unitOfReturns) {
    NavigableMap<Long, Double> written = new TreeMap<>();
    data.forEachBar(
        (time, row) -> {
          double rate = pick.applyAsDouble(row);
          if (!Double.isNaN(rate)) {
            written.put(time, rate);
          }
        });
    DoubleSummaryStatistics sizes =
        written.values().stream().mapToDouble(Math::abs).summaryStatistics();
    if (written.isEmpty()) {
      throw new BadInputException(
          "--cash-rate: " + name + " has no rates; give a number, or other rates");
    }
    boolean perRow = sizes.getAverage() * unitOfReturns * data.periodsPerYear() <= MOST_RATE;
    boolean percent =
        perRow
            ? unitOfReturns != 1
            : sizes.getMax() > 2 * MOST_RATE || IN_PERCENT.matcher(name).matches();
    String unit = given != null ? given : (perRow ? "row" : "yearly") + (percent ? "-percent" : "");
    if (!unit.matches("(yearly|row)(-percent)?")) {
      throw new BadInputException(
          "--cash-unit: '" + unit + "' is not one of yearly yearly-percent row row-percent");
    }
    double yearly =
        (unit.endsWith("percent") ? 0.01 : 1)
            * (unit.startsWith("row") ? data.periodsPerYear() : 1);
    boolean staysPerRow = unit.startsWith("row") && !isCoarser(data);
    double scale = staysPerRow ? yearly / data.periodsPerYear() : yearly;
    NavigableMap<Long, double[]> rates = new TreeMap<>();
    written.forEach(
        (time, rate) ->
            rates.merge(
                staysPerRow ? aligned(time, data) : time,
                new double[] {scale * rate},
                SideSeries::compound));
    tell(
        name,
        unit,
        given == null,
        yearly * written.values().stream().mapToDouble(rate -> rate).average().orElseThrow(),
        rates.firstKey(),
        data);
    return new Cash(Series.of(rates), staysPerRow);
  }

  private void tell(
      String name, String unit, boolean guessed, double mean, long start, MarketData data) {
    String words =
        String.format(
            Locale.ROOT,
            "the cash rate %s is read as %s, which makes %.3g%% a year on average (--cash-unit)",
            name,
            unit,
            100 * mean);
    if (guessed && (Math.abs(mean) < 1e-3 || mean > MOST_RATE / 2)) {
      findings.warn(words);
    } else {
      findings.note(words);
    }
    if (rules.dated() && start > first && start - first > 2 * Math.max(gap, data.step().millis())) {
      findings.warn(
          "the cash rate %s starts at %s, and its first value stands for the rows before"
              .formatted(name, rules.label(start)));
    }
  }
}
