package io.streamfolio.accounting;

import io.streamfolio.allocators.Parameter;
import java.util.Locale;

/** The options of release 0.1.0, for programs that name them. {@link OptionKey} declares them. */
public enum Option {
  VALUES,
  PERIODS_PER_YEAR,
  TRAINING,
  REBALANCE,
  ACCOUNTING,
  COST_BPS,
  LOG_SIGNAL,
  MIN_HISTORY,
  STALE_AFTER,
  LONG_ONLY,
  MAX_WEIGHT,
  MAX_GROSS,
  TARGET_VOLATILITY,
  BAND,
  DELAY,
  CASH_RATE,
  BORROW_BPS,
  WALK_FORWARD;

  OptionKey<?> declaration() {
    return OptionKey.named(key());
  }

  public Parameter parameter() {
    return declaration().parameter();
  }

  /** The flag's name, without its dashes. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether a sweep takes a list of values. */
  public boolean sweepable() {
    return declaration().scope() == OptionKey.Scope.SWEEPABLE;
  }
}
