package io.streamfolio.allocators;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;

/**
 * A small state machine that turns rows of returns into target weights.
 *
 * <p>Arrays belong to the caller: an allocator copies what it keeps, and changes only the array
 * given to {@link #target}. Equal calls must give equal bits, before and after a restore.
 */
public interface Allocator {
  /** Learns from the next row: one simple return for each instrument. */
  void observe(double[] returns);

  /** Fills in the target weights. Called once at each decision, and at no other time. */
  void target(double[] weights);

  /**
   * Returns an allocator that carries this one's learning over to a changed set of instruments.
   * This one is not used again.
   */
  Allocator follow(UniverseChange change);

  /** Writes all the state, whose size must not grow with the number of rows seen. */
  void write(DataOutput out) throws IOException;

  /** Reads what {@link #write} wrote, into an allocator newly made from the same arguments. */
  void read(DataInput in) throws IOException;

  /**
   * The version of what {@link #write} writes. Raise it when that changes, and read the older forms
   * in {@link #read(DataInput, int)}. State of a higher version is refused.
   */
  default int stateVersion() {
    return 1;
  }

  /** Reads what was written at this {@link #stateVersion}, which is at most the current one. */
  default void read(DataInput in, int version) throws IOException {
    read(in);
  }

  /** What the allocator tuned by itself for its latest target, by name, for the report. */
  default Map<String, Double> diagnostics() {
    return Map.of();
  }
}
