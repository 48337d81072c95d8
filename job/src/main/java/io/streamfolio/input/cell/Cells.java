package io.streamfolio.input.cell;

import java.util.Arrays;

/** One row's trimmed cells in one buffer, so that reading a cell allocates nothing. */
public final class Cells {
  private char[] chars;
  private int[] ends;
  private boolean[] typed;
  private int size;
  private long line;

  public Cells() {
    this(new char[256], new int[16], new boolean[16]);
  }

  private Cells(char[] chars, int[] ends, boolean[] typed) {
    this.chars = chars;
    this.ends = ends;
    this.typed = typed;
  }

  public void begin(long number) {
    line = number;
    size = 0;
  }

  /** Adds a cell; {@code isTyped} says that a number or a date was stored as such, not as text. */
  public void add(String text, boolean isTyped) {
    add(text.toCharArray(), 0, text.length());
    typed[size - 1] = isTyped;
  }

  public void add(char[] source, int from, int to) {
    while (from < to && isSpace(source[from])) {
      from++;
    }
    while (from < to && isSpace(source[to - 1])) {
      to--;
    }
    int start = length();
    int end = start + to - from;
    if (end > chars.length) {
      chars = Arrays.copyOf(chars, 2 * end);
    }
    if (size == ends.length) {
      ends = Arrays.copyOf(ends, 2 * size + 1);
      typed = Arrays.copyOf(typed, ends.length);
    }
    System.arraycopy(source, from, chars, start, to - from);
    typed[size] = false;
    ends[size++] = end;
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
    Cells copy =
        new Cells(
            Arrays.copyOf(chars, length()), Arrays.copyOf(ends, size), Arrays.copyOf(typed, size));
    copy.size = size;
    copy.line = line;
    return copy;
  }

  public long line() {
    return line;
  }

  public int size() {
    return size;
  }

  /** The number of characters in all cells. */
  public int length() {
    return size == 0 ? 0 : ends[size - 1];
  }

  public char[] chars() {
    return chars;
  }

  /** Where a cell starts in {@link #chars}. Cells beyond the last are empty. */
  public int from(int cell) {
    return cell == 0 ? 0 : to(cell - 1);
  }

  public int to(int cell) {
    return cell < size ? ends[cell] : length();
  }

  public boolean isEmpty(int cell) {
    return from(cell) == to(cell);
  }

  public boolean isTyped(int cell) {
    return cell < size && typed[cell];
  }

  public boolean hasDigit(int cell) {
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
    int length = length();
    for (int i = 0; i < length; i++) {
      if ("-=_+:* ".indexOf(chars[i]) < 0) {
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
