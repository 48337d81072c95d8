package io.streamfolio.report.html;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** A series of any length in a bounded list: whenever that is full, neighbours are merged. */
final class Buckets<T> {
  private final int pairs;
  private final BinaryOperator<T> merge;
  private final List<T> full = new ArrayList<>();
  private @Nullable T open;
  private long inOpen;
  private long width = 1;

  /** Keeps at most {@code capacity} buckets; {@code merge} takes the earlier one first. */
  Buckets(int capacity, BinaryOperator<T> merge) {
    this.pairs = capacity / 2;
    this.merge = merge;
  }

  void add(T item) {
    if (full.size() == 2 * pairs) {
      for (int i = 0; i < pairs; i++) {
        full.set(i, merge.apply(full.get(2 * i), full.get(2 * i + 1)));
      }
      full.subList(pairs, full.size()).clear();
      width *= 2;
    }
    open = open == null ? item : merge.apply(open, item);
    if (++inOpen == width) {
      full.add(open);
      open = null;
      inOpen = 0;
    }
  }

  /** The items in each bucket; the last may hold fewer. */
  long width() {
    return width;
  }

  List<T> toList() {
    List<T> all = new ArrayList<>(full);
    if (open != null) {
      all.add(open);
    }
    return all;
  }
}
