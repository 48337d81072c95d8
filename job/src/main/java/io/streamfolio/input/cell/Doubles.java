package io.streamfolio.input.cell;

/**
 * Reads plain decimal numbers from characters, with the same bits as {@link Double#parseDouble}.
 */
public final class Doubles {
  private static final long EXACT_INTEGERS = 1L << 53;
  private static final int LONG_DIGITS = 18;
  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private Doubles() {}

  /** The value of a sign, digits with at most one {@code mark}, and an exponent; else NaN. */
  public static double parse(char[] chars, int from, int to, char mark) {
    int i = from;
    boolean negative = i < to && chars[i] == '-';
    if (negative || (i < to && chars[i] == '+')) {
      i++;
    }
    long mantissa = 0;
    int digits = 0;
    int beforeMark = -1;
    for (; i < to; i++) {
      char c = chars[i];
      if (c >= '0' && c <= '9') {
        mantissa = 10 * mantissa + (c - '0');
        digits++;
      } else if (c == mark && beforeMark < 0) {
        beforeMark = digits;
      } else {
        break;
      }
    }
    int exponent = i == to ? 0 : exponent(chars, i, to);
    if (digits == 0 || exponent == Integer.MIN_VALUE) {
      return Double.NaN;
    }
    int scale = exponent - (beforeMark < 0 ? 0 : digits - beforeMark);
    if (digits > LONG_DIGITS || mantissa > EXACT_INTEGERS || Math.abs(scale) >= POWERS.length) {
      String text = new String(chars, from, to - from);
      return Double.parseDouble(beforeMark < 0 ? text : text.replace(mark, '.'));
    }
    // Both operands are exact, so the one rounding is the right one.
    double exact = (double) mantissa;
    double value = scale < 0 ? exact / POWERS[-scale] : exact * POWERS[scale];
    return negative ? -value : value;
  }

  private static int exponent(char[] chars, int from, int to) {
    int i = from + 1;
    boolean negative = i < to && chars[i] == '-';
    if (negative || (i < to && chars[i] == '+')) {
      i++;
    }
    if ((chars[from] != 'e' && chars[from] != 'E') || i >= to || to - i > 3) {
      return Integer.MIN_VALUE;
    }
    int exponent = 0;
    for (; i < to; i++) {
      if (chars[i] < '0' || chars[i] > '9') {
        return Integer.MIN_VALUE;
      }
      exponent = 10 * exponent + (chars[i] - '0');
    }
    return negative ? -exponent : exponent;
  }
}
