package io.streamfolio.live.config;

import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Values;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Feed;
import io.streamfolio.yaml.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a configuration's {@code portfolios}.
 *
 * @param assumedYear whether periods-per-year is the default for the bar, and was not given
 */
public record LivePortfolio(
    Definition definition, long barMillis, boolean assumedYear, @Nullable HistoryFiles history) {
  private static final List<String> OWN_KEYS =
      List.of("name", "instruments", "bar", "strategy", "history");
  private static final long DAY_MILLIS = 86_400_000;
  private static final int LONGEST_NAME = 250;

  /** What trains a portfolio before its first live bar, and how to read it. */
  public record HistoryFiles(List<String> files, Map<String, String> options, boolean allowGap) {}

  public String name() {
    return definition.name();
  }

  Feed feed() {
    return new Feed(name(), definition.instruments(), barMillis);
  }

  static LivePortfolio of(Section entry, UnaryOperator<String> resolve) {
    String name = entry.text("name");
    if (name.length() > LONGEST_NAME) {
      throw entry.refusal("name", "a name has at most " + LONGEST_NAME + " characters");
    }
    long bar = entry.millis("bar");
    Definition definition =
        new Definition(name, instruments(entry), entry.text("strategy"), terms(entry, bar));
    if (entry.at("strategy", definition::isHindsight)) {
      throw entry.refusal(
          "strategy",
          "'%s' needs the future, so it runs only in a backtest; choose another strategy"
              .formatted(definition.strategy()));
    }
    entry.check("strategy", definition::check);
    return new LivePortfolio(
        definition,
        bar,
        !entry.has(OptionKey.PERIODS_PER_YEAR.key()),
        entry.has("history") ? history(entry, resolve) : null);
  }

  private static List<String> instruments(Section entry) {
    List<String> instruments = entry.texts("instruments");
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

  private static Terms terms(Section entry, long bar) {
    List<String> known = new ArrayList<>(OWN_KEYS);
    OptionKey.all().stream().map(OptionKey::key).forEach(known::add);
    entry.allowing(known.toArray(String[]::new));
    Map<String, String> options = new HashMap<>();
    options.put(OptionKey.PERIODS_PER_YEAR.key(), Double.toString(periodsPerYear(bar)));
    for (OptionKey<?> option : OptionKey.all()) {
      String key = option.key();
      if (entry.has(key)) {
        String value = entry.text(key);
        options.put(key, entry.at(key, () -> option.parameter().canonical(value, key)));
      }
    }
    Terms terms = Terms.of(options);
    if (terms.values() != Values.PRICES) {
      throw entry.refusal("values", "ticks are prices; leave 'values' out");
    }
    return terms;
  }

  /** Business days, whole weeks, or else a market that never closes. */
  private static double periodsPerYear(long bar) {
    if (bar == DAY_MILLIS) {
      return 252;
    }
    return bar == 7 * DAY_MILLIS ? 52 : 365.0 * DAY_MILLIS / bar;
  }

  private static HistoryFiles history(Section entry, UnaryOperator<String> resolve) {
    if (!entry.hasSection("history")) {
      return new HistoryFiles(
          entry.texts("history").stream().map(resolve).toList(), Map.of(), false);
    }
    List<String> reading =
        Arrays.stream(InputOption.values())
            .filter(option -> option != InputOption.BAR)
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
