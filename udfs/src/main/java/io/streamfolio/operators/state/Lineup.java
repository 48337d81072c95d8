package io.streamfolio.operators.state;

import io.streamfolio.market.Currencies;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.companion.Companions;
import io.streamfolio.market.companion.Series;
import io.streamfolio.operators.Definition;
import io.streamfolio.operators.Feed;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Listing;
import io.streamfolio.trading.Particulars;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Lines a changed definition up with a portfolio's state. Instruments that stay keep their order,
 * and one that is no longer listed keeps its place until it has been sold.
 */
final class Lineup {
  private Lineup() {}

  /** The former ones that stay, and each new one after the one that it follows in the list. */
  static List<String> merge(List<String> staying, List<String> listed) {
    Set<String> known = Set.copyOf(staying);
    Map<String, List<String>> followers = new HashMap<>();
    List<String> merged = new ArrayList<>();
    List<String> open = merged;
    for (String name : listed) {
      if (known.contains(name)) {
        open = followers.computeIfAbsent(name, unused -> new ArrayList<>());
      } else {
        open.add(name);
      }
    }
    for (String name : staying) {
      merged.add(name);
      merged.addAll(followers.getOrDefault(name, List.of()));
    }
    return merged;
  }

  /** The definition with its instruments in this order. Of one that it lacks, nothing is known. */
  static Definition arrange(Definition asked, List<String> order) {
    if (order.equals(asked.instruments())) {
      return asked;
    }
    int[] origins = Feed.places(order, asked.instruments());
    Particulars given = asked.terms().particulars();
    Book book = given.book();
    List<Listing> listings = pick(given.listings(), origins, j -> Listing.plain(order.get(j)));
    Particulars particulars =
        new Particulars(
            listings,
            given.groupLimits(),
            new Book(pick(book.amounts(), origins, j -> 0.0), book.inShares(), book.cash()),
            given.benchmark(),
            given.followsTargets());
    return new Definition(
        asked.name(),
        arrange(asked.market(), order, origins),
        asked.strategy(),
        asked.terms().with(particulars));
  }

  private static MarketRules arrange(MarketRules rules, List<String> order, int[] traded) {
    int count = rules.traded().size();
    int[] origins =
        IntStream.concat(Arrays.stream(traded), IntStream.range(count, rules.instruments().size()))
            .toArray();
    Companions given = rules.companions();
    double[][] targets =
        Arrays.stream(given.targets().values())
            .map(
                target ->
                    Arrays.stream(traded)
                        .mapToDouble(origin -> origin < 0 ? 0 : target[origin])
                        .toArray())
            .toArray(double[][]::new);
    Currencies currencies = rules.currencies();
    return new MarketRules(
        pick(rules.instruments(), origins, order::get),
        rules.sampling(),
        rules.grid(),
        pick(rules.calendars(), origins, j -> rules.calendars().get(0)),
        new Currencies(
            currencies.base(), pick(currencies.quotedIn(), origins, j -> currencies.base())),
        rules.actions(),
        new Companions(
            given.benchmarkListed(),
            given.benchmark(),
            given.cash(),
            given.cashPerRow(),
            new Series(given.targets().times(), targets),
            given.priced(),
            pick(given.units(), traded, j -> 1.0)));
  }

  /** An empty list stands for all instruments alike, and stays so. */
  private static <T> List<T> pick(List<T> items, int[] origins, IntFunction<T> filler) {
    return items.isEmpty()
        ? items
        : IntStream.range(0, origins.length)
            .mapToObj(j -> origins[j] < 0 ? filler.apply(j) : items.get(origins[j]))
            .toList();
  }
}
