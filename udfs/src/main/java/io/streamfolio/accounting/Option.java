package io.streamfolio.accounting;


import static java.lang.Double.POSITIVE_INFINITY;

import io.streamfolio.allocators.Parameter;

/** The options of a portfolio, which have the same names as flags and in a live configuration. */
public enum Option {
  VALUES(
      false,
      Parameter.choice(
          "values",
          "What the numbers are",
          "prices",
          "returns",
          "percent",
          "log-returns",
          "relatives")),
  PERIODS_PER_YEAR(false, Parameter.positive("periods-per-year", 252, 1e12, "Rows in a year")),
  TRAINING(
      false,
      Parameter.integer("training", 504, 0, 1_000_000_000, "Rows before the first decision")),
  REBALANCE(true, Parameter.integer("rebalance", 50, 1, 1_000_000_000, "Rows between decisions")),
  ACCOUNTING(
      false,
      Parameter.choice(
          "accounting",
          "Whether holdings drift with prices, or stay constant as in the paper",
          "drift",
          "constant")),
  COST_BPS(
      true,
      Parameter.real("cost-bps", 0, 0, 10_000, "Cost of trading, in basis points of turnover")),
  LOG_SIGNAL(
      false,
      Parameter.flag("log-signal", false, "Feed log returns to var, m-var, o-var and r-ewrls")),
  MIN_HISTORY(
      false,
      Parameter.integer(
          "min-history", 60, 1, 100_000, "Bars that a new instrument needs before it is held")),
  STALE_AFTER(
      false,
      Parameter.integer(
          "stale-after",
          60,
          1,
          1_000_000_000,
          "Bars without a price after which an instrument is dropped")),
  LONG_ONLY(false, Parameter.flag("long-only", false, "Hold no short position")),
  MAX_WEIGHT(true, limit("max-weight", "Largest size of one position, as a fraction")),
  MAX_GROSS(true, limit("max-gross", "Largest sum of the positions' sizes")),
  TARGET_VOLATILITY(
      true,
      Parameter.positive(
              "target-volatility", 1, 5, "Yearly volatility to scale each target to, as a fraction")
          .orByDefault("none")),
  BAND(
      true,
      Parameter.real(
          "band", 0, 0, POSITIVE_INFINITY, "Trade only if the turnover would be above this")),
  DELAY(true, Parameter.integer("delay", 0, 0, 10_000, "Bars between a decision and its trade")),
  CASH_RATE(
      true, Parameter.real("cash-rate", 0, -0.5, 1, "Yearly interest on cash, as a fraction")),
  BORROW_BPS(
      true,
      Parameter.real(
          "borrow-bps", 0, 0, 100_000, "Yearly fee on short positions, in basis points")),
  WALK_FORWARD(
      false,
      Parameter.integer(
              "walk-forward",
              2,
              2,
              1_000_000_000,
              "At each decision, hold the point of the grid with the best Sharpe ratio over this"
                  + " many rows")
          .orByDefault("none"));

  private final boolean sweepable;

  @SuppressWarnings("ImmutableEnumChecker") // A Parameter is immutable, but not annotated as such.
  private final Parameter parameter;

  Option(boolean sweepable, Parameter parameter) {
    this.sweepable = sweepable;
    this.parameter = parameter;
  }

  private static Parameter limit(String name, String meaning) {
    return Parameter.positive(name, 1, POSITIVE_INFINITY, meaning).orByDefault("none");
  }

  public Parameter parameter() {
    return parameter;
  }

  /** The flag's name, without its dashes. */
  public String key() {
    return parameter.name();
  }

  /** Whether a sweep takes a list of values. */
  public boolean sweepable() {
    return sweepable;
  }
}
