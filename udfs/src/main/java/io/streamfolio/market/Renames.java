package io.streamfolio.market;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Follows securities through the changes of their symbols. */
public final class Renames {

  private final Map<String, NavigableMap<Long, String>> successors = new HashMap<>();

  /** Takes the renames among these actions. */
  public Renames(Collection<Action> actions) {
    for (Action action : actions) {
      if (action.kind() == Action.Kind.RENAME) {
        successors
            .computeIfAbsent(action.symbol(), unused -> new TreeMap<>())
            .put(action.time(), action.successor());
      }
    }
  }

  /** What the security that first had a symbol is called at a time. */
  public String at(String first, long time) {
    return follow(first, Long.MIN_VALUE, time);
  }

  /** Its last symbol. */
  public String last(String first) {
    return at(first, Long.MAX_VALUE);
  }

  /**
   * The last symbol of an action's security, which a rename of the same time may name either way.
   */
  public String last(Action action) {
    return follow(action.symbol(), action.time() - 1, Long.MAX_VALUE);
  }

  /** Every symbol that the security has had, from the first. */
  public Set<String> all(String first) {
    Set<String> symbols = new LinkedHashSet<>(List.of(first));
    for (var next = next(first, Long.MIN_VALUE);
        next != null;
        next = next(next.getValue(), next.getKey())) {
      symbols.add(next.getValue());
    }
    return symbols;
  }

  private String follow(String symbol, long after, long through) {
    String current = symbol;
    for (var next = next(symbol, after);
        next != null && next.getKey() <= through;
        next = next(current, next.getKey())) {
      current = next.getValue();
    }
    return current;
  }

  private Map.@Nullable Entry<Long, String> next(String symbol, long after) {
    NavigableMap<Long, String> own = successors.get(symbol);
    return own == null ? null : own.higherEntry(after);
  }

  /**
   * The actions that concern some instruments, in order, each under its instrument's name.
   *
   * @param firstSymbols by each instrument's name
   */
  public List<Action> concerning(Map<String, String> firstSymbols, Collection<Action> actions) {
    Map<String, List<String>> names = new HashMap<>();
    firstSymbols.forEach(
        (name, first) -> names.computeIfAbsent(last(first), unused -> new ArrayList<>()).add(name));
    return actions.stream()
        .flatMap(action -> names.getOrDefault(last(action), List.of()).stream().map(action::of))
        .sorted()
        .distinct()
        .toList();
  }
}
