package io.streamfolio.input.meaning;

import static java.util.Objects.requireNonNull;

import io.streamfolio.accounting.Values;
import io.streamfolio.input.cell.Codes;
import io.streamfolio.input.cell.Role;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.input.load.Entry;
import io.streamfolio.input.load.Instruments;
import io.streamfolio.input.load.Loader;
import io.streamfolio.input.load.Part;
import io.streamfolio.input.load.Store;
import io.streamfolio.input.option.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/**
 * Turns what a {@link Loader} has stored into one value for each instrument and time, in one unit.
 * Where the files say just that already, the store stays as it is.
 */
public final class Interpreter {
  private final Loader loader;
  private final List<Recipe> recipes;
  private final Units units;
  private final Values values;
  private final boolean midnights;
  private final Optional<LongUnaryOperator> periods;

  /**
   * What has been found.
   *
   * @param valuesOption the one unit that, if given, reads the files in the same way
   * @param endings the instruments that are delisted, by the time in milliseconds
   */
  public record Meaning(
      Values values, String valuesOption, NavigableMap<Long, List<Integer>> endings) {}

  private interface Sink {
    void accept(Entry entry, int instrument, TrueReturn row, Unit unit);
  }

  private Interpreter(Loader loader) {
    this.loader = loader;
    recipes = Recipes.of(loader);
    units = new Units(loader, recipes);
    values = units.common();
    midnights = Midnights.areIn(loader);
    periods = Periods.find(loader, this::dated);
  }

  /** Gives every listing its instrument. This comes first. */
  public static void identify(Loader loader) {
    Identities.settle(loader);
  }

  public static Meaning interpret(Loader loader) {
    Interpreter interpreter = new Interpreter(loader);
    String option =
        interpreter.units.fixed().stream()
            .findFirst()
            .orElse(Unit.of(interpreter.values))
            .toString();
    Meaning meaning = new Meaning(interpreter.values, option, new TreeMap<>());
    if (!interpreter.isPlain()) {
      interpreter.rewrite(meaning);
    }

    return meaning;
  }

  private boolean isPlain() {
    return recipes.stream().allMatch(recipe -> recipe.slots.size() == 1)
        && Set.of(Unit.of(values)).containsAll(units.fixed())
        && !units.hasCodes()
        && !midnights
        && periods.isEmpty()
        && !loader.overshoots
        && !loader.keepsTrading;
  }

  private long dated(long micros) {
    return midnights ? Midnights.date(micros) : micros;
  }

  private void rewrite(Meaning meaning) {
    // Scaled so that the last price is the true one, and live ticks can carry on from it.
    List<TrueReturn> ends =
        values == Values.PRICES && recipes.stream().anyMatch(recipe -> recipe.slots.size() > 1)
            ? follow((entry, id, row, unit) -> {})
            : List.of();
    Store store = loader.store().another();
    int numbers = loader.keepsTrading ? 3 : 1;
    long[] words = new long[Entry.HEAD + numbers + 1];
    try {
      var unused =
          follow(
              (entry, id, row, unit) -> {
                long time = dated(entry.micros());
                time = periods.isPresent() ? periods.get().applyAsLong(time) : time;
                double value =
                    values == Values.PRICES
                        ? row.level / (ends.isEmpty() ? 1 : ends.get(id).shares())
                        : inUnit(row, unit);
                Part part = loader.part(entry);
                // A period's other row is empty where this one is not, and is no conflict.
                if (!Double.isNaN(value) || periods.isEmpty()) {
                  entry.headOf(words, time, id, numbers + (part.sequenced() ? 1 : 0));
                  words[Entry.HEAD] = Double.doubleToRawLongBits(value);
                  words[Entry.HEAD + numbers] = entry.sequence(part);
                  if (loader.keepsTrading) {
                    keep(entry, row, words);
                  }
                  store.add(words);
                }
                if (row.delisted) {
                  meaning
                      .endings
                      .computeIfAbsent(Math.floorDiv(time, 1000), key -> new ArrayList<>())
                      .add(id);
                }
              });
      store.seal();
    } catch (RuntimeException e) {
      store.close();

      throw e;
    }
    if (!meaning.endings.isEmpty()) {
      loader.findings.note(
          "a delisting return is added to its row, and the instrument is then sold (--roles"
              + " COLUMN=other)");
    }
    loader.replace(
        store,
        part ->
            part.rewritten(midnights || periods.isPresent() ? Timeline.DATES : part.timeline()));
  }

  /** Puts the unadjusted close and the volume after the value. */
  private void keep(Entry entry, TrueReturn row, long[] words) {
    Recipe recipe = recipes.get(Entry.part(entry.origin()));
    int close = Math.max(recipe.first(Role.CLOSE), recipe.first(Role.PRICE));
    int volume = recipe.first(Role.VOLUME);
    words[Entry.HEAD + Entry.CLOSE] =
        Double.doubleToRawLongBits(close < 0 ? row.close : Math.abs(entry.value(close)));
    words[Entry.HEAD + Entry.VOLUME] =
        Double.doubleToRawLongBits(volume < 0 ? Double.NaN : entry.value(volume));
  }

  private double inUnit(TrueReturn row, Unit stated) {
    if (stated == Unit.of(values) && !Double.isNaN(row.asWritten)) {
      return row.asWritten;
    }
    return switch (values) {
      case PERCENT -> 100 * row.simple;
      case LOG_RETURNS -> StrictMath.log1p(row.simple);
      case RELATIVES -> 1 + row.simple;
      default -> row.simple;
    };
  }

  /** Shows every row's true return, and gives the instruments as they end. */
  private List<TrueReturn> follow(Sink sink) {
    List<TrueReturn> states =
        loader.instruments.names().stream().map(name -> new TrueReturn()).toList();
    loader
        .store()
        .forEach(
            entry -> {
              Part part = loader.part(entry);
              if (loader.options.range.contains(
                  dated(entry.micros()), midnights || part.timeline() == Timeline.DATES)) {
                for (int k = 0; k < entry.size(part); k++) {
                  int id = loader.instrument(entry, part, k);
                  if (id != Instruments.LEFT_OUT) {
                    step(entry, part, k, id, states.get(id), sink);
                  }
                }
              }
              return true;
            });
    return states;
  }

  private void step(Entry entry, Part part, int index, int id, TrueReturn state, Sink sink) {
    Recipe recipe = recipes.get(Entry.part(entry.origin()));
    Unit unit = units.of(entry, part, index, id);
    Unit stated = recipe.hasBoth() ? requireNonNull(recipe.returnUnit) : unit;
    double[] row = new double[recipe.slots.size()];
    Arrays.setAll(row, s -> entry.value(index + s));
    int slot = recipe.hasBoth() ? recipe.returns : recipe.valueSlot();
    boolean code =
        recipe.hasBoth()
            ? Codes.isNumber(row[slot]) && !stated.isPercent()
            : units.isCode(row[slot], unit);
    row[slot] = code ? Double.NaN : row[slot];
    state.accept(entry.micros(), row, recipe, unit, values != Values.PRICES);
    sink.accept(entry, id, state, stated);
  }
}
