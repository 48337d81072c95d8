package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import io.streamfolio.mandate.GroupLimit;
import io.streamfolio.numerics.Decimals;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One parameter of an allocator: its name, default, range and meaning. Values are kept as text. */
public final class Parameter {
  private final String name;
  private final String defaultValue;
  private final String meaning;
  private final String numbers;
  private final DoublePredicate accepts;
  private final List<String> words;

  /** For a text of its own form: the values in it, given the text and its place. */
  private final @Nullable BiFunction<String, String, List<String>> reader;

  private Parameter(
      String name,
      String defaultValue,
      String meaning,
      String numbers,
      DoublePredicate accepts,
      List<String> words) {
    this(name, defaultValue, meaning, numbers, accepts, words, null);
  }

  private Parameter(
      String name,
      String defaultValue,
      String meaning,
      String numbers,
      DoublePredicate accepts,
      List<String> words,
      @Nullable BiFunction<String, String, List<String>> reader) {
    this.reader = reader;
    this.name = name;
    this.defaultValue = defaultValue;
    this.meaning = meaning;
    this.numbers = numbers;
    this.accepts = accepts;
    this.words = words;
  }

  /** A number from {@code min} to {@code max}, both included. The upper end may be infinite. */
  public static Parameter real(String name, double value, double min, double max, String meaning) {
    String range =
        Double.isInfinite(max)
            ? "a number, at least " + Decimals.format(min)
            : "a number from " + Decimals.format(min) + " to " + Decimals.format(max);
    return numeric(name, value, meaning, range, v -> v >= min && v <= max);
  }

  /** A number above zero and at most {@code max}, which may be infinite. */
  public static Parameter positive(String name, double value, double max, String meaning) {
    String range =
        "a number above 0" + (Double.isInfinite(max) ? "" : ", at most " + Decimals.format(max));
    return numeric(name, value, meaning, range, v -> v > 0 && v <= max);
  }

  public static Parameter integer(String name, int value, int min, int max, String meaning) {
    String range = "a whole number from " + min + " to " + max;
    return numeric(name, value, meaning, range, v -> v >= min && v <= max && v == Math.rint(v));
  }

  /** One of several words, of which the first is the default. */
  public static Parameter choice(String name, String meaning, String... words) {
    return new Parameter(name, words[0], meaning, "", v -> false, List.of(words));
  }

  public static Parameter flag(String name, boolean value, String meaning) {
    return choice(name, meaning, String.valueOf(value), String.valueOf(!value));
  }

  /** Limits on groups of instruments. Internal. */
  public static Parameter groupLimits(String name, String meaning) {
    return new Parameter(
        name,
        GroupLimit.NONE,
        meaning,
        "COLUMN:GROUP=LOWER..UPPER",
        v -> false,
        List.of(GroupLimit.NONE),
        GroupLimit::choices);
  }

  /** The values in a text, if it has a form of its own. */
  Optional<List<String>> ownValues(String text, String place) {
    return Optional.ofNullable(reader).map(own -> own.apply(text, place));
  }

  private static Parameter numeric(
      String name, double value, String meaning, String range, DoublePredicate accepts) {
    return new Parameter(name, Decimals.format(value), meaning, range, accepts, List.of());
  }

  /** This parameter, taking a word such as {@code auto} as well. */
  public Parameter or(String word) {
    List<String> all = Stream.concat(words.stream(), Stream.of(word)).toList();
    return new Parameter(name, defaultValue, meaning, numbers, accepts, all);
  }

  /** This parameter, with a word such as {@code none} as its default. */
  public Parameter orByDefault(String word) {
    return new Parameter(name, word, meaning, numbers, accepts, or(word).words);
  }

  public String name() {
    return name;
  }

  public String defaultValue() {
    return defaultValue;
  }

  public String meaning() {
    return meaning;
  }

  /** The values allowed, in words. */
  public String range() {
    return String.join(
        " or ",
        Stream.concat(Stream.of(numbers), words.stream()).filter(s -> !s.isEmpty()).toList());
  }

  /**
   * The one spelling of a value, so that equal values give equal specs.
   *
   * @param place how the message should name this parameter
   * @throws BadInputException if the value is out of range
   */
  public String canonical(String text, String place) {
    if (words.contains(text)) {
      return text;
    }
    List<String> own = ownValues(text, place).orElse(List.of());
    if (own.size() == 1) {
      return own.get(0);
    }
    OptionalDouble number = Decimals.parse(text);
    if (number.isEmpty() || !accepts.test(number.getAsDouble())) {
      boolean several = text.contains("..") || text.contains("|") || text.contains(",");
      throw new BadInputException(
          place
              + " cannot be '"
              + text
              + "'; give "
              + range()
              + (several ? " (only a sweep takes several values)" : ""));
    }
    return Decimals.format(number.getAsDouble());
  }
}
