package io.streamfolio.allocators.rewrls;

import static io.streamfolio.numerics.Lanes.LEAD;
import static io.streamfolio.numerics.Lanes.WIDTH;

import io.streamfolio.numerics.Lanes;
import java.util.ArrayList;
import java.util.List;

/**
 * The lower triangle of Q and the vector β, for each lane of a {@link Recursion}. A sample's
 * update, Q − shrink·pp' and β + step·p, waits for the next sample, so that Q is traversed once a
 * row.
 */
abstract class Inverse {
  // Where in the sums each lane's value is, from the lane's number on.
  static final int SHRINK = 0;
  static final int STEP = WIDTH;

  /** x̃'p. */
  static final int ENERGY = 2 * WIDTH;

  /** x̃'β. */
  static final int FIT = 3 * WIDTH;

  /** p'p. */
  static final int NORM = 4 * WIDTH;

  static final int TRACE = 5 * WIDTH;

  final int lanes;
  final double[] sums = new double[6 * WIDTH];
  final double[] beta;

  /** The p of the update that waits. */
  double[] direction;

  Inverse(int length, int lanes) {
    this.lanes = lanes;
    beta = new double[LEAD + length * lanes];
    direction = new double[beta.length];
  }

  /** Applies the update that waits, then finds p = Qx̃ and its sums. */
  abstract void multiply(Lanes samples);

  /** Q's entry at j ≤ i, without the update that waits. */
  abstract double get(int i, int j, int lane);

  abstract void set(int i, int j, int lane, double value);

  /** The arrays that hold Q. */
  abstract List<double[]> matrix();

  /** Where a lane's j-th entry is in {@link #beta} and {@link #direction}. */
  final int at(int j, int lane) {
    return LEAD + j * lanes + lane;
  }

  final double coefficient(int j, int lane) {
    return Math.fma(sums[STEP + lane], direction[at(j, lane)], beta[at(j, lane)]);
  }

  /** Q's entry at j ≤ i, with the update that waits. */
  final double entry(int i, int j, int lane) {
    return get(i, j, lane) - sums[SHRINK + lane] * direction[at(i, lane)] * direction[at(j, lane)];
  }

  final double[][] state() {
    List<double[]> arrays = new ArrayList<>(List.of(sums, beta, direction));
    arrays.addAll(matrix());
    return arrays.toArray(double[][]::new);
  }
}
