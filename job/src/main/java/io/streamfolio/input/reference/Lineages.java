package io.streamfolio.input.reference;

import io.streamfolio.BadInputException;
import io.streamfolio.market.Action;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.Renames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Joins a file's symbols into securities, where it has one under two names. */
public final class Lineages {

  private final List<String> symbols;
  private final Renames renames;

  /** The first symbol of each security, by its last. */
  private final Map<String, String> firstSymbols = new LinkedHashMap<>();

  /** Takes the file's symbols, and actions of which only the renames count. */
  public Lineages(List<String> symbols, List<Action> actions) {
    this.symbols = symbols;
    Set<String> present = Set.copyOf(symbols);
    Renames all = new Renames(actions);
    // A vendor may keep one name for the whole history, and then there is nothing to join.
    List<Action> joins = new ArrayList<>();
    Set<String> reached = new HashSet<>(present);
    Set<String> vacated = new HashSet<>();
    Set<String> continued = new HashSet<>();
    for (Action action : actions) {
      if (action.kind() == Action.Kind.RENAME
          && reached.contains(action.symbol())
          && (present.contains(action.successor())
              || all.all(action.successor()).stream().anyMatch(present::contains))) {
        joins.add(action);
        reached.add(action.successor());
        vacated.add(action.symbol());
        if (!vacated.contains(action.successor())) {
          continued.add(action.successor());
        }
      }
    }
    renames = new Renames(joins);
    for (String symbol : symbols) {
      if (!continued.contains(symbol) && firstSymbols.put(renames.last(symbol), symbol) != null) {
        throw new BadInputException(
            "--actions renames two instruments to %s; give one of them as a delist"
                .formatted(renames.last(symbol)));
      }
    }
  }

  /** The first symbol of each security, by its last. */
  public Map<String, String> firstSymbols() {
    return firstSymbols;
  }

  public boolean joinsAny() {
    return !List.copyOf(firstSymbols.keySet()).equals(symbols);
  }

  /** The place among some instruments of a symbol's value, by its time; negative for none. */
  interface Columns {
    int at(long millis);
  }

  /** Where each of the file's symbols goes. An instrument may have any name of its security. */
  List<Columns> columnsAmong(MarketRules rules) {
    Map<String, Integer> wanted = new HashMap<>();
    rules.instruments().forEach(name -> wanted.put(name, wanted.size()));
    Map<String, Integer> rates = rules.rateColumns();
    Map<String, Map<String, Integer>> bearers = new HashMap<>();
    firstSymbols.forEach(
        (last, first) -> {
          Set<String> names = renames.all(first);
          int column =
              Stream.concat(Stream.of(last), names.stream())
                  .filter(wanted::containsKey)
                  .findFirst()
                  .map(wanted::get)
                  .orElse(rates.getOrDefault(last, -1));
          names.forEach(
              name -> bearers.computeIfAbsent(name, unused -> new HashMap<>()).put(first, column));
        });
    return symbols.stream()
        .map(symbol -> columns(symbol, bearers.getOrDefault(symbol, Map.of())))
        .toList();
  }

  private Columns columns(String symbol, Map<String, Integer> byFirstSymbol) {
    Integer own = byFirstSymbol.get(symbol);
    if (own != null && byFirstSymbol.size() == 1 && renames.all(symbol).size() == 1) {
      int column = own;
      return millis -> column;
    }
    return millis -> {
      for (Map.Entry<String, Integer> bearer : byFirstSymbol.entrySet()) {
        if (renames.at(bearer.getKey(), millis).equals(symbol)) {
          return bearer.getValue();
        }
      }
      return RENAMED;
    };
  }

  /** The column of a value from a time at which no security had its symbol. */
  static final int RENAMED = -2;
}
