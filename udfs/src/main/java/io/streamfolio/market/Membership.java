package io.streamfolio.market;

import io.streamfolio.Relisting;
import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows which instruments have joined, gone stale or ended. */
public final class Membership {

  /**
   * The new members.
   *
   * @param origins each one's former index, or -1 for a joiner
   * @param histories each joiner's known returns, newest first
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Regrouping(int[] origins, double[][] histories) {}

  /** What a bar shows of one instrument. */
  enum Sign {
    VALUE,
    SILENCE,
    /** No value, and none to be expected. */
    CLOSURE
  }

  /** The default silence after which an instrument is dropped, within the limits of time below. */
  public static final int STALE_BARS = 60;

  private static final int STALE_DAYS = 5;
  private static final double QUARTER_MILLIS = 365.25 / 4 * Period.DAY_MILLIS;
  private static final long NO_TIME = MarketRow.NO_TIME;

  private final int minHistory;

  /** Bars with a value since the instrument appeared, counted up to {@code minHistory}. */
  private int[] priced;

  /** Bars of its open market since its last value. */
  private int[] silent;

  /** Bars since it appeared, while it waits to join. */
  private int[] waited;

  private final long[] lastSeen;
  private final boolean[] ended;

  /** Filled only while an instrument waits, so that it can join with its past. */
  private final RowRing recent;

  private int[] members = new int[0];
  private boolean investable = true;

  Membership(int instruments, int minHistory) {
    this.minHistory = minHistory;
    priced = new int[instruments];
    silent = new int[instruments];
    waited = new int[instruments];
    lastSeen = new long[instruments];
    Arrays.fill(lastSeen, NO_TIME);
    ended = new boolean[instruments];
    recent = new RowRing(minHistory, instruments);
  }

  /** Carries on from other instruments, given where each of these was, or −1. */
  void takeOver(Membership former, int[] origins) {
    for (int j = 0; j < origins.length; j++) {
      int origin = origins[j];
      if (origin >= 0) {
        priced[j] =
            former.priced[origin] == former.minHistory
                ? minHistory
                : Math.min(former.priced[origin], minHistory - 1);
        silent[j] = former.silent[origin];
        waited[j] = Math.min(former.waited[origin], minHistory + 1);
        lastSeen[j] = former.lastSeen[origin];
        ended[j] = former.ended[origin];
      }
    }
    former.recent.copyTo(recent, origins, 0);
    members = Relisting.places(origins, former.members);
    investable = former.investable;
  }

  /** It may join again, as a new one does. */
  void readmit(int instrument) {
    ended[instrument] = false;
  }

  int[] members() {
    return members;
  }

  boolean investable() {
    return investable;
  }

  /** It is never bought again. */
  void end(int instrument) {
    ended[instrument] = true;
  }

  boolean hasEnded(int instrument) {
    return ended[instrument];
  }

  /** Whether it is a member, or on its way to being one. */
  boolean isListed(int instrument) {
    return priced[instrument] > 0;
  }

  int silence(int instrument) {
    return silent[instrument];
  }

  /** Whoever has a value in the first bar is a member at once. */
  void start(long time, Sign[] signs) {
    members = IntStream.range(0, signs.length).filter(j -> signs[j] == Sign.VALUE).toArray();
    for (int j : members) {
      priced[j] = minHistory;
      lastSeen[j] = time;
    }
  }

  /** Takes the next row, and says how the members change with it, if they do. */
  @Nullable Regrouping next(
      long time, double[] returns, Sign[] signs, MarketRules rules, MarketTerms terms) {
    boolean anyWaits = false;
    boolean changed = false;
    for (int j = 0; j < returns.length; j++) {
      boolean wasEligible = priced[j] == minHistory;
      if (signs[j] == Sign.VALUE) {
        silent[j] = 0;
        lastSeen[j] = time;
        priced[j] = Math.min(priced[j] + 1, minHistory);
      } else if (signs[j] == Sign.SILENCE && priced[j] > 0) {
        silent[j] = Math.min(silent[j], Integer.MAX_VALUE - 1) + 1;
        lastSeen[j] = lastSeen[j] == NO_TIME ? time : lastSeen[j];
        priced[j] = isStale(j, time, rules, terms) ? 0 : priced[j];
      }
      priced[j] = ended[j] ? 0 : priced[j];
      boolean waits = !wasEligible && priced[j] > 0;
      waited[j] = waits ? Math.min(waited[j] + 1, minHistory + 1) : 0;
      anyWaits |= waits;
      changed |= wasEligible != (priced[j] == minHistory);
    }
    if (anyWaits) {
      recent.add(returns);
    } else {
      recent.clear();
    }
    return changed ? regroup(terms.prices()) : null;
  }

  /** By default after 60 bars, but at least five days and at most three months. */
  private boolean isStale(int j, long time, MarketRules rules, MarketTerms terms) {
    if (Double.isFinite(terms.staleAfter())) {
      return silent[j] >= terms.staleAfter();
    } else if (!rules.dated()) {
      double year = terms.periodsPerYear();
      return silent[j] >= Math.min(year / 4, Math.max(STALE_BARS, STALE_DAYS * year / 365));
    }
    long passed = time - lastSeen[j];
    // To the nearest bar, as months differ in length.
    if ((double) passed * (1 + 0.5 / silent[j]) >= QUARTER_MILLIS && isMostlyOpen(j, time, rules)) {
      return true;
    }
    TradingCalendar calendar = rules.calendar(j);
    return silent[j] >= STALE_BARS
        && passed >= STALE_DAYS * Period.DAY_MILLIS
        && (calendar == null
            || calendar.hasSessions(STALE_DAYS, Period.day(lastSeen[j]), Period.day(time)));
  }

  /** A market that was shut for months has not aged its instruments. */
  private boolean isMostlyOpen(int j, long time, MarketRules rules) {
    TradingCalendar calendar = rules.calendar(j);
    return calendar == null
        || calendar.hasSessions(STALE_BARS / 2, Period.day(lastSeen[j]), Period.day(time));
  }

  private @Nullable Regrouping regroup(boolean prices) {
    int[] eligible =
        IntStream.range(0, priced.length).filter(j -> priced[j] == minHistory).toArray();
    investable = eligible.length > 0;
    if (!investable) {
      return null;
    }
    int[] origins = new int[eligible.length];
    double[][] histories = new double[eligible.length][];
    for (int m = 0; m < eligible.length; m++) {
      origins[m] = Math.max(-1, Arrays.binarySearch(members, eligible[m]));
      histories[m] = history(eligible[m], prices);
    }
    members = eligible;
    return new Regrouping(origins, histories);
  }

  private double[] history(int instrument, boolean prices) {
    // A first price has no return, or one that spans the whole absence.
    int known = waited[instrument] - (prices ? 1 : 0);
    double[] history = new double[Math.max(0, Math.min(known, recent.size()))];
    Arrays.setAll(history, age -> recent.row(age)[instrument]);
    return history;
  }

  void write(DataOutput out) throws IOException {
    out.writeBoolean(investable);
    for (int[] counts : List.of(members, priced, silent, waited)) {
      ArrayIo.writeInts(out, counts);
    }
    recent.write(out);
    for (int j = 0; j < ended.length; j++) {
      out.writeLong(lastSeen[j]);
      out.writeBoolean(ended[j]);
    }
  }

  void read(DataInput in) throws IOException {
    readCounts(in.readBoolean(), in);
    for (int j = 0; j < ended.length; j++) {
      lastSeen[j] = in.readLong();
      ended[j] = in.readBoolean();
    }
  }

  /** Reads as much as release 0.1.0 kept. */
  void readCounts(boolean anyToHold, DataInput in) throws IOException {
    investable = anyToHold;
    members = ArrayIo.readInts(in);
    priced = ArrayIo.readInts(in);
    silent = ArrayIo.readInts(in);
    waited = ArrayIo.readInts(in);
    recent.read(in);
  }
}
