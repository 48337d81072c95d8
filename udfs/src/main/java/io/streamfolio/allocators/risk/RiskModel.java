package io.streamfolio.allocators.risk;

import io.streamfolio.numerics.Lanes;

/** Turns covariances into weights, for several samples at a time. It keeps only scratch space. */
interface RiskModel {
  /**
   * Fills in weights that sum to one, with none on an instrument that did not move, for each lane
   * whose sample {@link CentredSample#needsModel}. It may spoil the other lanes.
   */
  void weigh(CentredSample[] samples, Lanes weights);

  /** Makes a model for so many instruments, and up to so many samples at a time. */
  @FunctionalInterface
  interface Factory {
    RiskModel create(int instruments, int lanes);
  }
}
