package io.streamfolio.accounting;

import static java.lang.Double.POSITIVE_INFINITY;
import static java.util.stream.Collectors.joining;

import io.streamfolio.BadInputException;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.mandate.GroupLimit;
import io.streamfolio.market.calendar.Cadence;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * An option of a portfolio. Its one declaration here makes it a flag, a key of {@code run.yaml}, a
 * key of a live portfolio and, if its scope allows, something to sweep.
 *
 * @param <T> what {@link Terms#get} gives for it. A number is infinite for {@code none}.
 */
@SuppressWarnings("NullAway.Init") // A deserialized key is replaced by the declared one.
public final class OptionKey<T> implements Comparable<OptionKey<?>>, Serializable {
  /** Where an option's value comes from. */
  public enum Scope {
    /** Reading the market settles it. */
    INPUT,
    /** One value for the whole run. */
    FIXED,
    /** A sweep takes a list of values. */
    SWEEPABLE
  }

  private static final long serialVersionUID = 1;
  private static final List<OptionKey<?>> ALL = new ArrayList<>();

  public static final OptionKey<Values> VALUES =
      new OptionKey<>(
          Scope.INPUT,
          Values::parse,
          Parameter.choice(
              "values",
              "What the numbers are",
              "prices",
              "returns",
              "percent",
              "log-returns",
              "relatives"));
  public static final OptionKey<Double> PERIODS_PER_YEAR =
      new OptionKey<>(
          Scope.INPUT,
          OptionKey::number,
          Parameter.positive("periods-per-year", 252, 1e12, "Rows in a year"));
  public static final OptionKey<Integer> TRAINING =
      new OptionKey<>(
          Scope.FIXED,
          Integer::valueOf,
          Parameter.integer("training", 504, 0, 1_000_000_000, "Rows before the first decision"));
  public static final OptionKey<Cadence> REBALANCE =
      new OptionKey<>(
          Scope.SWEEPABLE,
          Cadence::parse,
          or(
                  Parameter.integer(
                      "rebalance",
                      50,
                      1,
                      1_000_000_000,
                      "Rows between decisions; or weekly, monthly, quarterly or yearly, on the last"
                          + " row; or month-start and so on; or dated, on the dates of --weights"),
                  Cadence.WORDS)
              .or(Cadence.DATED));
  public static final OptionKey<String> ACCOUNTING =
      new OptionKey<>(
          Scope.FIXED,
          word -> word,
          Parameter.choice(
              "accounting",
              "Whether holdings drift with prices, or stay constant as in the paper",
              "drift",
              "constant"));
  public static final OptionKey<Double> COST_BPS =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.real("cost-bps", 0, 0, 10_000, "Cost of trading, in basis points of turnover"));
  public static final OptionKey<Boolean> LOG_SIGNAL =
      new OptionKey<>(
          Scope.FIXED,
          Boolean::valueOf,
          Parameter.flag(
              "log-signal",
              false,
              "Feed log returns to var, m-var, mean-variance, o-var and r-ewrls"));
  public static final OptionKey<Integer> MIN_HISTORY =
      new OptionKey<>(
          Scope.FIXED,
          Integer::valueOf,
          Parameter.integer(
              "min-history", 60, 1, 100_000, "Bars that a new instrument needs before it is held"));
  public static final OptionKey<Double> STALE_AFTER =
      new OptionKey<>(
          Scope.FIXED,
          OptionKey::number,
          Parameter.integer(
                  "stale-after",
                  60,
                  1,
                  1_000_000_000,
                  "Bars without a price after which an instrument is dropped; auto is 60, but five"
                      + " days to three months")
              .orByDefault("auto"));
  public static final OptionKey<Double> FREEZE_AFTER =
      new OptionKey<>(
          Scope.FIXED,
          OptionKey::number,
          Parameter.integer(
                  "freeze-after",
                  10,
                  1,
                  1_000_000_000,
                  "Bars without a price after which an instrument is not traded")
              .or("none"));
  public static final OptionKey<Double> MAX_JUMP =
      new OptionKey<>(
          Scope.FIXED,
          OptionKey::number,
          Parameter.real(
                  "max-jump",
                  3,
                  1.001,
                  POSITIVE_INFINITY,
                  "Doubt a price that moves by more than this factor, or none; auto is 3 for a"
                      + " --bar under a week")
              .or("none")
              .orByDefault("auto"));
  public static final OptionKey<String> CAGR_BY =
      new OptionKey<>(
          Scope.FIXED,
          word -> word,
          Parameter.choice(
              "cagr-by",
              "Whether cagr goes by the time that passed, or counts rows",
              "time",
              "rows"));
  public static final OptionKey<Boolean> LONG_ONLY =
      new OptionKey<>(
          Scope.FIXED,
          Boolean::valueOf,
          Parameter.flag("long-only", false, "Hold no short position"));
  public static final OptionKey<Double> MAX_WEIGHT =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          limit("max-weight", "Largest size of one position, as a fraction"));
  public static final OptionKey<Double> MAX_GROSS =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          limit("max-gross", "Largest sum of the positions' sizes"));
  public static final OptionKey<List<GroupLimit>> GROUP_LIMIT =
      new OptionKey<>(
          Scope.SWEEPABLE,
          GroupLimit::parse,
          Parameter.groupLimits(
              "group-limit",
              "Least and most weight in a group of --reference, such as sector:tech=0.06..0.15;"
                  + " repeat it for several, and sweep it as 0..0.1|0..0.2"));
  public static final OptionKey<Double> MAX_TURNOVER =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.real(
                  "max-turnover",
                  0,
                  0,
                  POSITIVE_INFINITY,
                  "Largest sum of the trades' sizes at one decision, but for a first purchase from"
                      + " cash")
              .orByDefault("none"));
  public static final OptionKey<Double> MAX_HOLDINGS =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.integer("max-holdings", 1, 1, 1_000_000_000, "Most positions to hold")
              .orByDefault("none"));
  public static final OptionKey<Double> MIN_TRADE =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.real("min-trade", 0, 0, 1, "Smallest trade in one instrument, as a fraction"));
  public static final OptionKey<Double> CAPITAL =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          limit("capital", "Money at the first decision, in the prices' currency"));
  public static final OptionKey<Double> IMPACT =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.real(
              "impact",
              0,
              0,
              1000,
              "Cost of trading a row's whole volume, in volatilities of a row; usually about 1"));
  public static final OptionKey<Double> MAX_PARTICIPATION =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          limit("max-participation", "Largest share of a row's volume in one trade"));
  public static final OptionKey<Double> TARGET_VOLATILITY =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.positive(
                  "target-volatility",
                  1,
                  5,
                  "Yearly volatility to scale each target to, as a fraction")
              .orByDefault("none"));
  public static final OptionKey<Double> BAND =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.real(
              "band", 0, 0, POSITIVE_INFINITY, "Trade only if the turnover would be above this"));
  public static final OptionKey<Integer> DELAY =
      new OptionKey<>(
          Scope.SWEEPABLE,
          Integer::valueOf,
          Parameter.integer("delay", 0, 0, 10_000, "Bars between a decision and its trade"));
  public static final OptionKey<Double> CASH_RATE =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.real(
              "cash-rate",
              0,
              -0.5,
              1,
              "Yearly interest on cash, as a fraction; or a column or a file of rates"));
  public static final OptionKey<Double> BORROW_BPS =
      new OptionKey<>(
          Scope.SWEEPABLE,
          OptionKey::number,
          Parameter.real(
              "borrow-bps", 0, 0, 100_000, "Yearly fee on short positions, in basis points"));
  public static final OptionKey<Double> WALK_FORWARD =
      new OptionKey<>(
          Scope.FIXED,
          OptionKey::number,
          Parameter.integer(
                  "walk-forward",
                  2,
                  2,
                  1_000_000_000,
                  "At each decision, hold the point of the grid with the best Sharpe ratio over"
                      + " this many rows")
              .orByDefault("none"));

  public static final OptionKey<String> WALK_FORWARD_RULE =
      new OptionKey<>(
          Scope.FIXED,
          word -> word,
          Parameter.choice(
              "walk-forward-rule",
              "Whether a walk forward holds the best point, or a blend of all by their record and"
                  + " risk",
              "best",
              "blend"));

  /** What state and run files of release 0.1.0 imply for the options that it did not have. */
  public static final Map<String, String> AS_IN_FIRST_RELEASE =
      Map.of(FREEZE_AFTER.key(), "none", MAX_JUMP.key(), "none", CAGR_BY.key(), "rows");

  final int index;
  private final Scope scope;
  private final transient Function<String, T> parser;
  private final transient Parameter parameter;

  private OptionKey(Scope scope, Function<String, T> parser, Parameter parameter) {
    this.scope = scope;
    this.parser = parser;
    this.parameter = parameter;
    index = ALL.size();
    ALL.add(this);
  }

  private static Parameter limit(String name, String meaning) {
    return Parameter.positive(name, 1, POSITIVE_INFINITY, meaning).orByDefault("none");
  }

  private static Parameter or(Parameter parameter, List<String> words) {
    Parameter wider = parameter;
    for (String word : words) {
      wider = wider.or(word);
    }
    return wider;
  }

  static double number(String text) {
    return Character.isLetter(text.charAt(0)) ? POSITIVE_INFINITY : Double.parseDouble(text);
  }

  /** In the order of their declarations, which is that of the help. */
  public static List<OptionKey<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  /**
   * The option of this name.
   *
   * @throws BadInputException if there is none
   */
  public static OptionKey<?> named(String key) {
    for (OptionKey<?> option : ALL) {
      if (option.key().equals(key)) {
        return option;
      }
    }
    String known = ALL.stream().map(OptionKey::key).collect(joining(", "));
    throw new BadInputException("unknown option '" + key + "'; choose from " + known);
  }

  /** The flag's name, without its dashes. */
  public String key() {
    return parameter.name();
  }

  public Parameter parameter() {
    return parameter;
  }

  public Scope scope() {
    return scope;
  }

  /** The value of a text that the {@link #parameter} has accepted. */
  T parse(String canonical) {
    return parser.apply(canonical);
  }

  @Override
  public int compareTo(OptionKey<?> other) {
    return Integer.compare(index, other.index);
  }

  @Override
  public String toString() {
    return key();
  }

  private Object readResolve() {
    return ALL.get(index);
  }
}
