package io.streamfolio.accounting;

import java.util.Locale;

/** What the numbers in a table are. */
public enum Values {
  PRICES,
  RETURNS,
  PERCENT,
  LOG_RETURNS,
  RELATIVES;

  /** The kind that {@link #toString} spells so. */
  public static Values parse(String text) {
    return valueOf(text.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** The simple return that a value stands for; {@code previous} matters for prices only. */
  public double toReturn(double value, double previous) {
    return switch (this) {
      case PRICES -> value / previous - 1;
      case RETURNS -> value;
      case PERCENT -> value / 100;
      case LOG_RETURNS -> StrictMath.expm1(value);
      case RELATIVES -> value - 1;
    };
  }

  /** As written after {@code --values}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
