package io.streamfolio.sweep;

import org.jspecify.annotations.Nullable;

/**
 * Backtests that run together: some specs of one grid, a lane each, under some variants.
 *
 * @param view the features that they learn from; null unless they are R-EWRLS
 */
@SuppressWarnings("ArrayRecordComponent")
record Slot(int grid, int[] specs, int[] variants, @Nullable View view) {
  /** The window that its features come from; 0 if it needs none. */
  int window() {
    return view == null ? 0 : view.window();
  }

  int backtests() {
    return specs.length * variants.length;
  }
}
