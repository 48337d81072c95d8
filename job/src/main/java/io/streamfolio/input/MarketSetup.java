package io.streamfolio.input;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.input.audit.Spacing;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.load.Bars;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.Part;
import io.streamfolio.input.meaning.Interpreter;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.reference.Desk;
import io.streamfolio.input.reference.Lineages;
import io.streamfolio.input.reference.RateHistory;
import io.streamfolio.input.reference.Reference;
import io.streamfolio.input.reference.ReferenceFiles;
import io.streamfolio.market.Action;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.MarketRules.Sampling;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingCalendar;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Joins what the options say of a market to the files that were read of it. */
final class MarketSetup {

  private static final Set<Role> ADJUSTING =
      Set.of(Role.ADJUSTED, Role.RETURN, Role.DIVIDEND, Role.SPLIT, Role.FACTOR);

  private final Loader loader;
  private final Findings findings;
  private final List<String> symbols;
  private final Interpreter.Meaning meaning;
  private final Map<InputOption, String> options = new EnumMap<>(InputOption.class);
  private final Sampling table;
  private final ReferenceFiles files;
  private final Reference reference;

  MarketSetup(Loader loader, List<String> symbols, Interpreter.Meaning meaning) {
    this.loader = loader;
    this.symbols = symbols;
    this.meaning = meaning;
    findings = loader.findings;
    for (InputOption option : InputOption.ofMarket()) {
      options.computeIfAbsent(option, loader.options::text);
    }
    boolean dates = loader.parts.stream().allMatch(part -> part.timeline() == Timeline.DATES);
    table =
        !loader.parts.get(0).timeline().dated()
            ? Sampling.UNDATED
            : dates ? Sampling.DATES : Sampling.INSTANTS;
    files =
        new ReferenceFiles(
            dates ? ZoneOffset.UTC : loader.options.zone, loader.options.dateFormat.order());
    reference = new Reference(options, files);
  }

  /** The SHA-256 of each file that an option names. */
  Map<String, String> hashes() {
    return files.hashes();
  }

  /** What the side tables say about trading the file's instruments. */
  Desk desk(MarketRules rules) {
    return reference.desk(
        rules, new Lineages(symbols, reference.actions()).firstSymbols(), findings);
  }

  /** The bars of all the file's instruments. */
  MarketBars own(@Nullable BarSize window) {
    Lineages lineages = new Lineages(symbols, reference.actions());
    Map<String, String> instruments = new LinkedHashMap<>(lineages.firstSymbols());
    instruments.keySet().removeAll(reference.rateSymbols());
    InputOption.CASH_RATE.nameIn(options.get(InputOption.CASH_RATE)).ifPresent(instruments::remove);
    InputOption.BENCHMARK
        .nameIn(options.get(InputOption.BENCHMARK))
        .filter(name -> !instruments.containsKey(name))
        .ifPresent(
            name -> {
              throw new BadInputException(
                  "--benchmark %s is none of the instruments (%s); name one, or a file as ./%s"
                      .formatted(name, Findings.some(List.copyOf(instruments.keySet()), 8), name));
            });
    MarketRules asked =
        reference.rules(
            instruments,
            window == null ? table : Sampling.TICKS,
            window == null ? BarSize.INSTANT : window,
            findings);
    boolean converts = !asked.currencies().foreign().isEmpty();
    boolean timed = converts || !asked.calendars().isEmpty();
    if (table == Sampling.UNDATED && (timed || !reference.actions().isEmpty())) {
      throw new BadInputException(
          loader.parts.get(0).sheet().name()
              + " has no dates, which calendars, rates and actions need. Add a column of them.");
    }
    Spacing rows = new Spacing();
    if (timed && (table == Sampling.DATES || meaning.values() != Values.PRICES)) {
      new Bars(loader, symbols, meaning.values(), null).forEach((time, row) -> rows.add(time));
    }
    MarketRules rules = suit(asked, rows, window == null && table == Sampling.DATES && timed);
    checkActions(rules, instruments.values());
    RateHistory rates = rates(rules, options.get(InputOption.FX), "give --fx a file with one");
    if (converts && meaning.values() != Values.PRICES) {
      // The first return began a row earlier, and a date lasts to its end.
      long before = rows.first() - rows.usualGap();
      rates.beginAt(before + (table == Sampling.DATES ? Period.DAY_MILLIS : 1));
    }
    if (converts
        && window == null
        && rows.usualGap() > 27 * Period.DAY_MILLIS
        && Period.MONTH.firstDay(Period.MONTH.number(Period.day(rows.last())))
            == Period.day(rows.last())) {
      findings.warn(
          "each row takes the rates of its month's first day; for those of its last, give --bar"
              + " 1mo");
    }
    return new MarketBars(loader, symbols, meaning, lineages, rules, rates, window);
  }

  /** A date stands for its whole session, and the file's renames have been done. */
  private MarketRules suit(MarketRules asked, Spacing rows, boolean byDate) {
    List<TradingCalendar> calendars = asked.calendars();
    if (!calendars.isEmpty() && rows.rows() > 4 && rows.usualGap() > 5 * Period.DAY_MILLIS) {
      findings.note("the rows are a week or more apart, so no calendar applies to them");
      calendars = List.of();
    }
    return new MarketRules(
        asked.instruments(),
        asked.sampling(),
        new BarGrid(byDate ? BarSize.DAY : asked.grid().size(), calendars),
        calendars,
        asked.currencies(),
        asked.actions().stream().filter(action -> action.kind() != Action.Kind.RENAME).toList(),
        asked.companions());
  }

  private void checkActions(MarketRules rules, Collection<String> firstSymbols) {
    List<String> strangers = reference.strangers(firstSymbols);
    if (!strangers.isEmpty()) {
      findings.warn(
          "--actions names symbols that are no instruments here: " + Findings.some(strangers, 5));
    }
    if (rules.actions().stream().noneMatch(Action::adjusts)) {
      return;
    }
    if (meaning.values() != Values.PRICES) {
      throw new BadInputException(
          "splits and dividends apply to prices, but %s holds %s. Give raw prices, or keep only delistings and renames in --actions."
              .formatted(loader.parts.get(0).sheet().name(), meaning.values()));
    }
    for (Part part : loader.parts) {
      if (part.layout().groups().stream()
          .flatMap(group -> group.series().stream())
          .flatMap(series -> series.slots().stream())
          .anyMatch(slot -> ADJUSTING.contains(slot.role()))) {
        findings.warn(
            part.sheet().name(),
            "the prices already look adjusted, by their columns, so --actions may count twice;"
                + " --price-column takes raw ones");
      }
    }
  }

  /** The bars of a live portfolio. */
  MarketBars of(MarketRules rules, List<Action> actions, @Nullable String fx) {
    RateHistory rates = rates(rules, fx, "add one to the history, or give 'fx' a file with it");
    return new MarketBars(
        loader,
        symbols,
        meaning,
        new Lineages(symbols, actions),
        rules,
        rates,
        rules.grid().size());
  }

  private RateHistory rates(MarketRules rules, @Nullable String file, String remedy) {
    RateHistory rates = new RateHistory(rules);
    if (file != null && !rules.currencies().foreign().isEmpty()) {
      Map<String, String> plain = new HashMap<>(Map.of("values", "prices", "bar", "1ms"));
      plain.compute(InputOption.ZONE.key(), (key, none) -> loader.options.text(InputOption.ZONE));
      Map<String, String> likePrices = new HashMap<>(plain);
      likePrices.compute(
          InputOption.DATE_FORMAT.key(),
          (key, none) -> loader.options.text(InputOption.DATE_FORMAT));
      try (MarketData fx = MarketData.ofSeries(List.of(file), List.of(plain, likePrices))) {
        fx.forEachTick(rates::add);
        files.hashes().putAll(fx.hashes());
      }
    }
    rates.requireAll(symbols, remedy, findings);
    return rates;
  }
}
