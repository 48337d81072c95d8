package io.streamfolio.allocators.online;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.symmetric.SimplexProgram;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The weights of an {@link OnlineNewtonStep}, with the quadratic that they minimise. */
final class NewtonLearner {
  private final double slope;
  private final double[] weights;
  private final double[] linear;
  private final Matrix hessian;
  private final Matrix excess;
  private final SimplexProgram program;

  NewtonLearner(double slope, int instruments) {
    this.slope = slope;
    weights = Simplex.centre(instruments);
    linear = new double[instruments];
    hessian = new Matrix(instruments, instruments);
    for (int j = 0; j < instruments; j++) {
      hessian.set(j, j, 1);
    }
    excess = new Matrix(1, instruments);
    program = new SimplexProgram(instruments);
  }

  /** Only to be read. */
  double[] weights() {
    return weights;
  }

  void observe(double[] returns) {
    double earned = Simplex.dot(weights, returns);
    if (!(1 + earned > Simplex.LEAST_RELATIVE)) {
      return; // The log of a total loss has no gradient.
    }
    double share = 1 / (1 + earned);
    for (int j = 0; j < returns.length; j++) {
      excess.set(0, j, (returns[j] - earned) * share);
      linear[j] += slope * excess.get(0, j);
    }
    hessian.addSquare(excess);
    program.minimise(hessian, linear, weights);
  }

  /** A joiner is taken to have earned what the portfolio did, which is u = 0 on every past row. */
  NewtonLearner follow(UniverseChange change) {
    int d = change.instruments();
    NewtonLearner next = new NewtonLearner(slope, d);
    System.arraycopy(change.weights(weights), 0, next.weights, 0, d);
    System.arraycopy(change.vector(linear, j -> 0), 0, next.linear, 0, d);
    next.hessian.set(change.matrix(hessian.toArrays(), 1));
    next.program.minimise(next.hessian, next.linear, next.weights);
    return next;
  }

  void write(DataOutput out) throws IOException {
    ArrayIo.write(out, weights, linear);
    ArrayIo.write(out, hessian.toArrays());
  }

  void read(DataInput in) throws IOException {
    ArrayIo.read(in, weights, linear);
    double[][] rows = new double[weights.length][weights.length];
    ArrayIo.read(in, rows);
    hessian.set(rows);
  }
}
