package io.streamfolio.input;

import static java.util.Objects.requireNonNull;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.avro.Tick;
import io.streamfolio.input.audit.Audit;
import io.streamfolio.input.audit.Coverage;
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
import io.streamfolio.market.Membership;
import io.streamfolio.numerics.Decimals;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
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
  private final List<String> instruments;
  private final Values values;
  private final Interpreter.Meaning meaning;
  private final @Nullable Duration bar;
  private final Audit audit;
  private final double periodsPerYear;

  private MarketData(Loader loader, Map<String, String> hashes, boolean choosesBar) {
    this.loader = loader;
    this.hashes = Collections.unmodifiableMap(hashes);
    findings = loader.findings;
    Interpreter.identify(loader);
    boolean allLong = loader.parts.stream().allMatch(part -> part.layout().naming() != null);
    instruments = loader.instruments.ordered(allLong, findings);
    meaning = Interpreter.interpret(loader);
    values = meaning.values();
    Duration width = loader.options.bar;
    if (width != null) {
      requirePrices("--bar");
    }
    Audit checked;
    try {
      checked = check(width);
    } catch (Bars.Unaligned e) {
      if (!choosesBar) {
        throw new BadInputException(String.valueOf(e.getMessage()), e);
      }
      width = Duration.ofMinutes(1);
      findings.warn(e.getMessage() + " Shown here with --bar 1m.");
      checked = check(width);
    }
    bar = width;
    audit = checked;
    periodsPerYear = settleRate();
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

  /** As {@link #read}, and keeps what {@link #forEachTrade} gives. */
  public static MarketData withTrading(List<String> files, Map<String, String> options) {
    return read(files, List.of(options), false, Store.MEMORY_WORDS, true);
  }

  /** As {@link #read}, but ticks without {@code --bar} give one-minute bars and a warning. */
  public static MarketData preview(List<String> files, Map<String, String> options) {
    return read(files, List.of(options), true, Store.MEMORY_WORDS);
  }

  /**
   * As {@link #read}, with {@code bar} as the default of {@code --bar}. Trades need one to be read
   * at all; a table of returns, or without times, cannot have one and is read without.
   */
  public static MarketData forReplay(List<String> files, Map<String, String> options, String bar) {
    Map<String, String> withBar = new HashMap<>(options);
    withBar.putIfAbsent(InputOption.BAR.key(), bar);
    return read(files, List.of(withBar, options), false, Store.MEMORY_WORDS);
  }

  /**
   * Takes the first set of options that suits the files, which are opened once, as pipes must be.
   */
  static MarketData read(
      List<String> files, List<Map<String, String>> attempts, boolean choosesBar, int memoryWords) {
    return read(files, attempts, choosesBar, memoryWords, false);
  }

  private static MarketData read(
      List<String> files,
      List<Map<String, String>> attempts,
      boolean choosesBar,
      int memoryWords,
      boolean keepsTrading) {
    Iterator<ReadOptions> options = attempts.stream().map(ReadOptions::new).toList().iterator();
    Findings opening = new Findings();
    try (TemporaryFiles unpacked = new TemporaryFiles()) {
      Sources sources = new Sources(files, unpacked, opening);
      CompletableFuture<Map<String, String>> hashes =
          CompletableFuture.supplyAsync(sources::hashes);
      List<Source> opened = sources.unpack();
      while (true) {
        Loader loader =
            new Loader(
                options.next(), opening.warningsOnly(), new Store(memoryWords), keepsTrading);
        try {
          loader.load(opened);
          return new MarketData(loader, hashes.join(), choosesBar);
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

  private Audit check(@Nullable Duration width) {
    Part first = loader.parts.get(0);
    Audit checked = new Audit(instruments, values, first.timeline().dated());
    Bars bars = bars(width);
    if (!instruments.isEmpty()) {
      bars.forEach(checked);
    }
    if (checked.spacing().rows() < (values == Values.PRICES ? 2 : 1)) {
      throw new BadInputException(
          "%s gives %s with values, which makes no return. %s"
              .formatted(
                  first.sheet().name(),
                  Findings.count(checked.spacing().rows(), width == null ? "row" : "bar"),
                  !loader.options.range.isOpen()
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
    bars.warn(findings);
    checked.warn(findings);
    return checked;
  }

  private double settleRate() {
    Spacing.Rate inferred = audit.spacing().rate(timeline().dated());
    Double given = loader.options.periodsPerYear;
    double rate = given == null ? inferred.periodsPerYear() : given;
    if (given == null) {
      findings.note(
          Decimals.format(rate)
              + " periods a year: "
              + inferred.description()
              + " (--periods-per-year)");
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

  private Bars bars(@Nullable Duration width) {
    return new Bars(loader, instruments, values, width == null ? 0 : width.toMillis());
  }

  private void requirePrices(String user) {
    if (values != Values.PRICES) {
      throw new BadInputException(
          "%s needs prices, but %s holds %s. Give prices, or correct --values."
              .formatted(user, loader.parts.get(0).sheet().name(), values));
    }
  }

  /**
   * In the order of the columns and files; sorted for long tables; or as --instruments has them.
   */
  public List<String> instruments() {
    return instruments;
  }

  public Values values() {
    return values;
  }

  /** As given, or else as inferred from the times. */
  public double periodsPerYear() {
    return periodsPerYear;
  }

  /** The number of rows of returns. */
  public long rows() {
    return audit.spacing().rows() - (values == Values.PRICES ? 1 : 0);
  }

  /** The length of a bar, if ticks are to be windowed. */
  public @Nullable Duration bar() {
    return bar;
  }

  /** The length of a bar, or else the usual step between rows; a day if they have no times. */
  public Duration step() {
    long usual = audit.spacing().usualGap();
    return bar != null
        ? bar
        : timeline().dated() && usual > 0 ? Duration.ofMillis(usual) : Duration.ofDays(1);
  }

  public Timeline timeline() {
    return audit.timeline();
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

  /**
   * As {@link #forEachBar}, but a bar also lists the instruments that end in it, as {@link
   * Membership} takes them.
   */
  public void forEachBarWithEndings(BarConsumer consumer) {
    Bars bars = bars(bar);
    long width = bar == null ? 1 : bar.toMillis();
    forEachBar(
        (time, row) ->
            consumer.accept(
                time,
                Membership.withEndings(
                    row,
                    meaning.endings().subMap(time, time + width).values().stream()
                        .flatMap(List::stream)
                        .mapToInt(bars::column)
                        .toArray())));
  }

  /** Receives what was traded. A number that the file lacks is NaN. */
  @FunctionalInterface
  public interface TradeConsumer {
    void accept(long epochMillis, int instrument, double unadjustedClose, double volume);
  }

  /**
   * Gives each row's close and volume in time order, if the market was read {@link #withTrading}.
   */
  public void forEachTrade(TradeConsumer consumer) {
    Bars bars = bars(bar);
    meaning
        .trading()
        .forEach(
            entry -> {
              int column = bars.column(entry.instrument(loader.part(entry), 0));
              consumer.accept(
                  Math.floorDiv(entry.micros(), 1000), column, entry.value(0), entry.value(1));
              return true;
            });
  }

  /** Gives the values in time order, with prices adjusted. A bar without any value is left out. */
  public void forEachBar(BarConsumer consumer) {
    bars(bar)
        .forEach(
            (time, row) -> {
              if (Audit.fewValues(row) > 0) {
                consumer.accept(time, row);
              }
            });
  }

  /**
   * Gives every price in time order. Sequences follow the order in the files, oldest first.
   *
   * @throws BadInputException unless the values are prices with dates
   */
  public void forEachTick(Consumer<Tick> consumer) {
    requirePrices("a stream of ticks");
    if (!timeline().dated()) {
      throw new BadInputException(
          loader.parts.get(0).sheet().name()
              + " has no dates, which ticks need. Add a column of them.");
    }
    bars(bar).forEachTick(consumer);
  }

  @Override
  public void close() {
    loader.store().close();
    meaning.trading().close();
  }
}
