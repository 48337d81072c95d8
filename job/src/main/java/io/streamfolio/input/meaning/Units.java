package io.streamfolio.input.meaning;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Values;
import io.streamfolio.input.cell.Codes;
import io.streamfolio.input.load.Entry;
import io.streamfolio.input.load.Instruments;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.Part;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.GivenUnits;
import io.streamfolio.input.option.Unit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The unit of every series, as given or as its numbers show, and the one that the market is put in.
 */
final class Units {
  private final Loader loader;
  private final List<Recipe> recipes;
  private final Map<Long, Optional<Unit>> given = new HashMap<>();
  private Unit guessed = Unit.PRICES;
  private boolean coded;

  Units(Loader loader, List<Recipe> recipes) {
    this.loader = loader;
    this.recipes = recipes;
    requireKnownNames();
    coded = loader.signs.coded && !loader.options.literal && hasOnlyFractions();
    Map<Optional<Unit>, ValueGuess> guesses = sample();
    guesses.forEach(
        (unit, guess) -> {
          if (unit.isPresent()) {
            guess.check(unit.get());
          } else {
            guessed = guess.decide();
          }
        });
    if (coded) {
      loader.findings.note(
          "-44, -55 and so on to -99 among fractions are read as missing, as CRSP has them");
    }
  }

  private void requireKnownNames() {
    Set<String> unknown = new LinkedHashSet<>(loader.options.values.named().keySet());
    if (!unknown.isEmpty()) {
      loader.instruments.names().forEach(unknown::remove);
      loader.parts.forEach(
          part ->
              part.series()
                  .forEach(
                      series -> Loader.namesOf("", series, part.sheet()).forEach(unknown::remove)));
    }
    if (!unknown.isEmpty() && loader.options.instruments.isEmpty()) {
      throw new BadInputException(
          "--values: '%s' is no instrument, column or file. The instruments are: %s."
              .formatted(unknown.iterator().next(), Findings.some(loader.instruments.names(), 30)));
    }
  }

  private interface Visitor {
    boolean see(Entry entry, Part part, int index, int instrument, double value);
  }

  /** Shows the series whose unit no price has settled. */
  private void forEachValue(Visitor visitor) {
    loader
        .store()
        .forEach(
            entry -> {
              Part part = loader.part(entry);
              Recipe recipe = recipes.get(Entry.part(entry.origin()));
              boolean more = true;
              for (int k = 0; k < entry.size(part) && !recipe.hasBoth(); k++) {
                int id = loader.instrument(entry, part, k);
                double value = entry.value(k + recipe.valueSlot());
                if (id != Instruments.LEFT_OUT && !Double.isNaN(value)) {
                  more &= visitor.see(entry, part, k, id, value);
                }
              }
              return more;
            });
  }

  /** Whether nothing but the codes is a loss of over 100%, so that the rest are not percent. */
  private boolean hasOnlyFractions() {
    boolean[] fractions = {true};
    double[] sums = new double[2];
    forEachValue(
        (entry, part, index, id, value) -> {
          Optional<Unit> unit = given(entry, part, index, id);
          if (unit.isEmpty() && !Codes.isNumber(value)) {
            fractions[0] &= value >= -1;
            sums[0] += Math.abs(value);
            sums[1]++;
          }
          return fractions[0];
        });
    return fractions[0] && sums[0] <= 0.5 * sums[1];
  }

  private Map<Optional<Unit>, ValueGuess> sample() {
    Map<Optional<Unit>, ValueGuess> guesses = new LinkedHashMap<>();
    Set<Long> seen = new HashSet<>();
    boolean oneUnit = loader.options.values.named().isEmpty();
    forEachValue(
        (entry, part, index, id, value) -> {
          Optional<Unit> unit = given(entry, part, index, id);
          ValueGuess guess = guesses.computeIfAbsent(unit, key -> new ValueGuess(loader));
          if (seen.add(key(entry, id))) {
            Recipe recipe = recipes.get(Entry.part(entry.origin()));
            guess.expect(part, recipe.slots.get(recipe.valueSlot()).role());
          }
          if (!isCode(value, unit.orElse(Unit.RETURNS)) && !guess.hasEnough()) {
            guess.add(id, entry.micros(), value);
          }
          return !oneUnit || !guess.hasEnough();
        });
    return guesses;
  }

  private static long key(Entry entry, int instrument) {
    return (long) Entry.part(entry.origin()) << 20 | instrument;
  }

  private Optional<Unit> given(Entry entry, Part part, int index, int instrument) {
    GivenUnits units = loader.options.values;
    if (units.named().isEmpty()) {
      return Optional.ofNullable(units.usual());
    }
    return given.computeIfAbsent(
        key(entry, instrument),
        key ->
            Optional.ofNullable(
                units.of(
                    Loader.namesOf(
                        loader.instruments.names().get(instrument),
                        part.series().get(index),
                        part.sheet()))));
  }

  /** Of the value in a series' {@link Recipe#valueSlot}. */
  Unit of(Entry entry, Part part, int index, int instrument) {
    return recipes.get(Entry.part(entry.origin())).hasBoth()
        ? Unit.PRICES
        : given(entry, part, index, instrument).orElse(guessed);
  }

  boolean hasCodes() {
    return coded;
  }

  boolean isCode(double value, Unit unit) {
    return coded && Codes.isNumber(value) && unit != Unit.PRICES && !unit.isPercent();
  }

  /** Those of the series that have either prices or returns. */
  Set<Unit> fixed() {
    GivenUnits units = loader.options.values;
    if (units.named().isEmpty()) {
      return recipes.stream().allMatch(Recipe::hasBoth)
          ? Set.of()
          : Set.of(requireNonNullElse(units.usual(), guessed));
    }
    return given.values().stream().map(unit -> unit.orElse(guessed)).collect(Collectors.toSet());
  }

  /** One that every series can be put in, and that changes the least. */
  Values common() {
    GivenUnits units = loader.options.values;
    Unit usual = units.usual();
    Set<Unit> all = new HashSet<>(fixed());
    if (usual != null && units.named().isEmpty()) {
      return usual.toValues();
    } else if (all.isEmpty() || all.equals(Set.of(Unit.PRICES))) {
      boolean stated =
          recipes.stream()
              .allMatch(
                  recipe ->
                      !recipe.repeatsPrice
                          && recipe.threshold == 0
                          && !requireNonNullElse(recipe.returnUnit, Unit.PRICES).isLevel());
      if (!stated || loader.options.bar != null) {
        return Values.PRICES;
      }
    }
    recipes.stream()
        .filter(Recipe::hasBoth)
        .forEach(recipe -> all.add(requireNonNull(recipe.returnUnit)));
    return all.size() == 1 ? all.iterator().next().toValues() : Values.RETURNS;
  }
}
