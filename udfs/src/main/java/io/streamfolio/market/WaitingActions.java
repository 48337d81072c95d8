package io.streamfolio.market;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/** The actions that have been announced, and have yet to meet their price or their bar. */
final class WaitingActions {

  /** What one share has become, through the actions up to a time. */
  record Entitlement(double shares, double cash, long through) {

    double worth(double price) {
      return shares * price + cash;
    }
  }

  private final Map<Integer, NavigableSet<Action>> byColumn = new TreeMap<>();

  /** The time of each column's last good price. Earlier splits and dividends are in that price. */
  private long[] settled = new long[0];

  private Map<String, Integer> columns = Map.of();
  private List<Action> listed = List.of();
  private int admitted;

  /** The splits that prices have taken in since this was last cleared. */
  final List<Action> splits = new ArrayList<>(0);

  /** Carries on from other columns, given where each of these was, or −1. */
  void takeOver(WaitingActions former, int[] origins) {
    for (int column = 0; column < origins.length; column++) {
      if (origins[column] >= 0) {
        settled[column] = former.settled[origins[column]];
        byColumn.compute(column, (key, none) -> former.byColumn.get(origins[key]));
      }
    }
  }

  /** Starts the list again, which is harmless: what has been applied is not applied twice. */
  void follow(MarketRules rules) {
    int known = settled.length;
    settled = Arrays.copyOf(settled, rules.columns());
    Arrays.fill(settled, Math.min(known, settled.length), settled.length, Long.MIN_VALUE);
    columns = new HashMap<>();
    for (int column = 0; column < rules.instruments().size(); column++) {
      columns.put(rules.instruments().get(column), column);
    }
    listed = rules.actions();
    admitted = 0;
  }

  /** Takes a bar's own actions, and those of the rules that come before its horizon. */
  void admit(List<Action> announced, long horizon) {
    announced.forEach(this::admit);
    while (admitted < listed.size() && listed.get(admitted).time() < horizon) {
      admit(listed.get(admitted++));
    }
  }

  private void admit(Action action) {
    Integer column = columns.get(action.symbol());
    if (column != null && !(action.adjusts() && action.time() <= settled[column])) {
      byColumn.computeIfAbsent(column, unused -> new TreeSet<>()).add(action);
    }
  }

  private Set<Action> of(int column) {
    Set<Action> own = byColumn.isEmpty() ? null : byColumn.get(column);
    return own == null ? Set.of() : own;
  }

  Entitlement upTo(int column, long time) {
    double shares = 1;
    double cash = 0;
    for (Action action : of(column)) {
      if (action.time() <= time && action.kind() == Action.Kind.SPLIT) {
        shares *= action.value();
      } else if (action.time() <= time && action.kind() == Action.Kind.DIVIDEND) {
        cash += shares * action.value();
      }
    }
    return new Entitlement(shares, cash, time);
  }

  /** Notes that a good price has taken in the splits and dividends up to a time. */
  void settle(int column, long time) {
    settled[column] = time;
    if (!byColumn.isEmpty()) {
      remove(column, action -> action.adjusts() && action.time() <= time).stream()
          .filter(action -> action.kind() == Action.Kind.SPLIT)
          .forEach(splits::add);
    }
  }

  long settled(int column) {
    return settled[column];
  }

  /** Hands over a column's renames and delistings before a time. */
  List<Action> takeDue(int column, long horizon) {
    return byColumn.isEmpty()
        ? List.of()
        : remove(column, action -> !action.adjusts() && action.time() < horizon);
  }

  private List<Action> remove(int column, Predicate<Action> chosen) {
    List<Action> removed = of(column).stream().filter(chosen).toList();
    removed.forEach(action -> of(column).remove(action));
    if (of(column).isEmpty()) {
      byColumn.remove(column);
    }
    return removed;
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(settled.length);
    for (int column = 0; column < settled.length; column++) {
      out.writeLong(settled[column]);
      Action.write(of(column), out);
    }
  }

  void read(DataInput in) throws IOException {
    settled = new long[in.readInt()];
    for (int column = 0; column < settled.length; column++) {
      settled[column] = in.readLong();
      List<Action> own = Action.readAll(in);
      if (!own.isEmpty()) {
        byColumn.put(column, new TreeSet<>(own));
      }
    }
  }
}
