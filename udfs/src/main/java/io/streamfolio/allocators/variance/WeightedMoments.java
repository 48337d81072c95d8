package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.RecentRows.Frame;
import io.streamfolio.allocators.variance.solver.RiskMatrix;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** O-VAR's S = Σ λ^k·x_k·x_k' for each lane, and the linear algebra on it. */
interface WeightedMoments {
  /** Takes the next row. */
  void add(Frame frame);

  /** Takes the next row, and finds each lane's s = sign(−Σ k·λ^k·y_k·(1 − λ^k·y_k)) at its δ. */
  void add(Frame frame, double[] deltas, double[] signs);

  /** Of S with the row just added. */
  double trace(int lane);

  double forgettingFactor(int lane);

  void setForgettingFactor(int lane, double value);

  /** Comes first at a decision, but after λ is set. */
  void prepare(Frame frame, DeltaGrid[] grids);

  /** Chooses δ and finds the unconstrained β, in the lanes whose bits are set; spoils the rest. */
  void optimise(Frame frame, int lanes, DeltaGrid[] grids, double[] deltas, Lanes weights);

  /** A lane's S, for ridges from this one up. */
  RiskMatrix risk(Frame frame, int lane, double leastRidge);

  WeightedMoments follow(UniverseChange change);

  void write(DataOutput out) throws IOException;

  void read(DataInput in, int version) throws IOException;
}
