package io.streamfolio.accounting;

import io.streamfolio.BadInputException;
import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Limits;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.benchmark.Fixed;
import io.streamfolio.mandate.Contradictions;
import io.streamfolio.mandate.Mandate;
import io.streamfolio.mandate.Restrictions;
import io.streamfolio.market.Membership;
import io.streamfolio.market.calendar.Cadence;
import io.streamfolio.trading.Costs;
import io.streamfolio.trading.Dealer;
import io.streamfolio.trading.Listing;
import io.streamfolio.trading.Particulars;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value for every {@link OptionKey}: how a portfolio is fed, limited, traded and scored. */
public final class Terms implements Mandate, Serializable {
  private static final long serialVersionUID = 1;

  public static final Terms DEFAULT =
      new Terms(
          OptionKey.all().stream()
              .map(option -> option.parameter().defaultValue())
              .toArray(String[]::new),
          Particulars.NONE);

  private final String[] texts;
  private final Particulars particulars;
  private final transient Setting.Further further;
  private final transient boolean dealt;
  private transient volatile @Nullable Dealer dealer;
  private final transient Object[] parsed;
  private final transient Limits limits;
  private final transient int rebalance;

  private Terms(String[] texts, Particulars particulars) {
    this(
        texts,
        OptionKey.all().stream().map(option -> option.parse(texts[option.index])).toArray(),
        particulars);
  }

  private Terms(String[] texts, Object[] parsed, Particulars particulars) {
    this.texts = texts;
    this.parsed = parsed;
    this.particulars = particulars;
    boolean mandated =
        particulars.restricts()
            || !get(OptionKey.GROUP_LIMIT).isEmpty()
            || get(OptionKey.MIN_TRADE) > 0
            || Double.isFinite(Math.min(get(OptionKey.MAX_TURNOVER), get(OptionKey.MAX_HOLDINGS)));
    further =
        particulars.boundsAll()
            ? Setting.Further.BOUNDS
            : mandated ? Setting.Further.SOME : Setting.Further.NONE;
    dealt =
        mandated || needsVolume() || particulars.hasCosts() || particulars.book().holdsAnything();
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
    return new Terms(newTexts, newParsed, particulars);
  }

  /** With what is known of each instrument. Internal. */
  public Terms with(Particulars others) {
    return new Terms(texts, parsed, others);
  }

  public Particulars particulars() {
    return particulars;
  }

  /** As they apply to one allocator: only {@code fixed} follows the dates of the user's targets. */
  public Terms servingOnly(AllocatorType type) {
    return particulars.followsTargets() && !Fixed.is(type)
        ? with(particulars.following(false))
        : this;
  }

  /** Whatever the particulars. */
  public boolean hasOptionsOf(Terms other) {
    return Arrays.equals(texts, other.texts);
  }

  public boolean needsVolume() {
    return get(OptionKey.IMPACT) > 0 || Double.isFinite(get(OptionKey.MAX_PARTICIPATION));
  }

  /** Whether its trades need a {@link #dealer}, whatever the allocator. */
  public boolean isDealt() {
    return dealt;
  }

  /** Whether a limit can be out of reach, so that breaches are counted. */
  public boolean countsBreaches() {
    return further != Setting.Further.NONE || (needsVolume() && limits.restricts());
  }

  /**
   * Its limits and costs, for its number of instruments. Internal.
   *
   * @throws BadInputException if a group is not known
   */
  public Dealer dealer(int instruments) {
    Dealer made = dealer;
    if (made == null || made.costs().spreads().length != instruments) {
      made = newDealer(particulars.listings(instruments));
      dealer = made;
    }
    return made;
  }

  private Dealer newDealer(List<Listing> listings) {
    Restrictions restrictions =
        new Restrictions(
            listings.stream().map(Listing::name).toList(),
            limits,
            listings.stream().mapToDouble(Listing::lower).toArray(),
            listings.stream().mapToDouble(Listing::upper).toArray(),
            particulars.groups(get(OptionKey.GROUP_LIMIT)),
            get(OptionKey.MAX_TURNOVER),
            get(OptionKey.MAX_HOLDINGS),
            get(OptionKey.MIN_TRADE));
    double[] spreads =
        listings.stream()
            .mapToDouble(
                each ->
                    (Double.isNaN(each.costBps()) ? get(OptionKey.COST_BPS) : each.costBps())
                        * 1e-4)
            .toArray();
    return new Dealer(
        this,
        restrictions,
        new Costs(spreads, get(OptionKey.IMPACT), get(OptionKey.MAX_PARTICIPATION)),
        further != Setting.Further.NONE);
  }

  /** Terms with equal particulars pass {@link #check} alike if they agree in this. */
  public List<Object> whatIsChecked() {
    return List.of(
        limits,
        get(OptionKey.GROUP_LIMIT),
        get(OptionKey.MAX_HOLDINGS),
        get(OptionKey.MIN_TRADE) > get(OptionKey.MAX_TURNOVER),
        needsVolume() && Double.isInfinite(get(OptionKey.CAPITAL)));
  }

  /**
   * Tries the limits and costs on so many instruments.
   *
   * @throws BadInputException if they contradict each other, or lack something
   */
  public void check(int instruments) {
    limits.requireFeasible(instruments);
    if (blends() && !walksForward()) {
      throw new BadInputException(
          "--walk-forward-rule needs a record to go by; add --walk-forward ROWS");
    }
    if (further != Setting.Further.NONE) {
      Contradictions.refuse(dealer(instruments).limits());
    }
    if (needsVolume()
        && Double.isInfinite(get(OptionKey.CAPITAL))
        && !particulars.book().inShares()) {
      throw new BadInputException(
          "--impact and --max-participation depend on how much money is traded; give --capital, in"
              + " the prices' currency");
    }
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
    boolean due =
        decidesOn(row.number())
            || (row.number() > training() && (row.conditions().marks() & marks()) != 0);
    return due
        && (!particulars.followsTargets() || row.conditions().backdrop().target().length > 0);
  }

  /** The marks of the rows that it decides on, beside those that it counts to. */
  public int marks() {
    return get(OptionKey.REBALANCE).mark() | (particulars.followsTargets() ? Cadence.TARGET : 0);
  }

  /**
   * How many rows after this one the next decision falls; 0 if on the row itself. Those of the
   * calendar cannot be counted to, and are as far off as an int can be.
   */
  public long rowsToDecision(long row) {
    long ahead = training() - row;
    if (ahead < 0 && !get(OptionKey.REBALANCE).counts()) {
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

  public boolean blends() {
    return text(OptionKey.WALK_FORWARD_RULE).equals("blend");
  }

  public Setting setting(int instruments) {
    return new Setting(
        instruments,
        instruments,
        training(),
        rebalance(),
        get(OptionKey.LOG_SIGNAL),
        limits(),
        further,
        meanCost());
  }

  private double meanCost() {
    double usual = get(OptionKey.COST_BPS);
    return 1e-4
        * (dealt
            ? particulars.listings().stream()
                .mapToDouble(each -> Double.isNaN(each.costBps()) ? usual : each.costBps())
                .average()
                .orElse(usual)
            : usual);
  }

  private Object readResolve() {
    return new Terms(texts, particulars);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Terms terms
        && Arrays.equals(texts, terms.texts)
        && particulars.equals(terms.particulars);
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
