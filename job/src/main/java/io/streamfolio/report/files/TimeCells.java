package io.streamfolio.report.files;

import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The cells of recent times, which every portfolio repeats. Threads share it without a lock: an
 * entry is immutable, and one that is lost is made again.
 */
final class TimeCells {
  private static final int BITS = 17;
  private static final long GOLDEN_RATIO = 0x9e37_79b9_7f4a_7c15L;

  @SuppressWarnings("ArrayRecordComponent")
  private record Entry(long time, byte[] cell) {}

  private final @Nullable Entry[] entries = new Entry[1 << BITS];
  private final LongFunction<String> label;

  TimeCells(LongFunction<String> label) {
    this.label = label;
  }

  /** The cell with a comma on either side. */
  byte[] of(long time) {
    int slot = (int) ((time * GOLDEN_RATIO) >>> (Long.SIZE - BITS));
    Entry entry = entries[slot];
    if (entry == null || entry.time() != time) {
      entry = new Entry(time, Csv.bytes("," + Csv.cell(label.apply(time)) + ","));
      entries[slot] = entry;
    }
    return entry.cell();
  }
}
