package io.streamfolio.market;

import io.streamfolio.StatePart;
import io.streamfolio.market.Membership.Regrouping;
import io.streamfolio.market.Membership.Sign;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.Cadence;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.PeriodMarks;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns bars into rows of true returns, and says who may be held and traded on each.
 *
 * @param <R> the rows that it gives
 */
public final class Market<R> {

  /** Makes a row of the parts that {@link MarketRow} describes. */
  @FunctionalInterface
  public interface RowFactory<R> {
    R row(
        long number,
        long time,
        double[] returns,
        int[] members,
        boolean investable,
        @Nullable Regrouping change,
        Conditions conditions);
  }

  private static final StatePart PART = new StatePart("universe", 3);
  private static final double YEAR_MILLIS = 365.25 * Period.DAY_MILLIS;

  private final int instruments;
  private final RowFactory<R> factory;
  private final Prices prices;
  private final Rates rates = new Rates();
  private final Membership membership;
  private final Backdrops backdrops;
  private PeriodMarks periods = new PeriodMarks();

  /** The latest rename of each instrument that has had one. */
  private final Map<String, Action> renames = new TreeMap<>();

  private MarketRules rules;
  private MarketTerms terms;
  private long rows = -1;

  /** When training ended; {@link MarketRow#NO_TIME} if that is to come, or is not known. */
  private long trained = MarketRow.NO_TIME;

  private boolean restored;

  /** Starts before the first bar. */
  public Market(MarketRules rules, MarketTerms terms, RowFactory<R> factory) {
    this.rules = rules;
    this.terms = terms;
    this.factory = factory;
    instruments = rules.traded().size();
    backdrops = new Backdrops(instruments);
    prices = new Prices(rules, terms);
    rates.follow(rules);
    membership = new Membership(instruments, terms.minHistory());
  }

  /** Goes on under these rules, as after a restore. The state holds none of them. */
  public void follow(MarketRules newRules, MarketTerms newTerms) {
    rules = newRules;
    terms = newTerms;
    prices.follow(rules, terms);
    rates.follow(rules);
  }

  /**
   * Carries on from a market with other columns, which is not used again.
   *
   * @param origins where each of the columns was, or −1
   */
  public void takeOver(Market<R> former, int[] origins, int formerColumns, boolean sameBenchmark) {
    int[] traded = Arrays.copyOf(origins, instruments);
    int firstRate = formerColumns - Currencies.QUOTATIONS * former.rates.currencies();
    prices.takeOver(former.prices, origins);
    rates.takeOver(
        former.rates,
        c ->
            Math.floorDiv(
                origins[rules.instruments().size() + c * Currencies.QUOTATIONS] - firstRate,
                Currencies.QUOTATIONS));
    membership.takeOver(former.membership, traded);
    backdrops.takeOver(former.backdrops, traded, sameBenchmark);
    periods = former.periods;
    renames.putAll(former.renames);
    rows = former.rows;
    trained = former.trained;
    restored = former.restored;
  }

  /**
   * An instrument leaves with the next row, as if it were delisted at its last price; or may join
   * again.
   */
  public void setListed(int instrument, boolean listed) {
    if (listed) {
      membership.readmit(instrument);
    } else {
      membership.end(instrument);
    }
  }

  /** The number of the last row; −1 before any. */
  public long rows() {
    return rows;
  }

  /**
   * How an instrument stands.
   *
   * @param price its last good one, in the portfolio's currency; NaN before any
   * @param time when that held
   * @param silence the bars of its open market since
   */
  public record Standing(
      double price, long time, int silence, boolean member, boolean inDoubt, boolean ended) {}

  public Standing standing(int j) {
    List<Double> units = rules.companions().units();
    return new Standing(
        prices.last(j)
            * rates.level(j, prices, rules.instruments().size())
            * (units.isEmpty() ? 1 : units.get(j)),
        prices.actions.settled(j),
        membership.silence(j),
        Arrays.binarySearch(membership.members(), j) >= 0,
        prices.isInDoubt(j),
        membership.hasEnded(j));
  }

  /** The splits that the last bar's prices took in. */
  public List<Action> splits() {
    return prices.actions.splits;
  }

  /** What each instrument is called by now. */
  public List<String> symbols() {
    return renames.isEmpty()
        ? rules.traded()
        : rules.traded().stream()
            .map(name -> renames.containsKey(name) ? renames.get(name).successor() : name)
            .toList();
  }

  /**
   * Takes the next bar, in which NaN marks a missing value.
   *
   * @return its row, after row 0 if it opens a table of returns; nothing if no instrument has a
   *     good value in it
   */
  public List<R> accept(long time, double[] values, BarDetail detail, Consumer<Notice> notices) {
    Prices.Quotes bar = new Prices.Quotes(time, values, detail, notices);
    if (restored) {
      prices.dateRestored(time);
      restored = false;
    }
    long horizon = rules.horizon(time);
    prices.actions.splits.clear();
    prices.actions.admit(detail.actions(), horizon);
    rates.accept(prices, rules.instruments().size(), bar);
    if (rules.companions().benchmarkListed()) {
      followBenchmark(bar, horizon);
    }
    if (IntStream.range(0, instruments).allMatch(j -> Double.isNaN(values[j]))) {
      return List.of();
    }
    double[] returns = new double[instruments];
    Sign[] signs = new Sign[instruments];
    boolean[] closed = closed(time);
    boolean[] returning = new boolean[instruments];
    boolean any = false;
    for (int j = 0; j < instruments; j++) {
      boolean wasHeld = !membership.hasEnded(j) && (prices.hasValue(j) || !terms.prices());
      double local = localReturn(j, bar, horizon);
      boolean valued = !Double.isNaN(local);
      signs[j] = valued ? Sign.VALUE : closed[j] ? Sign.CLOSURE : Sign.SILENCE;
      returning[j] = wasHeld && prices.hasValue(j);
      returns[j] = returning[j] ? rates.convert(j, valued ? local : 0) : 0;
      if (valued && rules.companions().priced() && !prices.isInDoubt(j)) {
        double close =
            Double.isNaN(detail.close(j)) && terms.prices() ? prices.last(j) : detail.close(j);
        backdrops.quote(j, close, detail.volume(j));
      }
      // Rows go on while the file does, even if all that is left has ended.
      any |= valued || (rows >= 0 && membership.hasEnded(j) && !Double.isNaN(values[j]));
    }
    if (!any) {
      return List.of();
    }
    Scene scene = scene(time, returns, returning);
    rates.reset();
    if (rows >= 0) {
      return List.of(next(bar, returns, signs, closed, scene));
    }
    membership.start(time, signs);
    rows = 0;
    long start = terms.prices() ? time : MarketRow.NO_TIME;
    Conditions conditions =
        terms.prices()
            ? conditions(bar, closed, scene)
            : Conditions.NONE.with(Backdrops.atStart(rules));
    R first =
        factory.row(
            0, start, new double[instruments], membership.members(), true, null, conditions);
    return terms.prices()
        ? List.of(first)
        : List.of(first, next(bar, returns, signs, closed, scene));
  }

  /** It makes no row of its own, and so changes none of the portfolio's returns. */
  private void followBenchmark(Prices.Quotes bar, long horizon) {
    prices.actions.takeDue(instruments, horizon);
    boolean counts =
        !Double.isNaN(bar.values()[instruments]) && rates.canValue(instruments, rules, bar);
    double local = counts ? prices.accept(instruments, bar) : Double.NaN;
    if (!Double.isNaN(local)) {
      backdrops.benchmarkMoves(bar.time(), local);
    }
  }

  /** A row's backdrop, and the mark of a target that has come due. */
  private record Scene(Backdrop backdrop, int mark) {}

  private Scene scene(long time, double[] returns, boolean[] returning) {
    if (rules.companions().isEmpty()) {
      return new Scene(Backdrop.NONE, 0);
    }
    int mark = backdrops.hasNewTarget(time, rules) ? Cadence.TARGET : 0;
    double[] known = new double[instruments];
    Arrays.setAll(known, j -> returning[j] ? returns[j] : Double.NaN);
    return new Scene(
        backdrops.next(
            time,
            known,
            j -> rates.level(j, prices, rules.instruments().size()),
            local ->
                rules.companions().benchmarkListed() ? rates.convert(instruments, local) : local,
            rules,
            terms),
        mark);
  }

  /** An instrument's return in its own currency; NaN if it has no good value. */
  private double localReturn(int j, Prices.Quotes bar, long horizon) {
    Action delisting = null;
    for (Action action : prices.actions.takeDue(j, horizon)) {
      if (action.kind() == Action.Kind.RENAME) {
        rename(action);
      } else if (delisting == null) {
        delisting = action;
      }
    }
    if (membership.hasEnded(j)) {
      return Double.NaN;
    }
    boolean counts =
        !Double.isNaN(bar.values()[j])
            && (delisting == null || delisting.time() >= bar.time())
            && rates.canValue(j, rules, bar);
    double local = counts ? prices.accept(j, bar) : Double.NaN;
    if (delisting != null && prices.hasValue(j)) {
      local = Double.isNaN(local) ? delisting.value() : local + delisting.value() * (1 + local);
    }
    if (delisting != null || local <= -1) {
      membership.end(j);
    }
    return local;
  }

  private void rename(Action action) {
    renames.merge(action.symbol(), action, (one, other) -> one.time() > other.time() ? one : other);
    // From here on the new symbol's prices are this instrument's, and are not to be held twice.
    int twin = rules.instruments().indexOf(action.successor());
    boolean same = action.successor().equals(action.symbol());
    if (twin >= 0 && twin < instruments && !same && !renames.containsKey(action.successor())) {
      membership.end(twin);
    }
  }

  private boolean[] closed(long time) {
    boolean[] closed = new boolean[instruments];
    for (TradingCalendar calendar : rules.grid().calendars()) {
      if (!rules.grid().isOpen(time, calendar)) {
        for (int j = 0; j < instruments; j++) {
          closed[j] |= calendar.equals(rules.calendar(j));
        }
      }
    }
    return closed;
  }

  private R next(Prices.Quotes bar, double[] returns, Sign[] signs, boolean[] closed, Scene scene) {
    Regrouping change = membership.next(bar.time(), returns, signs, rules, terms);
    rows++;
    return factory.row(
        rows,
        bar.time(),
        returns,
        membership.members(),
        membership.investable(),
        change,
        conditions(bar, closed, scene));
  }

  private Conditions conditions(Prices.Quotes bar, boolean[] closed, Scene scene) {
    int[] frozen = new int[instruments];
    int count = 0;
    for (int j = 0; j < instruments; j++) {
      boolean halted =
          membership.isListed(j)
              && (prices.isInDoubt(j) || membership.silence(j) >= terms.freezeAfter());
      if (halted || (closed[j] && !membership.hasEnded(j))) {
        frozen[count++] = j;
      }
    }
    frozen = Arrays.copyOf(frozen, count);
    int[] shut = count == 0 ? frozen : Arrays.stream(frozen).filter(j -> closed[j]).toArray();
    return rules.dated()
        ? new Conditions(marks(bar) | scene.mark, years(bar.time()), frozen, shut, scene.backdrop)
        : new Conditions(scene.mark, Double.NaN, frozen, shut, scene.backdrop);
  }

  private int marks(Prices.Quotes bar) {
    BarGrid grid = rules.grid();
    long day = grid.day(bar.time());
    long next = bar.detail().next();
    return periods.next(
        day,
        grid.foresees()
            ? grid.nextDay(bar.time())
            : next == BarDetail.UNKNOWN ? day : grid.day(next));
  }

  private double years(long time) {
    if (rows == terms.training()) {
      trained = time;
    } else if (rows == 1 && terms.training() == 0 && !terms.prices()) {
      // A table of returns does not say when its first row began.
      trained = time - Math.round(YEAR_MILLIS / terms.periodsPerYear());
    }
    return terms.timesYears() && trained != MarketRow.NO_TIME
        ? (double) (time - trained) / YEAR_MILLIS
        : Double.NaN;
  }

  public void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          out.writeLong(rows);
          out.writeLong(trained);
          out.writeBoolean(restored);
          membership.write(out);
          prices.write(out);
          rates.write(out);
          periods.write(out);
          Action.write(renames.values(), out);
          backdrops.write(out);
        });
  }

  /** Reads what this or an earlier release wrote. */
  public void read(DataInput input) throws IOException {
    PART.read(input, this::read);
  }

  private void read(DataInput in, int version) throws IOException {
    rows = in.readLong();
    if (version < 2) {
      boolean investable = in.readBoolean();
      double[] last = new double[instruments];
      ArrayIo.read(in, last);
      prices.restore(last);
      membership.readCounts(investable, in);
      restored = true;
      return;
    }
    trained = in.readLong();
    restored = in.readBoolean();
    membership.read(in);
    prices.read(in);
    rates.read(in);
    periods.read(in);
    Action.readAll(in).forEach(action -> renames.put(action.symbol(), action));
    if (version >= 3) {
      backdrops.read(in);
    }
  }
}
