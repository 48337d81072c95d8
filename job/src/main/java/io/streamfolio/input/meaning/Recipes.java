package io.streamfolio.input.meaning;

import static java.util.Objects.requireNonNull;

import io.streamfolio.input.cell.Stamp;
import io.streamfolio.input.layout.TableLayout.Series;
import io.streamfolio.input.layout.TableLayout.Slot;
import io.streamfolio.input.load.Entry;
import io.streamfolio.input.load.Instruments;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Each part's {@link Recipe}, from one pass over its rows. Long tables that are alike share one.
 */
final class Recipes {
  private static final class Last {
    double[] row = new double[0];
    long micros = Stamp.INVALID;
  }

  private Recipes() {}

  /** By the parts' numbers. A part of single columns has one recipe for all. */
  static List<Recipe> of(Loader loader) {
    Map<Object, Evidence> shared = new LinkedHashMap<>();
    List<Evidence> byPart = new ArrayList<>();
    List<Part> firsts = new ArrayList<>();
    for (Part part : loader.parts) {
      List<Slot> slots = part.series().get(0).slots();
      Object key =
          part.layout().naming() == null
              ? byPart.size()
              : slots.stream().map(slot -> slot.role() + slot.name()).toList();
      if (!shared.containsKey(key)) {
        shared.put(key, new Evidence(slots, part.sheet().name(), part.layout().crsp()));
        firsts.add(part);
      }
      byPart.add(requireNonNull(shared.get(key)));
    }
    if (byPart.stream()
        .anyMatch(evidence -> evidence.recipe.slots.size() > (evidence.recipe.ask < 0 ? 1 : 2))) {
      gather(loader, byPart);
    }
    Iterator<Part> part = firsts.iterator();
    for (Evidence evidence : shared.values()) {
      Part first = part.next();
      Series series = first.series().get(0);
      evidence.decide(
          loader.options.values.of(Loader.namesOf(series.name(), series, first.sheet())),
          loader.findings);
    }
    return byPart.stream().map(evidence -> evidence.recipe).toList();
  }

  private static void gather(Loader loader, List<Evidence> byPart) {
    Map<Integer, Last> lasts = new HashMap<>();
    loader
        .store()
        .forEach(
            entry -> {
              Evidence evidence = byPart.get(Entry.part(entry.origin()));
              int id = loader.instrument(entry, loader.part(entry), 0);
              double[] row = new double[evidence.recipe.slots.size()];
              Last last =
                  row.length == 1 || id == Instruments.LEFT_OUT
                      ? null
                      : lasts.computeIfAbsent(id, key -> new Last());
              if (last != null && last.micros != entry.micros()) {
                Arrays.setAll(row, entry::value);
                boolean first = last.row.length != row.length;
                if (first) {
                  last.row = new double[row.length];
                  Arrays.fill(last.row, Double.NaN);
                }
                evidence.see(row, last.row, first, first ? 0 : entry.micros() - last.micros);
                last.row = row;
                last.micros = entry.micros();
              }
              return true;
            });
  }
}
