package io.streamfolio.input;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Values;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.audit.Audit;
import io.streamfolio.input.audit.Coverage;
import io.streamfolio.input.audit.KnownSplits;
import io.streamfolio.input.audit.Spacing;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.file.Source;
import io.streamfolio.input.file.Sources;
import io.streamfolio.input.file.TemporaryFiles;
import io.streamfolio.input.load.BarConsumer;
import io.streamfolio.input.load.Bars;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.Part;
import io.streamfolio.input.load.Store;
import io.streamfolio.input.meaning.Interpreter;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.GivenUnits;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.option.ReadOptions;
import io.streamfolio.input.reference.Desk;
import io.streamfolio.market.Action;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingYear;
import io.streamfolio.numerics.Decimals;
import io.streamfolio.operators.Bar;
import io.streamfolio.trading.Particulars;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Market data that has been read, checked and put in time order. Its memory does not grow with the
 * rows: beyond a bound they wait in temporary files, which {@link #close} removes.
 */
public final class MarketData implements AutoCloseable {
  private static final int SHORT_ROWS = 30;
  private static final double SHORT_YEARS = 0.25;

  private final Loader loader;
  private final Findings findings;
  private final Map<String, String> hashes;

  /** As the files have them, with any rates, and both names of what was renamed. */
  private final List<String> symbols;

  private final Interpreter.Meaning meaning;
  private final MarketSetup setup;
  private final @Nullable BarSize bar;
  private final MarketBars bars;
  private final Audit audit;
  private final double periodsPerYear;
  private final MarketRules rules;
  private final Particulars particulars;

  /** What the files are read for. */
  private enum Purpose {
    BACKTEST,
    PREVIEW,
    /** One row is enough. */
    RATES
  }

  private MarketData(
      Loader loader, List<String> files, Map<String, String> fileHashes, Purpose purpose) {
    this.loader = loader;
    findings = loader.findings;
    Interpreter.identify(loader);
    boolean allLong = loader.parts.stream().allMatch(part -> part.layout().naming() != null);
    symbols = loader.instruments.ordered(allLong, findings);
    meaning = Interpreter.interpret(loader);
    BarSize width = loader.options.bar;
    if (width != null && width.period() == null) {
      requirePrices("--bar", " Returns can be compounded into 1w, 1mo, 1q or 1y.");
    }
    setup = new MarketSetup(loader, symbols, meaning);
    MarketBars made = setup.own(width);
    Audit checked;
    try {
      checked = check(made, width, purpose);
    } catch (Bars.Unaligned e) {
      if (purpose != Purpose.PREVIEW) {
        throw new BadInputException(String.valueOf(e.getMessage()), e);
      }
      width = BarSize.of(60_000);
      findings.warn(e.getMessage() + " Shown here with --bar 1m.");
      made = setup.own(width);
      checked = check(made, width, purpose);
    }
    bar = width;
    bars = made;
    audit = checked;
    periodsPerYear = settleRate();
    Map<String, String> all = new LinkedHashMap<>(fileHashes);
    Desk desk = setup.desk(bars.rules);
    particulars = desk.particulars();
    rules = accompany(desk, files, all);
    all.putAll(setup.hashes());
    hashes = Collections.unmodifiableMap(all);
  }

  private MarketRules accompany(Desk desk, List<String> files, Map<String, String> sums) {
    Spacing rows = audit.spacing();
    boolean monthStarts =
        bar == null
            && LongStream.of(rows.first(), rows.last())
                .map(Period::day)
                .allMatch(day -> Period.MONTH.firstDay(Period.MONTH.number(day)) == day);
    SideSeries side =
        new SideSeries(
            bars.rules,
            loader.options.given(),
            rows.usualGap(),
            monthStarts,
            rows.first(),
            findings,
            sums);
    String rate = loader.options.text(InputOption.CASH_RATE);
    String unit = loader.options.text(InputOption.CASH_UNIT);
    SideSeries.Cash cash =
        rate == null
            ? SideSeries.Cash.NONE
            : InputOption.CASH_RATE.isPath(rate)
                ? side.cashOfFile(rate, unit)
                : side.cashOfColumn(files, rate, unit, meaning.values());
    return side.accompany(
        desk, loader.options.text(InputOption.BENCHMARK), cash, loader.keepsTrading);
  }

  /**
   * Reads and checks files, folders and archives, given as paths or as URIs of Flink's file
   * systems.
   *
   * @param options by {@link InputOption#key()}
   * @throws BadInputException if anything is faulty or in doubt
   */
  public static MarketData read(List<String> files, Map<String, String> options) {
    return read(files, List.of(options), false, Store.MEMORY_WORDS);
  }

  /** As {@link #read}, and the bars have unadjusted closes and volumes. */
  public static MarketData withTrading(List<String> files, Map<String, String> options) {
    return read(files, List.of(options), Purpose.BACKTEST, true, Store.MEMORY_WORDS);
  }

  static MarketData ofSeries(List<String> files, List<Map<String, String>> attempts) {
    return read(files, attempts, Purpose.RATES, false, Store.MEMORY_WORDS);
  }

  /** As {@link #read}, but ticks without {@code --bar} give one-minute bars and a warning. */
  public static MarketData preview(List<String> files, Map<String, String> options) {
    return read(files, List.of(options), true, Store.MEMORY_WORDS);
  }

  /**
   * As {@link #read}, with {@code bar} as the default of {@code --bar}. Trades need one to be read
   * at all; a table of returns, or without times, cannot have one and is read without.
   */
  public static MarketData forReplay(
      List<String> files, Map<String, String> options, String bar, boolean withSizes) {
    Map<String, String> withBar = new HashMap<>(options);
    withBar.putIfAbsent(InputOption.BAR.key(), bar);
    return read(files, List.of(withBar, options), Purpose.BACKTEST, withSizes, Store.MEMORY_WORDS);
  }

  /**
   * Takes the first set of options that suits the files, which are opened once, as pipes must be.
   */
  static MarketData read(
      List<String> files, List<Map<String, String>> attempts, boolean choosesBar, int memoryWords) {
    return read(
        files, attempts, choosesBar ? Purpose.PREVIEW : Purpose.BACKTEST, false, memoryWords);
  }

  private static MarketData read(
      List<String> files,
      List<Map<String, String>> attempts,
      Purpose purpose,
      boolean trading,
      int memoryWords) {
    Iterator<ReadOptions> options = attempts.stream().map(ReadOptions::new).toList().iterator();
    Findings opening = new Findings();
    try (TemporaryFiles unpacked = new TemporaryFiles()) {
      Sources sources = new Sources(files, unpacked, opening);
      CompletableFuture<Map<String, String>> hashes =
          CompletableFuture.supplyAsync(sources::hashes);
      List<Source> opened = sources.unpack();
      while (true) {
        Loader loader =
            new Loader(options.next(), opening.warningsOnly(), new Store(memoryWords), trading);
        try {
          loader.load(opened);
          return new MarketData(loader, files, hashes.join(), purpose);
        } catch (RuntimeException e) {
          loader.store().close();
          if (!(e instanceof BadInputException && options.hasNext())) {
            throw e;
          }
        }
      }
    } catch (CompletionException e) {
      throw e.getCause() instanceof BadInputException bad ? bad : e;
    }
  }

  private Audit check(MarketBars made, @Nullable BarSize width, Purpose purpose) {
    Part first = loader.parts.get(0);
    Values values = made.values();
    Audit checked = new Audit(made.rules.instruments(), values, first.timeline().dated());
    KnownSplits splits = new KnownSplits(made.rules);
    boolean hasRates = made.rules.columns() > made.rules.traded().size();
    if (!symbols.isEmpty()) {
      made.forEachRaw(
          each -> {
            if (!hasRates || made.hasValue(each)) {
              checked.accept(each.time(), splits.adjust(each));
            }
          },
          findings);
    }
    if (checked.spacing().rows() < (values == Values.PRICES && purpose != Purpose.RATES ? 2 : 1)) {
      throw new BadInputException(
          "%s gives %s with values, which makes no return. %s"
              .formatted(
                  first.sheet().name(),
                  Findings.count(checked.spacing().rows(), width == null ? "row" : "bar"),
                  !made.rules.calendars().isEmpty()
                      ? "Only sessions count: check --calendar and --zone."
                      : !loader.options.range.isOpen()
                          ? "Widen --from and --to."
                          : width != null ? "Choose a shorter --bar." : "Give more data."));
    }
    if (width == null && checked.isStaggered()) {
      String problem = first.sheet().name() + ": the instruments seldom have a time in common";
      boolean oneTable =
          first.layout().naming() == null
              && loader.parts.stream().allMatch(part -> part.sheet().equals(first.sheet()))
              && first.layout().groups().size() == 1;
      if (checked.timeline() == Timeline.INSTANTS && values == Values.PRICES && !oneTable) {
        throw new Bars.Unaligned(
            problem + ", as with ticks. Give --bar to line them up, such as --bar 1m or --bar 1d.");
      }
      findings.warn(problem + "; --bar lines prices up");
    }
    checked.warn(findings);
    return checked;
  }

  private double settleRate() {
    BarGrid grid = bars.rules.grid();
    boolean byCalendar = !grid.calendars().isEmpty() || grid.size().period() != null;
    Spacing.Rate inferred =
        byCalendar
            ? new Spacing.Rate(
                TradingYear.bars(
                    new BarGrid(
                        grid.size().equals(BarSize.INSTANT) ? step() : grid.size(),
                        grid.calendars())),
                "the calendar has so many")
            : audit.spacing().rate(timeline().dated());
    Double given = loader.options.periodsPerYear;
    double rate = given == null ? inferred.periodsPerYear() : given;
    if (given == null) {
      findings.note(
          Decimals.format(rate)
              + " periods a year: "
              + inferred.description()
              + " (--periods-per-year)");
    }
    if (given == null && !byCalendar) {
      audit.spacing().warnOfSessions(timeline(), findings);
    }
    if (rows() < SHORT_ROWS || (double) rows() < SHORT_YEARS * rate) {
      findings.warn(
          "the sample is short ("
              + Findings.count(rows(), "row")
              + " of returns), so yearly figures mean little");
    }
    return rate;
  }

  private void requirePrices(String user, String more) {
    Values values = meaning.values();
    if (values != Values.PRICES) {
      throw new BadInputException(
          "%s needs prices, but %s holds %s. Give prices, or correct --values.%s"
              .formatted(user, loader.parts.get(0).sheet().name(), values, more));
    }
  }

  /**
   * In the order of the columns and files; sorted for long tables; or as --instruments has them.
   */
  public List<String> instruments() {
    return bars.rules.instruments();
  }

  /** What the bars hold. */
  public Values values() {
    return bars.values();
  }

  /** What the market stage is to know. */
  public MarketRules rules() {
    return rules;
  }

  /** As given, or else as inferred from the times. */
  public double periodsPerYear() {
    return periodsPerYear;
  }

  /** These terms, with the options that reading settles. */
  public Terms settle(Terms terms) {
    return terms
        .with(particulars)
        .with(OptionKey.VALUES, values().toString())
        .with(OptionKey.PERIODS_PER_YEAR, Decimals.format(periodsPerYear));
  }

  /** The number of rows of returns, if every price is believed. */
  public long rows() {
    return audit.spacing().rows() - (values() == Values.PRICES ? 1 : 0);
  }

  /** The length of a bar, if ticks are to be windowed. */
  public @Nullable BarSize bar() {
    return bar;
  }

  /** The length of a bar, or else the usual step between rows; a day if they have no times. */
  public BarSize step() {
    long usual = audit.spacing().usualGap();
    return bar != null ? bar : timeline().dated() && usual > 0 ? BarSize.of(usual) : BarSize.DAY;
  }

  public Timeline timeline() {
    return audit.timeline();
  }

  /** Whether the files give dates, and no time of day. */
  public boolean hasOnlyDates() {
    return loader.parts.stream().allMatch(part -> part.timeline() == Timeline.DATES);
  }

  /** What there is of each instrument. */
  public List<Coverage> coverage() {
    return audit.coverage();
  }

  /** What was guessed, each with the option that overrides it. */
  public List<String> notes() {
    return findings.notes();
  }

  /** Each file's columns, with their roles or why they were left out. */
  public List<String> columns() {
    return findings.columns();
  }

  /** Suspect data, gaps, and what was left out. */
  public List<String> warnings() {
    return findings.warnings();
  }

  /** Each file's SHA-256, in the order of reading. */
  public Map<String, String> hashes() {
    return hashes;
  }

  /** The options given, and those guesses that hold for every file, to repeat this reading. */
  public Map<String, String> resolved() {
    Map<String, String> resolved = new LinkedHashMap<>(findings.choices());
    resolved.putAll(loader.options.given());
    resolved.put(InputOption.VALUES.key(), valuesOption());
    resolved.put(InputOption.MEANING.key(), loader.options.literal ? "literal" : "inferred");
    resolved.put(InputOption.PERIODS_PER_YEAR.key(), Decimals.format(periodsPerYear));
    return Collections.unmodifiableMap(resolved);
  }

  /** The {@code --values} that reads the files as they were read. */
  public String valuesOption() {
    GivenUnits given = loader.options.values;
    return given.named().isEmpty()
        ? meaning.valuesOption()
        : requireNonNull(loader.options.text(InputOption.VALUES));
  }

  /** Gives the bars in time order, as the market stage takes them under the {@link #rules}. */
  public void forEachMarketBar(Consumer<Bar> consumer) {
    bars.forEach(consumer);
  }

  /**
   * The same under a live portfolio's rules.
   *
   * @param actions under their own symbols
   * @param fx a file of rates, if the portfolio names one
   */
  public void forEachMarketBar(
      MarketRules rules, List<Action> actions, @Nullable String fx, Consumer<Bar> consumer) {
    requirePrices("a history", "");
    MarketBars own = setup.of(rules, actions, fx);
    own.forEachRaw(each -> {}, findings);
    own.forEach(consumer);
  }

  /** Gives the values in time order, with prices adjusted. A bar without any value is left out. */
  public void forEachBar(BarConsumer consumer) {
    bars.forEachRaw(
        each -> {
          if (bars.hasValue(each)) {
            consumer.accept(each.time(), Arrays.copyOf(each.values(), instruments().size()));
          }
        },
        new Findings());
  }

  /**
   * Gives every price in time order. Sequences follow the order in the files, oldest first.
   *
   * @throws BadInputException unless the values are prices with dates
   */
  public void forEachTick(Consumer<Tick> consumer) {
    requirePrices("a stream of ticks", "");
    if (!timeline().dated()) {
      throw new BadInputException(
          loader.parts.get(0).sheet().name()
              + " has no dates, which ticks need. Add a column of them.");
    }
    new Bars(loader, symbols, meaning.values(), bar).forEachTick(consumer);
  }

  @Override
  public void close() {
    loader.store().close();
  }
}
