package io.streamfolio.allocators;

import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of an allocator that is each point's own, for several points in {@link Lanes}. A lane
 * that fails numerically gives NaN, and leaves the others alone.
 *
 * @param <F> what its {@link Signal} hands it for one row, which is only to be read
 */
public interface Rule<F> {
  /** Learns from the next row. */
  default void observe(F frame) {}

  /** Fills in every lane's target weights, at a decision. */
  void target(F frame, Lanes weights);

  /**
   * The problem whose solution is to replace a lane's weights, asked for just after {@link
   * #target}; null if they stand. It is solved before the rule is called again. For built-in rules
   * only.
   */
  default @Nullable Optimiser optimiser(F frame, int lane) {
    return null;
  }

  /** As {@link Allocator#follow}. */
  Rule<F> follow(UniverseChange change);

  /**
   * Asked just before the last training row, of a rule that several schedules share: whether they
   * can go on sharing it. If not, each gets a copy.
   */
  default boolean staysShared() {
    return true;
  }

  /** As {@link Allocator#diagnostics}. */
  default Map<String, Double> diagnostics(int lane) {
    return Map.of();
  }

  /** The rule of a signal that finds the weights itself: a frame has them for each view. */
  static Rule<double[][]> selecting(int[] views) {
    return new Rule<>() {
      @Override
      public void target(double[][] found, Lanes weights) {
        weights.select(found, views);
      }

      @Override
      public Rule<double[][]> follow(UniverseChange change) {
        return this;
      }
    };
  }

  default void write(DataOutput out) throws IOException {}

  /** Reads what was written at this {@link Design#stateVersion}, into a rule newly made. */
  default void read(DataInput in, int version) throws IOException {}
}
