package io.streamfolio.live.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Values;
import io.streamfolio.input.OwnTargets;
import io.streamfolio.input.SideSeries;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.input.reference.Desk;
import io.streamfolio.input.reference.Reference;
import io.streamfolio.input.reference.ReferenceFiles;
import io.streamfolio.market.Action;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.market.calendar.TradingYear;
import io.streamfolio.operators.Definition;
import io.streamfolio.yaml.Section;
import java.io.Serializable;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a configuration's {@code portfolios}.
 *
 * @param assumedYear whether periods-per-year is the default for the bar, and was not given
 * @param actions those of its file, under their own symbols
 * @param fx the file of rates that its history takes
 * @param source the entry with its folder, from which a running job can make it again
 */
public record LivePortfolio(
    Definition definition,
    boolean assumedYear,
    @Nullable HistoryFiles history,
    List<Action> actions,
    @Nullable String fx,
    String source)
    implements Serializable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String SOURCE_START = "{\"digest\":\"";
  private static final int DIGEST_LENGTH = 12;

  private static final List<String> OWN_KEYS =
      List.of("name", "instruments", "bar", "strategy", "history");

  private static final int LONGEST_NAME = 250;

  /** What trains a portfolio before its first live bar, and how to read it. */
  public record HistoryFiles(List<String> files, Map<String, String> options, boolean allowGap)
      implements Serializable {}

  public String name() {
    return definition.name();
  }

  public MarketRules rules() {
    return definition.market();
  }

  public BarSize bar() {
    return rules().grid().size();
  }

  /** For a period of the calendar, its greatest length. */
  public long barMillis() {
    return bar().millis();
  }

  /** What tells a source from any other that decides otherwise; empty for none. */
  public static String digest(String source) {
    return source.startsWith(SOURCE_START)
        ? source.substring(SOURCE_START.length(), SOURCE_START.length() + DIGEST_LENGTH)
        : "";
  }

  /**
   * Reads a {@link #source} again, with the files that it names as they are now.
   *
   * @throws BadInputException if it is none, or a file is faulty
   */
  public static LivePortfolio parse(String source, ReferenceFiles files) {
    Section root = Section.parse("the applied portfolio", source.getBytes(UTF_8), "docs/live.md");
    Path file = root.at("file", () -> LiveConfig.path(root.text("file")));
    LivePortfolio read = of(root.section("entry"), file, files, new Findings());
    return new LivePortfolio(
        read.definition, read.assumedYear, read.history, read.actions, read.fx, source);
  }

  /** Only an entry that names files depends on where it stands. */
  private static String source(
      Section entry, Path file, Collection<String> fileHashes, boolean namesFiles) {
    Map<String, Object> plain = new TreeMap<>(entry.plain());
    Map<String, Object> source = new LinkedHashMap<>();
    try {
      byte[] sum =
          MessageDigest.getInstance("SHA-256")
              .digest(JSON.writeValueAsBytes(List.of(plain, fileHashes)));
      source.put("digest", HexFormat.of().formatHex(sum).substring(0, DIGEST_LENGTH));
      source.put(
          "file", namesFiles ? new Path(file.getParent(), "live.yaml").toString() : "live.yaml");
      source.put("entry", plain);
      return JSON.writeValueAsString(source);
    } catch (NoSuchAlgorithmException | JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  static LivePortfolio of(Section entry, Path file, ReferenceFiles files, Findings findings) {
    UnaryOperator<String> resolve = path -> LiveConfig.name(LiveConfig.resolve(file, path));
    String name = entry.text("name");
    if (name.length() > LONGEST_NAME) {
      throw entry.refusal("name", "a name has at most " + LONGEST_NAME + " characters");
    }
    List<String> known = new ArrayList<>(OWN_KEYS);
    InputOption.ofMarket().forEach(option -> known.add(option.key()));
    OptionKey.all().forEach(option -> known.add(option.key()));
    entry.allowing(known.stream().distinct().toArray(String[]::new));
    BarSize bar = entry.bar("bar");
    Map<InputOption, String> market = market(entry, resolve);
    Reference reference = entry.at("name", () -> new Reference(market, files));
    Map<String, String> symbols = new LinkedHashMap<>();
    instruments(entry).forEach(instrument -> symbols.put(instrument, instrument));
    MarketRules plain =
        entry.at(
            "instruments",
            () -> reference.rules(symbols, MarketRules.Sampling.TICKS, bar, findings));
    Desk desk = entry.at("name", () -> reference.desk(plain, Map.of(), findings));
    List<String> strategy = List.of(entry.text("strategy"));
    Terms asked = terms(entry, plain).with(desk.particulars());
    Terms terms =
        entry.at("strategy", () -> OwnTargets.withDefaults(strategy, asked, entry::has, () -> 0));
    SideSeries side = SideSeries.live(plain, findings);
    MarketRules rules = entry.at("name", () -> accompany(side, desk, market, terms));
    entry.check("strategy", () -> OwnTargets.check(strategy, rules, terms));
    Definition definition = new Definition(name, rules, strategy.get(0), terms);
    if (entry.at("strategy", definition::isHindsight)) {
      throw entry.refusal(
          "strategy",
          "'%s' needs the future, so it runs only in a backtest; choose another strategy"
              .formatted(definition.strategy()));
    }
    entry.check("strategy", definition::check);
    HistoryFiles history = entry.has("history") ? history(entry, resolve) : null;
    Set<String> hashes = new TreeSet<>(side.hashes().values());
    market.values().stream().map(files.hashes()::get).filter(Objects::nonNull).forEach(hashes::add);
    boolean namesFiles =
        history != null
            || market.entrySet().stream()
                .anyMatch(option -> option.getKey().isPath(option.getValue()));
    return new LivePortfolio(
        definition,
        !entry.has(OptionKey.PERIODS_PER_YEAR.key()),
        history,
        reference.actions(),
        market.get(InputOption.FX),
        source(entry, file, hashes, namesFiles));
  }

  private static MarketRules accompany(
      SideSeries side, Desk desk, Map<InputOption, String> market, Terms terms) {
    String rate = market.get(InputOption.CASH_RATE);
    if (rate != null && !InputOption.CASH_RATE.isPath(rate)) {
      throw new BadInputException(
          "ticks have no column '" + rate + "'; give cash-rate a number, or a file of rates");
    }
    return side.accompany(
        desk,
        market.get(InputOption.BENCHMARK),
        rate == null
            ? SideSeries.Cash.NONE
            : side.cashOfFile(rate, market.get(InputOption.CASH_UNIT)),
        terms.needsVolume() || terms.particulars().book().inShares());
  }

  private static Map<InputOption, String> market(Section entry, UnaryOperator<String> resolve) {
    Map<InputOption, String> options = new EnumMap<>(InputOption.class);
    for (InputOption option : InputOption.ofMarket()) {
      if (entry.has(option.key()) && option.takes(text(entry, option.key()))) {
        String value = text(entry, option.key());
        options.put(option, option.isPath(value) ? resolve.apply(value) : value);
      }
    }
    return options;
  }

  /** Limits on groups may be a list, and weights a mapping. */
  private static String text(Section entry, String key) {
    if (key.equals(InputOption.WEIGHTS.key()) && entry.hasSection(key)) {
      Section weights = entry.section(key);
      return weights.keys().stream()
          .map(name -> name + "=" + weights.text(name))
          .collect(Collectors.joining(","));
    }
    return key.equals(OptionKey.GROUP_LIMIT.key())
        ? String.join(";", entry.values(key))
        : entry.text(key);
  }

  private static List<String> instruments(Section entry) {
    // Thousands of portfolios then share each name, and find it in the cache.
    List<String> instruments = entry.texts("instruments").stream().map(String::intern).toList();
    Set<String> seen = new HashSet<>();
    for (String instrument : instruments) {
      if (!seen.add(instrument)) {
        throw entry.refusal("instruments", "'" + instrument + "' is listed twice; keep one");
      }
      if (instrument.length() > LONGEST_NAME) {
        throw entry.refusal("instruments", "a name has at most " + LONGEST_NAME + " characters");
      }
    }
    return instruments;
  }

  private static Terms terms(Section entry, MarketRules rules) {
    Map<String, String> options = new HashMap<>();
    options.put(OptionKey.PERIODS_PER_YEAR.key(), Double.toString(TradingYear.bars(rules.grid())));
    for (OptionKey<?> option : OptionKey.all()) {
      String key = option.key();
      if (entry.has(key)
          && !(option.equals(OptionKey.CASH_RATE)
              && InputOption.CASH_RATE.takes(entry.text(key)))) {
        String value = text(entry, key);
        options.put(key, entry.at(key, () -> option.parameter().canonical(value, key)));
      }
    }
    Terms terms = Terms.of(options);
    if (terms.values() != Values.PRICES) {
      throw entry.refusal("values", "ticks are prices; leave 'values' out");
    }
    if (terms.get(OptionKey.REBALANCE).atEnd() && !rules.grid().foresees()) {
      throw entry.refusal(
          "rebalance",
          "live needs a calendar to know that a bar is a period's last; add one, such as 'calendar:"
              + " XNYS' or 'calendar: always', or rebalance at a period's start");
    }
    return terms;
  }

  private static HistoryFiles history(Section entry, UnaryOperator<String> resolve) {
    if (!entry.hasSection("history")) {
      return new HistoryFiles(
          entry.texts("history").stream().map(resolve).toList(), Map.of(), false);
    }
    List<String> reading =
        Arrays.stream(InputOption.values())
            .filter(option -> option != InputOption.BAR && !InputOption.ofMarket().contains(option))
            .map(InputOption::key)
            .toList();
    List<String> known = new ArrayList<>(List.of("files", "allow-gap"));
    known.addAll(reading);
    Section history = entry.section("history").allowing(known.toArray(String[]::new));
    Map<String, String> options = new HashMap<>();
    for (String key : reading) {
      if (history.has(key)) {
        options.put(key, String.join(",", history.texts(key)));
      }
    }
    String allowGap = history.has("allow-gap") ? history.text("allow-gap") : "false";
    if (!allowGap.matches("true|false")) {
      throw history.refusal("allow-gap", "allow-gap is true or false");
    }
    return new HistoryFiles(
        history.texts("files").stream().map(resolve).toList(), options, allowGap.equals("true"));
  }
}
