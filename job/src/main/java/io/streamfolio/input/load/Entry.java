package io.streamfolio.input.load;

/** A view of one stored row: its time, where it was read, and its values. */
public final class Entry {
  /** The time; the part and line; the instrument and the number of values. */
  public static final int HEAD = 3;

  // Where the other numbers of an interpreted value are, if the loader keeps them.
  public static final int CLOSE = 1;
  public static final int VOLUME = 2;

  static final int LINE_BITS = 40;
  static final long LINE_MASK = (1L << LINE_BITS) - 1;

  private long[] words = new long[HEAD];
  private int at;

  /** Fills in the head of an entry. */
  static void head(long[] words, long micros, int part, long line, int instrument, int values) {
    words[0] = micros;
    words[1] = (long) part << LINE_BITS | line;
    words[2] = (long) instrument << 32 | values;
  }

  /** Fills in the head of an entry that stands for this one. */
  public void headOf(long[] successor, long micros, int instrument, int values) {
    head(successor, micros, part(origin()), origin() & LINE_MASK, instrument, values);
  }

  public long line() {
    return origin() & LINE_MASK;
  }

  static int length(long[] words, int at) {
    return HEAD + (int) words[at + 2];
  }

  void point(long[] buffer, int offset) {
    words = buffer;
    at = offset;
  }

  long[] words() {
    return words;
  }

  int offset() {
    return at;
  }

  public long micros() {
    return words[at];
  }

  /** The part and the line in one number, which rises in the order of reading. */
  public long origin() {
    return words[at + 1];
  }

  public static int part(long origin) {
    return (int) (origin >>> LINE_BITS);
  }

  /** How many values it has. */
  public int size(Part part) {
    return part.isLong() ? 1 : part.ids().length;
  }

  /** Of a listed part, this is the listing; {@link Loader#instrument} knows which that is. */
  public int instrument(Part part, int index) {
    return part.isLong() ? (int) (words[at + 2] >> 32) : part.ids()[index];
  }

  public double value(int index) {
    return Double.longBitsToDouble(words[at + HEAD + index]);
  }

  /** Of two entries with one time, the one with the higher sequence is the later. */
  public long sequence(Part part) {
    if (part.sequenced()) {
      return words[at + length(words, at) - 1];
    }
    return part.newestFirst() ? origin() ^ LINE_MASK : origin();
  }
}
