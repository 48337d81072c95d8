package io.streamfolio.input.option;

import io.streamfolio.accounting.Values;
import java.util.Locale;

/** What one column's numbers are. A market's {@link Values} are one of the first five. */
public enum Unit {
  PRICES,
  RETURNS,
  PERCENT,
  LOG_RETURNS,
  RELATIVES,
  LOG_PERCENT,
  /** The return since the start, as a fraction. */
  CUMULATIVE,
  CUMULATIVE_PERCENT;

  public static Unit of(Values values) {
    return valueOf(values.name());
  }

  /** How a market of this unit alone is given to a portfolio. */
  public Values toValues() {
    return this == LOG_PERCENT || isCumulative() ? Values.RETURNS : Values.valueOf(name());
  }

  public boolean isCumulative() {
    return this == CUMULATIVE || this == CUMULATIVE_PERCENT;
  }

  public boolean isPercent() {
    return this == PERCENT || this == LOG_PERCENT || this == CUMULATIVE_PERCENT;
  }

  /** Whether a value says something only beside the one before it. */
  public boolean isLevel() {
    return this == PRICES || isCumulative();
  }

  /** The simple return that a value stands for. */
  public double toReturn(double value, double previous) {
    return switch (this) {
      case LOG_PERCENT -> StrictMath.expm1(value / 100);
      case CUMULATIVE -> (1 + value) / (1 + previous) - 1;
      case CUMULATIVE_PERCENT -> (100 + value) / (100 + previous) - 1;
      default -> toValues().toReturn(value, previous);
    };
  }

  /** As written after {@code --values}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
