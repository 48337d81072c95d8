package io.streamfolio.numerics;

import java.math.BigDecimal;
import java.util.OptionalDouble;

/** Numbers as they are written in options. */
public final class Decimals {
  private Decimals() {}

  /** Text that reads back as the same number, without an exponent where that stays short. */
  public static String format(double value) {
    double size = Math.abs(value);
    boolean plain = size == 0 || (size >= 1e-6 && size < 1e15);
    return plain
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** A finite decimal number; empty for anything else, such as {@code NaN} or {@code 1d}. */
  public static OptionalDouble parse(String text) {
    try {
      double value = new BigDecimal(text).doubleValue();
      return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    } catch (NumberFormatException e) {
      return OptionalDouble.empty();
    }
  }
}
