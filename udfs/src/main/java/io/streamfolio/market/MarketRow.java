package io.streamfolio.market;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One row of simple returns, and who may be held after it. Its arrays are never changed. */
public interface MarketRow {
  /** The time of row 0 in a table of returns, which does not say when it began. */
  long NO_TIME = Long.MIN_VALUE;

  /** 0 for the start, which has no returns yet. */
  long number();

  /** One for each of the portfolio's instruments; 0 where there was no price. */
  double[] returns();

  /** The instruments that an allocator knows from here on, in rising order; never empty. */
  int[] members();

  /** False if even the members are stale, so that only cash can be held. */
  boolean investable();

  /** How the members differ from the previous row's, if they do. */
  @Nullable MemberChange change();

  Conditions conditions();

  /** Whether every instrument is a member, and may be held. */
  default boolean mayHoldAll() {
    return investable() && members().length == returns().length;
  }

  default boolean mayHold(int instrument) {
    return investable() && Arrays.binarySearch(members(), instrument) >= 0;
  }
}
