package io.streamfolio.report.files;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;

/**
 * Writes the shortest decimal that reads back as a double, as {@code Double.toString} does from
 * Java 19 on, but straight into bytes. The method is Giulietti's Schubfach, and the letters are
 * those of his paper. Sizes that results rarely have are left to Jackson's version of it.
 */
final class ShortestDecimal {
  /** The bytes that a call may overwrite, which are more than it keeps. */
  static final int ROOM = 32;

  private static final double SMALLEST = 1e-40;
  private static final double LARGEST = 1e7;
  private static final int POWERS = 58;
  private static final int DIGITS = 17;
  private static final long LEAST_OF_17_DIGITS = 10_000_000_000_000_000L;
  private static final long HIDDEN_BIT = 1L << 52;
  private static final long EIGHT_ZEROS = 0x3030_3030_3030_3030L;
  private static final long ZERO_POINT_ZEROS = 0x3030_3030_3030_2e30L;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The leading 126 bits of each power of ten, plus one, in two halves. */
  private static final long[] G = new long[2 * POWERS];

  static {
    for (int n = 0; n < POWERS; n++) {
      BigInteger power = BigInteger.TEN.pow(n);
      BigInteger g = power.shiftLeft(126 - power.bitLength()).add(BigInteger.ONE);
      G[2 * n] = g.shiftRight(63).longValue();
      G[2 * n + 1] = g.longValue() & Long.MAX_VALUE;
    }
  }

  private ShortestDecimal() {}

  /** Writes a value at {@code from}, and returns where it ends. */
  static int write(double value, byte[] out, int from) {
    double size = Math.abs(value);
    if (!(size >= SMALLEST && size < LARGEST)) {
      byte[] text = NumberOutput.toString(value, true).getBytes(US_ASCII);
      System.arraycopy(text, 0, out, from, text.length);
      return from + text.length;
    }
    long bits = Double.doubleToRawLongBits(value);
    long c = HIDDEN_BIT | (bits & (HIDDEN_BIT - 1));
    int q = ((int) (bits >>> 52) & 0x7ff) - 1075;
    // The floor of log₁₀ of the gap between neighbours, which is narrower below a power of two.
    int k = (int) ((q * 661_971_961_083L - (c == HIDDEN_BIT ? 274_743_187_321L : 0)) >> 41);
    out[from] = '-';
    return layOut(significand(c, q, k), k, out, from + (int) (bits >>> 63));
  }

  /** The f with most trailing zeros, and then the nearest, for which f·10ᵏ rounds to c·2^q. */
  private static long significand(long c, int q, int k) {
    int h = q + (int) ((-k * 913_124_641_741L) >> 38) + 2;
    long g1 = G[-2 * k];
    long g0 = G[-2 * k + 1];
    long cb = c << 2;
    long vb = roundToOdd(g1, g0, cb << h);
    long low = roundToOdd(g1, g0, (cb - (c == HIDDEN_BIT ? 1 : 2)) << h) + (c & 1);
    long high = roundToOdd(g1, g0, (cb + 2) << h) - (c & 1);
    long s = vb >> 2;
    long tens = 10 * Math.multiplyHigh(s, 115_292_150_460_684_698L << 4);
    // Each test is a sign, 0 or −1, because branches on digits would be mispredicted.
    long tensOut = ((tens << 2) - low) >> 63;
    long nextTensOut = (high - ((tens + 10) << 2)) >> 63;
    long sOut = ((s << 2) - low) >> 63;
    long nextOut = (high - ((s + 1) << 2)) >> 63;
    long nextIsNearer = (2 - (vb & 3) - (s & 1)) >> 63;
    long nearest = s - choose(sOut ^ nextOut, sOut, nextIsNearer);
    return choose(tensOut ^ nextTensOut, tens + (10 & tensOut), nearest);
  }

  private static long choose(long mask, long ifSet, long otherwise) {
    return (ifSet & mask) | (otherwise & ~mask);
  }

  private static long roundToOdd(long g1, long g0, long cp) {
    long z = ((g1 * cp) >>> 1) + Math.multiplyHigh(g0, cp);
    return (Math.multiplyHigh(g1, cp) + (z >>> 63))
        | (((z & Long.MAX_VALUE) + Long.MAX_VALUE) >>> 63);
  }

  /** Writes f·10ᵏ, where f has 16 or 17 digits. */
  private static int layOut(long f, int k, byte[] out, int from) {
    long sixteen = (f - LEAST_OF_17_DIGITS) >> 63;
    long digits = choose(sixteen, 10 * f, f);
    int point = k + DIGITS + (int) sixteen;
    if (point <= 0 && point > -3) {
      WORD.set(out, from, ZERO_POINT_ZEROS);
      int first = from + 2 - point;
      return first + digits(digits, out, first);
    }
    int count = digits(digits, out, from + 1);
    int whole = Math.max(1, point);
    for (int i = from; i < from + whole; i++) {
      out[i] = out[i + 1];
    }
    out[from + whole] = '.';
    int end = from + 1 + Math.max(count, whole + 1);
    return point > 0 ? end : negativeExponent(1 - point, out, end);
  }

  /** Writes 17 digits, and returns how many come before the trailing zeros. */
  private static int digits(long digits, byte[] out, int from) {
    long firstNine = Math.multiplyHigh(digits, 193_428_131_138_340_668L) >>> 20;
    long first = (firstNine * 1_441_151_881L) >>> 57;
    long middle = spread(firstNine - 100_000_000 * first);
    long last = spread(digits - 100_000_000 * firstNine);
    out[from] = (byte) ('0' + first);
    WORD.set(out, from + 1, middle | EIGHT_ZEROS);
    WORD.set(out, from + 9, last | EIGHT_ZEROS);
    return last != 0
        ? DIGITS - (Long.numberOfLeadingZeros(last) >> 3)
        : DIGITS - 8 - (Long.numberOfLeadingZeros(middle) >> 3);
  }

  /**
   * Eight digits, one to a byte and the first lowest, by dividing in all parts of a word at once.
   */
  private static long spread(long number) {
    long upper = (number * 109_951_163) >>> 40;
    long fours = upper | ((number - 10_000 * upper) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007fL;
    long pairs = hundreds | ((fours - 100 * hundreds) << 16);
    long tens = ((pairs * 103) >>> 10) & 0x000f_000f_000f_000fL;
    return tens | ((pairs - 10 * tens) << 8);
  }

  private static int negativeExponent(int size, byte[] out, int from) {
    int at = from;
    out[at++] = 'E';
    out[at++] = '-';
    if (size >= 10) {
      out[at++] = (byte) ('0' + size / 10);
    }
    out[at++] = (byte) ('0' + size % 10);
    return at;
  }
}
