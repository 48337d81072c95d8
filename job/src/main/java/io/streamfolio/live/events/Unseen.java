package io.streamfolio.live.events;

import io.streamfolio.live.clock.PartitionTime;
import io.streamfolio.live.clock.Symbols;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.operators.Feed;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the instruments that never tick while others do, which is what a misspelt symbol looks
 * like.
 */
public final class Unseen {
  private static final int BARS = 3;
  private static final int MOST_STRANGERS = 20_000;
  private static final long LONG_WEEKEND = 4 * Period.DAY_MILLIS;

  private final EventLog log;
  private final Symbols symbols;

  /** Symbols that have ticked, and that no portfolio has. */
  private final Set<String> strangers = new HashSet<>();

  private final Map<String, String> nearest = new HashMap<>();
  private int known;

  public Unseen(EventLog log, Symbols symbols) {
    this.log = log;
    this.symbols = symbols;
  }

  public void stranger(String symbol) {
    if (strangers.size() < MOST_STRANGERS) {
      strangers.add(symbol);
    }
  }

  /** Takes on the portfolios' instruments, which may have changed. */
  public void follow() {
    log.seen.retainAll(symbols.instruments());
    log.unseen.keySet().retainAll(symbols.instruments());
    symbols.instruments().stream()
        .filter(name -> !log.seen.contains(name))
        .forEach(name -> log.unseen.putIfAbsent(name, Long.MIN_VALUE));
    strangers.removeAll(symbols.instruments());
    nearest.clear();
  }

  /**
   * Notes who has ticked, and tells once of each instrument that has been missed for a few bars.
   */
  public void check(long closed, Predicate<String> ticked, BiConsumer<String, String> tell) {
    log.unseen.keySet().stream().filter(ticked).forEach(log.seen::add);
    log.unseen.keySet().removeIf(ticked);
    log.unseen.replaceAll(
        (name, since) -> {
          if (since == Long.MIN_VALUE || since == EventLog.TOLD || !isMissed(name, since, closed)) {
            return since == Long.MIN_VALUE && closed != PartitionTime.NONE ? closed : since;
          }
          symbols.holders(name).stream()
              .map(Feed::portfolio)
              .findFirst()
              .ifPresent(
                  portfolio ->
                      tell.accept(
                          portfolio,
                          "'%s' of portfolio '%s' has never ticked, while other symbols have%s"
                              .formatted(
                                  name,
                                  portfolio,
                                  nearest(name).isEmpty()
                                      ? ""
                                      : "; the nearest is '" + nearest(name) + "'")));
          return EventLog.TOLD;
        });
  }

  private boolean isMissed(String name, long since, long now) {
    return symbols.uses(name).stream()
        .anyMatch(
            use -> {
              long span = BARS * use.grid().size().millis();
              TradingCalendar calendar = use.calendar();
              return now - since >= span
                  && (calendar == null
                      || now - since >= span + LONG_WEEKEND
                      || (calendar.hoursAt(now) != null && calendar.hoursAt(now - span) != null));
            });
  }

  /** Those that have been told of, each with the nearest symbol that was seen, or with nothing. */
  public Map<String, String> missed() {
    Map<String, String> missed = new TreeMap<>();
    log.unseen.forEach(
        (name, since) -> {
          if (since == EventLog.TOLD) {
            missed.put(name, nearest(name));
          }
        });
    return missed;
  }

  /** Of symbols that are equally near, one that no portfolio has is the likelier. */
  private String nearest(String name) {
    if (known != strangers.size()) {
      known = strangers.size();
      nearest.clear();
    }
    return nearest.computeIfAbsent(
        name,
        unused ->
            Stream.concat(strangers.stream(), log.seen.stream())
                .map(
                    symbol ->
                        Map.entry(
                            2 * distance(name, symbol) + (strangers.contains(symbol) ? 0 : 1),
                            symbol))
                .min(
                    Map.Entry.<Integer, String>comparingByKey()
                        .thenComparing(Map.Entry.comparingByValue()))
                .map(Map.Entry::getValue)
                .orElse(""));
  }

  /** Levenshtein's, whatever the case. */
  private static int distance(String one, String other) {
    int[] row = IntStream.rangeClosed(0, other.length()).toArray();
    for (int i = 0; i < one.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (one.regionMatches(true, i, other, j - 1, 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[row.length - 1];
  }
}
