package io.streamfolio.input.reference;

import static java.util.Objects.requireNonNullElse;

import io.streamfolio.BadInputException;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.market.Action;
import io.streamfolio.market.Currencies;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.Renames;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.market.companion.Companions;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the {@link InputOption#ofMarket options of the market} say, for any instruments. */
public final class Reference {

  private static final int NAMED = 5;

  private final ReferenceFiles files;
  private final @Nullable TradingCalendar calendar;
  private final String table;
  private final Map<String, ReferenceFiles.Entry> listings;
  private final Map<InputOption, String> options;
  private final String base;
  private final List<Action> actions;
  private final Renames renames;

  /** Reads the files that the options name, but for the rates. */
  public Reference(Map<InputOption, String> options, ReferenceFiles files) {
    this.files = files;
    this.options = Map.copyOf(options);
    String name = options.get(InputOption.CALENDAR);
    calendar = name == null ? null : files.calendar(name);
    table = options.getOrDefault(InputOption.REFERENCE, "");
    listings = table.isEmpty() ? Map.of() : files.listings(table);
    String code = options.get(InputOption.CURRENCY);
    base = code == null ? "" : ReferenceFiles.currency(code);
    String file = options.get(InputOption.ACTIONS);
    actions = file == null ? List.of() : files.actions(file);
    renames = new Renames(actions);
    if (options.containsKey(InputOption.FX) && base.isEmpty()) {
      throw new BadInputException("--fx needs --currency, which says what to convert into");
    }
    if (!base.isEmpty() && listings.values().stream().allMatch(each -> each.currency().isEmpty())) {
      throw new BadInputException(
          "--currency needs to know what each instrument is quoted in; give --reference a table"
              + " with the columns instrument and currency");
    }
  }

  /** All the file's actions, under their own symbols. */
  public List<Action> actions() {
    return actions;
  }

  /** The symbols of pairs of currencies that give rates, unless the table lists them. */
  public Set<String> rateSymbols() {
    List<String> codes =
        listings.values().stream()
            .map(ReferenceFiles.Entry::currency)
            .filter(code -> !code.isEmpty())
            .toList();
    Set<String> symbols =
        new HashSet<>(base.isEmpty() ? Set.of() : new Currencies(base, codes).columns().keySet());
    symbols.removeIf(symbol -> codes.contains(symbol) || listings.containsKey(symbol));
    return symbols;
  }

  /**
   * The rules of some instruments.
   *
   * @param instruments the first symbol of each, by its name, in order. A benchmark is put last.
   */
  public MarketRules rules(
      Map<String, String> instruments,
      MarketRules.Sampling sampling,
      BarSize size,
      Findings findings) {
    Map<String, String> firstSymbols = new LinkedHashMap<>(instruments);
    Optional<String> benchmark = InputOption.BENCHMARK.nameIn(options.get(InputOption.BENCHMARK));
    benchmark.ifPresent(
        name -> firstSymbols.put(name, requireNonNullElse(firstSymbols.remove(name), name)));
    if (benchmark.isPresent() && firstSymbols.size() == 1) {
      throw new BadInputException(
          "--benchmark %s is not traded, which leaves nothing that is; add other instruments"
              .formatted(benchmark.get()));
    }
    refuseMisspelt("--actions", strangers(firstSymbols.values()), firstSymbols.keySet());
    refuseMisspelt(
        "--reference",
        listings.keySet(),
        firstSymbols.keySet().stream().filter(name -> !listings.containsKey(name)).toList());
    Map<String, String> calendarNames = new LinkedHashMap<>();
    Map<String, String> codes = new LinkedHashMap<>();
    firstSymbols.forEach(
        (name, first) -> {
          ReferenceFiles.Entry listing = entry(name, first);
          calendarNames.put(name, listing.calendar());
          codes.put(name, listing.currency());
        });
    List<TradingCalendar> calendars = calendars(calendarNames, findings);
    return new MarketRules(
        List.copyOf(firstSymbols.keySet()),
        sampling,
        new BarGrid(size, calendars),
        calendars,
        currencies(codes, findings),
        renames.concerning(firstSymbols, actions),
        benchmark.isPresent() ? Companions.LISTED_BENCHMARK : Companions.NONE);
  }

  private ReferenceFiles.Entry entry(String name, String first) {
    return names(name, first)
        .filter(listings::containsKey)
        .findFirst()
        .map(listings::get)
        .orElse(ReferenceFiles.Entry.NONE);
  }

  private Stream<String> names(String name, String first) {
    return Stream.concat(Stream.of(name), renames.all(first).stream());
  }

  /**
   * What the options say of trading under these rules.
   *
   * @param firstSymbols of the instruments that had another at first
   */
  public Desk desk(MarketRules rules, Map<String, String> firstSymbols, Findings findings) {
    List<String> traded = rules.traded();
    Map<String, Integer> columns = new HashMap<>();
    List<ReferenceFiles.Entry> entries = new ArrayList<>();
    for (String name : traded) {
      String first = firstSymbols.getOrDefault(name, name);
      names(name, first).forEach(each -> columns.putIfAbsent(each, entries.size()));
      columns.put(name, entries.size());
      entries.add(entry(name, first));
    }
    return new Desk(options, files, rules, new Positions(traded, columns), entries, findings);
  }

  /**
   * A table may list a whole market, but a near miss is likelier a slip than another instrument.
   */
  private static void refuseMisspelt(
      String option, Collection<String> symbols, Collection<String> instruments) {
    Map<String, String> byLook = new HashMap<>();
    instruments.forEach(name -> byLook.put(look(name), name));
    for (String symbol : byLook.isEmpty() ? List.<String>of() : symbols) {
      String meant = byLook.get(look(symbol));
      if (meant != null && !meant.equals(symbol)) {
        throw new BadInputException(
            "%s has %s, but the instrument is %s; spell it so, or remove its rows"
                .formatted(option, Findings.quote(symbol), Findings.quote(meant)));
      }
    }
  }

  private static String look(String symbol) {
    return Normalizer.normalize(symbol, Normalizer.Form.NFKC)
        .toUpperCase(Locale.ROOT)
        .replaceFirst("\\.$", "");
  }

  private List<TradingCalendar> calendars(Map<String, String> names, Findings findings) {
    List<String> lacking = lacking(names);
    if (calendar == null && lacking.size() == names.size()) {
      if (listings.values().stream().anyMatch(each -> !each.calendar().isEmpty())) {
        findings.warn(table + " gives none of the instruments a calendar; check their names");
      }
      return List.of();
    } else if (calendar == null && !lacking.isEmpty()) {
      findings.warn(
          "%s gives no calendar to %s, taken to be always open (--calendar)"
              .formatted(table, Findings.some(lacking, NAMED)));
    }
    TradingCalendar usual = calendar == null ? TradingCalendar.ALWAYS : calendar;
    return names.values().stream()
        .map(name -> name.isEmpty() ? usual : files.calendar(name))
        .toList();
  }

  private Currencies currencies(Map<String, String> codes, Findings findings) {
    List<String> lacking = lacking(codes);
    if (base.isEmpty()) {
      List<String> distinct =
          codes.values().stream().filter(code -> !code.isEmpty()).distinct().toList();
      if (distinct.size() > 1) {
        findings.warn(
            "returns in %s are mixed as they are; --currency and --fx convert them"
                .formatted(Findings.some(distinct, NAMED)));
      }
      return Currencies.NONE;
    } else if (!lacking.isEmpty()) {
      findings.warn(
          "%s gives no currency to %s, taken to be in %s"
              .formatted(table, Findings.some(lacking, NAMED), base));
    }
    return new Currencies(
        base, codes.values().stream().map(code -> code.isEmpty() ? base : code).toList());
  }

  private static List<String> lacking(Map<String, String> values) {
    return values.entrySet().stream()
        .filter(each -> each.getValue().isEmpty())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The symbols of actions that concern none of these instruments. */
  public List<String> strangers(Collection<String> firstSymbols) {
    Set<String> known = firstSymbols.stream().map(renames::last).collect(Collectors.toSet());
    return actions.stream()
        .filter(action -> !known.contains(renames.last(action)))
        .map(Action::symbol)
        .distinct()
        .toList();
  }
}
