package io.streamfolio.allocators;

import io.streamfolio.market.RowRing;

/** The latest rows that an allocator has seen, which can follow a change of its instruments. */
public final class RowWindow extends RowRing {
  public RowWindow(int capacity, int width) {
    super(capacity, width);
  }

  /** The same rows for a changed universe; {@code logs} says that they hold log returns. */
  public RowWindow follow(UniverseChange change, boolean logs) {
    RowWindow window = new RowWindow(capacity(), change.instruments());
    copyTo(window, change, logs);
    return window;
  }
}
