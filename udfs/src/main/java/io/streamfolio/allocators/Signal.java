package io.streamfolio.allocators;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The part of an allocator that grid points share, such as a forecast or a covariance.
 *
 * <p>A sweep runs it up to {@link #MOST_AHEAD} rows ahead of its rules, so a frame must stay as it
 * is for that long, or until it is handed in again.
 *
 * @param <F> what it hands to its rules for one row
 */
public interface Signal<F> {
  int MOST_AHEAD = 64;

  /** Room for one row. */
  F newFrame();

  /** Learns from the next row, and fills in what {@link Rule#observe} needs. */
  void observe(double[] returns, F frame);

  /** Fills in all that {@link Rule#target} needs, at a decision. The frame may be a new one. */
  default void decide(F frame) {}

  /** As {@link Allocator#follow}. Earlier frames are not handed to the new signal. */
  Signal<F> follow(UniverseChange change);

  void write(DataOutput out) throws IOException;

  /** Reads what was written at this {@link Design#stateVersion}, into a signal newly made. */
  void read(DataInput in, int version) throws IOException;
}
