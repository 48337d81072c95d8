package io.streamfolio.mandate;

import java.util.Map;
import java.util.function.Function;

/** An allocator's problem at one decision, which the mandate solves under its limits. Internal. */
@FunctionalInterface
public interface Optimiser {
  /**
   * Settles the objective.
   *
   * @param solver gives the best weights for any objective, for an allocator that tunes its own
   */
  Objective objective(Function<Objective, double[]> solver);

  /** Is told the weights that came of it. */
  default void solved(double[] weights) {}

  /** The allocator's diagnostics, with what solving has settled. */
  default Map<String, Double> tuned(Map<String, Double> before) {
    return before;
  }
}
