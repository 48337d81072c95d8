package io.streamfolio.sweep;

import io.streamfolio.allocators.rewrls.Model;
import java.util.Comparator;

/** The parameters that decide R-EWRLS's samples. Backtests with the same view share them. */
record View(int window, int rank, Scaling scaling) {
  /** By rising rank within a window, which lets each denoising build on the last. */
  static final Comparator<View> ORDER =
      Comparator.comparingInt(View::window)
          .thenComparingInt(View::rank)
          .thenComparingInt(view -> view.scaling.window)
          .thenComparingDouble(view -> view.scaling.nu);

  /** The parameters of the robust scale. */
  record Scaling(int window, double nu) {}

  static View of(Model model) {
    return new View(model.window(), model.rank(), new Scaling(model.scaleWindow(), model.nu()));
  }
}
