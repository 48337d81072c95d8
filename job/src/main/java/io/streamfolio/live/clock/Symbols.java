package io.streamfolio.live.clock;

import io.streamfolio.market.Action;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.Renames;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.operators.Feed;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of the portfolios' instruments a symbol means at a time, and on which bars they depend. */
public final class Symbols {

  /** One way in which an instrument's ticks make bars. */
  public record Use(BarGrid grid, @Nullable TradingCalendar calendar) {}

  private final Map<String, Set<Use>> uses = new HashMap<>();
  private final Map<String, List<Feed>> holders = new HashMap<>();
  private final List<Action> renamed = new ArrayList<>();
  private Renames renames = new Renames(List.of());

  /** For each symbol that a rename touches, the instruments that have it at some time. */
  private final Map<String, List<String>> bearers = new HashMap<>();

  private final Map<String, List<String>> byLastSymbol = new HashMap<>();

  public Symbols(List<Feed> feeds) {
    follow(feeds);
  }

  /** Takes other portfolios, and keeps the renames. */
  public void follow(List<Feed> feeds) {
    uses.clear();
    holders.clear();
    for (Feed feed : feeds) {
      MarketRules rules = feed.rules();
      feed.forEachSymbol(
          (symbol, column) ->
              uses.computeIfAbsent(symbol, unused -> new HashSet<>())
                  .add(new Use(rules.grid(), rules.calendar(column))));
      rules
          .instruments()
          .forEach(name -> holders.computeIfAbsent(name, unused -> new ArrayList<>()).add(feed));
    }
    learn(List.of());
  }

  /**
   * Takes the renames among these actions. A symbol is the topic's, so they hold for every
   * portfolio.
   */
  public void learn(Collection<Action> actions) {
    actions.stream()
        .filter(action -> action.kind() == Action.Kind.RENAME && !renamed.contains(action))
        .forEach(renamed::add);
    renames = new Renames(renamed);
    bearers.clear();
    byLastSymbol.clear();
    for (String name : holders.keySet()) {
      byLastSymbol.computeIfAbsent(renames.last(name), unused -> new ArrayList<>()).add(name);
      renames
          .all(name)
          .forEach(
              symbol -> bearers.computeIfAbsent(symbol, unused -> new ArrayList<>()).add(name));
    }
    bearers
        .entrySet()
        .removeIf(each -> each.getValue().stream().allMatch(name -> renames.all(name).size() == 1));
  }

  /**
   * Whether a symbol may mean one instrument at the first time, and another at the second or
   * between.
   */
  boolean isRenamedWithin(long from, long to) {
    return renamed.stream().anyMatch(rename -> rename.time() >= from && rename.time() <= to);
  }

  /** The instruments that a tick prices. */
  public List<String> named(String symbol, long time) {
    List<String> names = bearers.get(symbol);
    return names == null
        ? List.of(symbol)
        : names.stream().filter(name -> renames.at(name, time).equals(symbol)).toList();
  }

  /** The instruments that an action concerns. */
  public List<String> concerned(Action action) {
    return byLastSymbol.getOrDefault(renames.last(action), List.of());
  }

  /** The instruments that a symbol means now. */
  public List<String> meaning(String symbol) {
    return holders.containsKey(symbol)
        ? List.of(symbol)
        : byLastSymbol.getOrDefault(symbol, List.of());
  }

  /** Those of all portfolios, with any benchmark. */
  public Set<String> instruments() {
    return holders.keySet();
  }

  public Set<Use> uses(String instrument) {
    return uses.getOrDefault(instrument, Set.of());
  }

  Stream<Use> uses(String symbol, long time) {
    return named(symbol, time).stream().flatMap(name -> uses(name).stream());
  }

  public List<Feed> holders(String instrument) {
    return holders.getOrDefault(instrument, List.of());
  }

  Set<BarGrid> grids() {
    return uses.values().stream().flatMap(Set::stream).map(Use::grid).collect(Collectors.toSet());
  }
}
