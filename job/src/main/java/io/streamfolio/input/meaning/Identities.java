package io.streamfolio.input.meaning;

import static java.util.Objects.requireNonNull;

import io.streamfolio.input.cell.Role;
import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.layout.TableLayout.Slot;
import io.streamfolio.input.load.Entry;
import io.streamfolio.input.load.Listings.Listing;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.Part;
import io.streamfolio.input.option.Findings;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Decides which listings are one instrument, and what it is called. */
final class Identities {
  /**
   * The rows of a listing, or of all that have one name. Steps count the market's distinct times.
   */
  private static final class Span {
    long firstStep = Long.MAX_VALUE;
    long lastStep = -1;
    long rows;
    long collisions;
    double firstPrevious = Double.NaN;
    double lastPrice = Double.NaN;
    String firstId = "";
    String lastId = "";

    void include(Span other) {
      if (other.firstStep < firstStep) {
        firstStep = other.firstStep;
        firstPrevious = other.firstPrevious;
        firstId = other.firstId;
      }
      if (other.lastStep > lastStep) {
        lastStep = other.lastStep;
        lastPrice = other.lastPrice;
        lastId = other.lastId;
      }
    }
  }

  /** The listings of one symbol. */
  private static final class Symbol {
    final List<Integer> listings = new ArrayList<>();

    /** Those with a row at {@code step}. */
    final List<Integer> present = new ArrayList<>();

    /** The traits in which two rows of one time were alike. */
    final BitSet useless = new BitSet();

    long step = -1;
  }

  private final Loader loader;
  private final List<Listing> listings;
  private final List<Span> spans = new ArrayList<>();
  private final List<Symbol> symbolOf = new ArrayList<>();
  private final Map<String, Symbol> symbols = new LinkedHashMap<>();
  private long step;
  private long time = Stamp.INVALID;

  private Identities(Loader loader) {
    this.loader = loader;
    listings = loader.listings.all();
    for (Listing listing : listings) {
      Symbol symbol = symbols.computeIfAbsent(listing.symbol(), name -> new Symbol());
      symbol.listings.add(spans.size());
      symbolOf.add(symbol);
      Span span = new Span();
      span.firstId = listing.lasting();
      span.lastId = listing.lasting();
      spans.add(span);
    }
  }

  static void settle(Loader loader) {
    if (!loader.listings.all().isEmpty()) {
      Identities identities = new Identities(loader);
      loader.store().forEach(identities::see);
      loader.listings.identify(identities.link(identities.names()), loader.instruments);
    }
  }

  private boolean see(Entry entry) {
    Part part = loader.part(entry);
    if (!part.listed()) {
      return true;
    }
    step += entry.micros() == time ? 0 : 1;
    time = entry.micros();
    int number = entry.instrument(part, 0);
    Span span = spans.get(number);
    if (span.rows++ == 0) {
      span.firstStep = step;
      List<Slot> slots = part.series().get(0).slots();
      for (int s = 0; s < slots.size(); s++) {
        span.firstPrevious =
            slots.get(s).role() == Role.PREVIOUS ? entry.value(s) : span.firstPrevious;
      }
    }
    span.lastStep = step;
    span.lastPrice = Double.isNaN(entry.value(0)) ? span.lastPrice : entry.value(0);
    collide(number);
    return true;
  }

  private void collide(int number) {
    Symbol symbol = symbolOf.get(number);
    if (symbol.step != step) {
      symbol.step = step;
      symbol.present.clear();
    }
    if (symbol.present.contains(number)) {
      return;
    }
    for (int other : symbol.present) {
      spans.get(number).collisions++;
      spans.get(other).collisions++;
      List<String> ours = traits(number);
      List<String> theirs = traits(other);
      for (int t = 0; t < Math.min(ours.size(), theirs.size()); t++) {
        symbol.useless.set(t, symbol.useless.get(t) || ours.get(t).equals(theirs.get(t)));
      }
    }
    symbol.present.add(number);
  }

  private List<String> traits(int number) {
    List<String> traits = new ArrayList<>(listings.get(number).qualifiers());
    traits.add(listings.get(number).lasting());
    return traits;
  }

  /** A symbol gets a qualifier only if it stands for several instruments. */
  private List<String> names() {
    String[] names = new String[listings.size()];
    symbols.forEach(
        (name, symbol) -> {
          boolean contested =
              symbol.listings.stream()
                  .map(spans::get)
                  .anyMatch(span -> 2 * span.collisions > span.rows);
          boolean reused =
              symbol.listings.stream()
                      .map(listings::get)
                      .filter(Listing::exclusive)
                      .map(Listing::lasting)
                      .filter(id -> !id.isEmpty())
                      .distinct()
                      .count()
                  > 1;
          int trait = symbol.useless.nextClearBit(0);
          for (int number : symbol.listings) {
            List<String> traits = traits(number);
            String more =
                contested
                    ? trait < traits.size() ? traits.get(trait) : String.join(" ", traits)
                    : reused ? listings.get(number).lasting() : "";
            names[number] = (name + " " + more).strip();
          }
          if (contested || reused) {
            List<String> own =
                symbol.listings.stream().map(number -> names[number]).distinct().toList();
            loader.findings.note(
                Findings.some(own, 3),
                "one symbol stands for several instruments, each named with what tells it apart"
                    + " (--roles COLUMN=other)");
          }
        });
    return List.of(names);
  }

  /** Where one name ends and another takes it up, both get the later. */
  private List<String> link(List<String> names) {
    Map<String, Span> byName = new LinkedHashMap<>();
    for (int number = 0; number < names.size(); number++) {
      byName.computeIfAbsent(names.get(number), name -> new Span()).include(spans.get(number));
    }
    Map<String, List<String>> endings = new HashMap<>();
    Map<String, List<String>> starts = new HashMap<>();
    byName.forEach(
        (name, span) -> {
          endings
              .computeIfAbsent(span.lastStep + 1 + " " + span.lastPrice, key -> new ArrayList<>())
              .add(name);
          endings.computeIfAbsent("id " + span.lastId, key -> new ArrayList<>()).add(name);
          starts
              .computeIfAbsent(span.firstStep + " " + span.firstPrevious, key -> new ArrayList<>())
              .add(name);
        });
    Map<String, List<String>> chains = new HashMap<>();
    Set<String> continued = new HashSet<>();
    List<Map.Entry<String, Span>> inOrder = new ArrayList<>(byName.entrySet());
    inOrder.sort(Comparator.comparingLong(each -> each.getValue().firstStep));
    for (Map.Entry<String, Span> each : inOrder) {
      Span span = each.getValue();
      String price = span.firstStep + " " + span.firstPrevious;
      List<String> candidates =
          !span.firstId.isEmpty()
              ? endings.getOrDefault("id " + span.firstId, List.of())
              : span.firstPrevious > 0 && requireNonNull(starts.get(price)).size() == 1
                  ? endings.getOrDefault(price, List.of())
                  : List.of();
      List<String> before =
          candidates.stream()
              .filter(
                  name ->
                      !continued.contains(name)
                          && requireNonNull(byName.get(name)).lastStep < span.firstStep)
              .toList();
      List<String> chain =
          before.size() == 1 ? requireNonNull(chains.get(before.get(0))) : new ArrayList<>();
      // Who asks for both names wants them apart.
      if (loader.options.instruments.contains(each.getKey())
          && chain.stream().anyMatch(loader.options.instruments::contains)) {
        chain = new ArrayList<>();
      }
      if (!chain.isEmpty()) {
        continued.add(before.get(0));
        loader.findings.note(
            before.get(0) + " to " + each.getKey(),
            span.firstId.isEmpty()
                ? "a change of symbol, as the previous close shows (--roles COLUMN=other keeps them"
                    + " apart)"
                : "a change of symbol, as the identifier shows (--roles COLUMN=other keeps them"
                    + " apart)");
      }
      chain.add(each.getKey());
      chains.put(each.getKey(), chain);
    }
    return names.stream().map(name -> nameOf(requireNonNull(chains.get(name)))).toList();
  }

  private String nameOf(List<String> chain) {
    return chain.stream()
        .filter(loader.options.instruments::contains)
        .findFirst()
        .orElse(chain.get(chain.size() - 1));
  }
}
