package io.streamfolio.allocators.risk;

import io.streamfolio.numerics.SymmetricLanes;
import java.util.Arrays;
import java.util.List;

/** Turns covariances into weights, for several samples at a time. It keeps only scratch space. */
interface RiskModel {
  /** For each sample, of two instruments or more, weights that sum to one. */
  double[][] weights(List<CentredSample> samples);

  /** Makes a model for up to so many instruments, and so many samples at a time. */
  @FunctionalInterface
  interface Factory {
    RiskModel create(int instruments, int lanes);
  }

  /** Puts the first rows of a triangle in a lane, with the identity after them. */
  static void place(double[] triangle, int size, SymmetricLanes matrix, int lane) {
    Arrays.fill(triangle, SymmetricLanes.start(size), triangle.length, 0);
    for (int i = size; i < matrix.order(); i++) {
      triangle[SymmetricLanes.start(i) + i] = 1;
    }
    matrix.entries().set(lane, triangle);
  }
}
