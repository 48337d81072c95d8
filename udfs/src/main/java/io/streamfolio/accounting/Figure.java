package io.streamfolio.accounting;

import java.util.Locale;

/** A figure of performance, in the order of the columns of {@code metrics.csv}. */
public enum Figure {
  PERIODS,
  ANNUAL_RETURN,
  ANNUAL_VOLATILITY,
  SHARPE,
  AVERAGE_GAIN,
  AVERAGE_LOSS,
  WIN_RATE,
  SUMMED_DRAWDOWN,
  FINAL_WEALTH,
  MAX_DRAWDOWN,
  TURNOVER,
  CAGR,
  SORTINO,
  CALMAR,
  SHARPE_STANDARD_ERROR,
  SKEWNESS,
  /** Raw, so 3 for a normal distribution. */
  KURTOSIS;

  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }
}
