package io.streamfolio.accounting;


import io.streamfolio.BadInputException;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.Setting;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A value for every {@link Option}: how a portfolio is fed, limited, traded and scored. */
@SuppressWarnings("EnumOrdinal") // The arrays and the stored state are laid out by ordinal.
public final class Terms implements Serializable {
  private static final long serialVersionUID = 1;

  public static final Terms DEFAULT =
      new Terms(
          Arrays.stream(Option.values())
              .map(option -> option.parameter().defaultValue())
              .toArray(String[]::new));

  private final String[] texts;
  private final double[] numbers;
  private final transient Limits limits;

  private Terms(String[] texts) {
    this(texts, Arrays.stream(texts).mapToDouble(Terms::parse).toArray());
  }

  private Terms(String[] texts, double[] numbers) {
    this.texts = texts;
    this.numbers = numbers;
    limits =
        new Limits(
            text(Option.LONG_ONLY).equals("true"),
            number(Option.MAX_WEIGHT),
            number(Option.MAX_GROSS));
  }

  private static double parse(String text) {
    return Character.isLetter(text.charAt(0)) ? Double.POSITIVE_INFINITY : Double.parseDouble(text);
  }

  /**
   * The defaults, but for the options given by name.
   *
   * @throws BadInputException for an unknown option or a value out of range
   */
  public static Terms of(Map<String, String> options) {
    Terms terms = DEFAULT;
    for (Map.Entry<String, String> entry : options.entrySet()) {
      terms = terms.with(option(entry.getKey()), entry.getValue());
    }
    return terms;
  }

  private static Option option(String key) {
    for (Option option : Option.values()) {
      if (option.key().equals(key)) {
        return option;
      }
    }
    String known =
        Arrays.stream(Option.values()).map(Option::key).collect(Collectors.joining(", "));
    throw new BadInputException("unknown option '" + key + "'; choose from " + known);
  }

  public Terms with(Option option, String value) {
    int at = option.ordinal();
    String[] changed = texts.clone();
    changed[at] = option.parameter().canonical(value, "--" + option.key());
    double[] parsed = numbers.clone();
    parsed[at] = parse(changed[at]);
    return new Terms(changed, parsed);
  }

  public String text(Option option) {
    return texts[option.ordinal()];
  }

  /** A numeric option's value; infinite for {@code none}. */
  public double number(Option option) {
    return numbers[option.ordinal()];
  }

  /** Every option by name, as {@link #of} takes them. */
  public Map<String, String> toMap() {
    Map<String, String> map = new LinkedHashMap<>();
    for (Option option : Option.values()) {
      map.put(option.key(), text(option));
    }
    return map;
  }

  public Values values() {
    return Values.valueOf(text(Option.VALUES).toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  public int training() {
    return (int) number(Option.TRAINING);
  }

  public int rebalance() {
    return (int) number(Option.REBALANCE);
  }

  public double periodsPerYear() {
    return number(Option.PERIODS_PER_YEAR);
  }

  /** The interest on cash over one row. */
  public double cashReturn() {
    return number(Option.CASH_RATE) / periodsPerYear();
  }

  public boolean drifts() {
    return text(Option.ACCOUNTING).equals("drift");
  }

  public boolean decidesOn(long row) {
    return row >= training() && (row - training()) % rebalance() == 0;
  }

  public Limits limits() {
    return limits;
  }

  public boolean walksForward() {
    return Double.isFinite(number(Option.WALK_FORWARD));
  }

  public Setting setting(int instruments) {
    boolean logSignal = text(Option.LOG_SIGNAL).equals("true");
    return new Setting(instruments, training(), rebalance(), logSignal, limits());
  }

  private Object readResolve() {
    return new Terms(texts);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Terms terms && Arrays.equals(texts, terms.texts);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(texts);
  }

  @Override
  public String toString() {
    return toMap().toString();
  }
}
