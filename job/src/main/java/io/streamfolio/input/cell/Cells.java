package io.streamfolio.input.cell;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;

/**
 * One row's trimmed cells in one buffer, so that reading a cell allocates nothing. A number or a
 * time from a binary file is kept as it is, and spelled out only if someone asks for its text.
 */
public final class Cells {
  /** Of a time that names no zone. */
  public static final int NO_OFFSET = Integer.MIN_VALUE;

  /** Of a date. */
  public static final int NO_CLOCK = Integer.MAX_VALUE;

  private static final int UNSPELLED = -1;
  private static final int LONGEST_SPELLING = 48;

  private static final byte TEXT = 0;
  private static final byte TYPED_TEXT = 1;
  private static final byte REAL = 2;
  private static final byte WHOLE = 3;
  private static final byte TIME = 4;

  private char[] chars = new char[256];
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private byte[] kinds = new byte[16];
  private long[] bits = new long[16];
  private int[] offsets = new int[16];
  private int size;
  private int length;
  private boolean binary;
  private long line;

  public Cells() {}

  public void begin(long number) {
    line = number;
    size = 0;
    length = 0;
    binary = false;
  }

  /** Adds a cell; {@code isTyped} says that a number or a date was stored as such, not as text. */
  public void add(String text, boolean isTyped) {
    add(text.toCharArray(), 0, text.length());
    kinds[size - 1] = isTyped ? TYPED_TEXT : TEXT;
  }

  public void add(char[] source, int from, int to) {
    while (from < to && isSpace(source[from])) {
      from++;
    }
    while (from < to && isSpace(source[to - 1])) {
      to--;
    }
    reserve(TEXT, to - from);
    System.arraycopy(source, from, chars, starts[size], to - from);
    ends[size++] = length;
  }

  /** NaN is a missing value. */
  public void addNumber(double value) {
    if (Double.isFinite(value)) {
      addBinary(REAL, Double.doubleToRawLongBits(value), 0);
    } else {
      add(Double.isNaN(value) ? "" : Double.toString(value), false);
    }
  }

  public void addWhole(long value) {
    addBinary(WHOLE, value, 0);
  }

  /**
   * Adds a time.
   *
   * @param localMicros on its own clock, from 1970
   * @param offset in seconds from UTC, or {@link #NO_OFFSET} or {@link #NO_CLOCK}
   */
  public void addTime(long localMicros, int offset) {
    addBinary(TIME, localMicros, offset);
  }

  private void addBinary(byte kind, long value, int offset) {
    reserve(kind, LONGEST_SPELLING);
    binary = true;
    bits[size] = value;
    offsets[size] = offset;
    ends[size++] = UNSPELLED;
  }

  private void reserve(byte kind, int room) {
    if (length + room > chars.length) {
      chars = Arrays.copyOf(chars, 2 * (length + room));
    }
    if (size == ends.length) {
      resize(2 * size + 1);
    }
    kinds[size] = kind;
    starts[size] = length;
    length += room;
  }

  private void resize(int cells) {
    starts = Arrays.copyOf(starts, cells);
    ends = Arrays.copyOf(ends, cells);
    kinds = Arrays.copyOf(kinds, cells);
    bits = Arrays.copyOf(bits, cells);
    offsets = Arrays.copyOf(offsets, cells);
  }

  /** Includes a stray byte-order mark, a zero-width space and the end mark of DOS files. */
  public static boolean isSpace(char c) {
    if (c < 0x80) {
      return c <= ' ' && (c == ' ' || c == '\t' || c == '\r' || c == '\n' || c == 0x1a);
    }
    return Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b;
  }

  /** A row that stays as it is when this one is reused. */
  public Cells copy() {
    Cells copy = new Cells();
    copy.chars = Arrays.copyOf(chars, length);
    copy.starts = starts;
    copy.ends = ends;
    copy.kinds = kinds;
    copy.bits = bits;
    copy.offsets = offsets;
    copy.resize(size);
    copy.size = size;
    copy.length = length;
    copy.binary = binary;
    copy.line = line;
    return copy;
  }

  public long line() {
    return line;
  }

  public int size() {
    return size;
  }

  /** The number of characters in all cells, at most. */
  public int length() {
    return length;
  }

  public char[] chars() {
    return chars;
  }

  /** Where a cell starts in {@link #chars}. Cells beyond the last are empty. */
  public int from(int cell) {
    return cell < size ? starts[cell] : length;
  }

  public int to(int cell) {
    if (cell >= size) {
      return length;
    } else if (ends[cell] == UNSPELLED) {
      String text = spelling(cell);
      text.getChars(0, text.length(), chars, starts[cell]);
      ends[cell] = starts[cell] + text.length();
    }
    return ends[cell];
  }

  private String spelling(int cell) {
    if (kinds[cell] != TIME) {
      double value = number(cell);
      boolean whole = kinds[cell] == WHOLE || (value == Math.rint(value) && Math.abs(value) < 1e18);
      return whole
          ? Long.toString(kinds[cell] == WHOLE ? bits[cell] : (long) value)
          : Double.toString(value);
    }
    LocalDateTime time = Stamp.dateTime(bits[cell]);
    return switch (offsets[cell]) {
      case NO_CLOCK -> time.toLocalDate().toString();
      case NO_OFFSET -> time.toString();
      default -> time.toString() + ZoneOffset.ofTotalSeconds(offsets[cell] / 60 * 60);
    };
  }

  public boolean isEmpty(int cell) {
    return cell >= size || starts[cell] == ends[cell];
  }

  public boolean isTyped(int cell) {
    return cell < size && kinds[cell] != TEXT;
  }

  /** Whether {@link #number} has it, with no need to parse. */
  public boolean isBinaryNumber(int cell) {
    return cell < size && (kinds[cell] == REAL || kinds[cell] == WHOLE);
  }

  public double number(int cell) {
    return kinds[cell] == WHOLE ? (double) bits[cell] : Double.longBitsToDouble(bits[cell]);
  }

  /** Whether {@link #localMicros} and {@link #offset} have it, as given to {@link #addTime}. */
  public boolean isBinaryTime(int cell) {
    return cell < size && kinds[cell] == TIME;
  }

  public long localMicros(int cell) {
    return bits[cell];
  }

  public int offset(int cell) {
    return offsets[cell];
  }

  public boolean hasDigit(int cell) {
    if (cell < size && kinds[cell] >= REAL) {
      return true;
    }
    for (int i = from(cell), end = to(cell); i < end; i++) {
      if (Character.isDigit(chars[i])) {
        return true;
      }
    }
    return false;
  }

  public String text(int cell) {
    return new String(chars, from(cell), to(cell) - from(cell));
  }

  /** The number of cells up to the last that is not empty. */
  public int width() {
    int width = size;
    while (width > 0 && isEmpty(width - 1)) {
      width--;
    }
    return width;
  }

  /** The number of cells that are not empty. */
  public int filled() {
    int filled = 0;
    for (int cell = 0; cell < size; cell++) {
      filled += isEmpty(cell) ? 0 : 1;
    }
    return filled;
  }

  /** Whether the row is empty, or only a rule such as {@code -----}. */
  public boolean isBlank() {
    for (int i = 0; i < length; i++) {
      if (binary || "-=_+:* ".indexOf(chars[i]) < 0) {
        return false;
      }
    }
    return length == 0 || length >= 3 * filled();
  }

  /** The cells that are not empty, with spaces between them. */
  public String joined() {
    StringBuilder text = new StringBuilder();
    for (int cell = 0; cell < size; cell++) {
      if (!isEmpty(cell)) {
        text.append(text.isEmpty() ? "" : " ").append(text(cell));
      }
    }
    return text.toString();
  }
}
