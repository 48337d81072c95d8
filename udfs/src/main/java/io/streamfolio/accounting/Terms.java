package io.streamfolio.accounting;

import io.streamfolio.BadInputException;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.Setting;
import io.streamfolio.mandate.Mandate;
import io.streamfolio.market.Membership;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value for every {@link OptionKey}: how a portfolio is fed, limited, traded and scored. */
public final class Terms implements Mandate, Serializable {
  private static final long serialVersionUID = 1;

  public static final Terms DEFAULT =
      new Terms(
          OptionKey.all().stream()
              .map(option -> option.parameter().defaultValue())
              .toArray(String[]::new));

  private final String[] texts;
  private final transient Object[] parsed;
  private final transient Limits limits;
  private final transient int rebalance;

  private Terms(String[] texts) {
    this(
        texts, OptionKey.all().stream().map(option -> option.parse(texts[option.index])).toArray());
  }

  private Terms(String[] texts, Object[] parsed) {
    this.texts = texts;
    this.parsed = parsed;
    limits =
        new Limits(get(OptionKey.LONG_ONLY), get(OptionKey.MAX_WEIGHT), get(OptionKey.MAX_GROSS));
    rebalance = get(OptionKey.REBALANCE).usualRows(periodsPerYear());
  }

  /**
   * The defaults, but for the options given by name.
   *
   * @throws BadInputException for an unknown option or a value out of range
   */
  public static Terms of(Map<String, String> options) {
    Terms terms = DEFAULT;
    for (Map.Entry<String, String> entry : options.entrySet()) {
      terms = terms.with(OptionKey.named(entry.getKey()), entry.getValue());
    }
    return terms;
  }

  public Terms with(OptionKey<?> option, String value) {
    String[] newTexts = texts.clone();
    Object[] newParsed = parsed.clone();
    newTexts[option.index] = option.parameter().canonical(value, "--" + option.key());
    newParsed[option.index] = option.parse(newTexts[option.index]);
    return new Terms(newTexts, newParsed);
  }

  public Terms with(Option option, String value) {
    return with(option.declaration(), value);
  }

  @SuppressWarnings("unchecked") // The key itself parsed it.
  public <T> T get(OptionKey<T> option) {
    return (T) parsed[option.index];
  }

  public String text(OptionKey<?> option) {
    return texts[option.index];
  }

  public String text(Option option) {
    return text(option.declaration());
  }

  /** A numeric option's value; infinite for {@code none}. Other words give the usual number. */
  public double number(Option option) {
    if (option == Option.STALE_AFTER && text(option).equals("auto")) {
      return Membership.STALE_BARS;
    }
    return option == Option.REBALANCE ? rebalance : OptionKey.number(text(option));
  }

  /** Every option by name, as {@link #of} takes them. */
  public Map<String, String> toMap() {
    Map<String, String> map = new LinkedHashMap<>();
    for (OptionKey<?> option : OptionKey.all()) {
      map.put(option.key(), text(option));
    }
    return map;
  }

  public Values values() {
    return get(OptionKey.VALUES);
  }

  public int training() {
    return get(OptionKey.TRAINING);
  }

  /** The rows between decisions; on average, if they follow the calendar. */
  public int rebalance() {
    return rebalance;
  }

  public double periodsPerYear() {
    return get(OptionKey.PERIODS_PER_YEAR);
  }

  /** The interest on cash over one row. */
  public double cashReturn() {
    return get(OptionKey.CASH_RATE) / periodsPerYear();
  }

  public boolean drifts() {
    return text(OptionKey.ACCOUNTING).equals("drift");
  }

  /** Whether it decides on a row of this number, whatever the calendar says. */
  public boolean decidesOn(long row) {
    return rowsToDecision(row) == 0;
  }

  public boolean decidesOn(Row row) {
    return decidesOn(row.number())
        || (row.number() > training()
            && (row.conditions().marks() & get(OptionKey.REBALANCE).mark()) != 0);
  }

  /**
   * How many rows after this one the next decision falls; 0 if on the row itself. Those of the
   * calendar cannot be counted to, and are as far off as an int can be.
   */
  public long rowsToDecision(long row) {
    long ahead = training() - row;
    if (ahead < 0 && get(OptionKey.REBALANCE).followsCalendar()) {
      return Integer.MAX_VALUE;
    }
    return ahead >= 0 ? ahead : rebalance == 1 ? 0 : Math.floorMod(ahead, rebalance);
  }

  @Override
  public double volatilityPerRow() {
    return get(OptionKey.TARGET_VOLATILITY) / Math.sqrt(periodsPerYear());
  }

  @Override
  public Limits limits() {
    return limits;
  }

  public boolean walksForward() {
    return Double.isFinite(get(OptionKey.WALK_FORWARD));
  }

  public Setting setting(int instruments) {
    return new Setting(instruments, training(), rebalance(), get(OptionKey.LOG_SIGNAL), limits());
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
