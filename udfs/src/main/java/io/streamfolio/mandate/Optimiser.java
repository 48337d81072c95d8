package io.streamfolio.mandate;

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

  /** Those of the allocator's diagnostics that solving has settled. */
  default Map<String, Double> tuned() {
    return Map.of();
  }
}
