package io.streamfolio.mandate;

import io.streamfolio.BadInputException;
import io.streamfolio.numerics.Decimals;
import io.streamfolio.numerics.Projection;

/**
 * What a portfolio may hold, and the nearest weights that keep to it. An absent limit is infinite.
 */
public interface WeightLimits {
  boolean longOnly();

  /** The largest size of one position, long or short. */
  double maxWeight();

  /** The largest sum of the positions' sizes. */
  double maxGross();

  /** The relative rounding error allowed to a sum of weights. */
  private static double rounding() {
    return 1e-13;
  }

  /** Whether there is any limit. */
  default boolean restricts() {
    return longOnly() || Double.isFinite(maxWeight()) || Double.isFinite(maxGross());
  }

  /**
   * Checks that a fully invested portfolio of this many instruments can keep the limits.
   *
   * @throws BadInputException if none can
   */
  default void requireFeasible(int instruments) {
    if (maxGross() < 1) {
      throw new BadInputException(
          "--max-gross %s is less than a fully invested portfolio holds; give at least 1"
              .formatted(Decimals.format(maxGross())));
    }
    requireRoom(instruments, "--max-weight ");
  }

  /** Checks the largest weight alone, which the message calls {@code option}. */
  default void requireRoom(int instruments, String option) {
    if (!hasRoom(instruments)) {
      throw new BadInputException(
          "%s%s is too small to invest fully in %d instrument%s; give at least %s"
              .formatted(
                  option,
                  Decimals.format(maxWeight()),
                  instruments,
                  instruments == 1 ? "" : "s",
                  Decimals.format(Math.ceil(1e6 / instruments) / 1e6)));
    }
  }

  /** Whether fully invested weights of this many instruments can keep the limits. */
  default boolean allowsFullInvestment(int instruments) {
    return maxGross() >= 1 && hasRoom(instruments);
  }

  private boolean hasRoom(int instruments) {
    return instruments * maxWeight() >= 1 - rounding();
  }

  /**
   * Moves the weights to the nearest ones, in Euclidean distance, that keep the limits. Fully
   * invested weights stay fully invested if the limits allow it; otherwise the remainder is cash.
   * Weights that keep the limits already are not touched. The gross limit holds up to the rounding
   * of its sum, and the others exactly.
   */
  default void project(double[] weights) {
    if (allows(weights)) {
      return;
    }
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    boolean invested = Math.abs(sum - 1) <= 1e-9;
    if (invested && allowsFullInvestment(weights.length)) {
      projectInvested(weights);
    } else {
      projectWithCash(weights);
    }
  }

  /** Whether {@link #project} would leave these weights as they are. */
  default boolean allows(double[] weights) {
    for (double weight : weights) {
      if (weight < minWeight() || weight > maxWeight()) {
        return false;
      }
    }
    return allowsGross(weights);
  }

  private boolean allowsGross(double[] weights) {
    double gross = 0;
    for (double weight : weights) {
      gross += Math.abs(weight);
    }
    return gross <= maxGross() * (1 + rounding());
  }

  private double minWeight() {
    return longOnly() ? 0 : -maxWeight();
  }

  private void projectInvested(double[] weights) {
    double[] longs = weights.clone();
    Projection.ontoSum(weights, maxGross() == 1 ? 0 : minWeight(), maxWeight(), 1);
    if (allowsGross(weights)) {
      return;
    }
    // The gross limit binds, which fixes the sum of each side and so separates the two.
    double[] shorts = new double[longs.length];
    for (int j = 0; j < shorts.length; j++) {
      shorts[j] = -longs[j];
    }
    Projection.ontoSum(longs, 0, maxWeight(), (maxGross() + 1) / 2);
    Projection.ontoSum(shorts, 0, maxWeight(), (maxGross() - 1) / 2);
    for (int j = 0; j < weights.length; j++) {
      weights[j] = longs[j] - shorts[j];
    }
  }

  private void projectWithCash(double[] weights) {
    double[] sizes = new double[weights.length];
    for (int j = 0; j < weights.length; j++) {
      sizes[j] = longOnly() ? Math.max(weights[j], 0) : Math.abs(weights[j]);
      weights[j] = Math.max(minWeight(), Math.min(weights[j], maxWeight()));
    }
    if (allowsGross(weights)) {
      return;
    }
    Projection.ontoSum(sizes, 0, maxWeight(), maxGross());
    for (int j = 0; j < weights.length; j++) {
      weights[j] = weights[j] < 0 ? 0 - sizes[j] : sizes[j];
    }
  }
}
