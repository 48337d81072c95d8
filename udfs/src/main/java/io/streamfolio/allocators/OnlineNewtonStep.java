package io.streamfolio.allocators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The online Newton step (Agarwal, Hazan, Kale and Schapire). With gradients g = a/w'a of the log
 * return, A = I + Σgg' and b = (1 + 1/β)·Σg, the weights are δA⁻¹b, projected onto the simplex in
 * the norm of A.
 *
 * <p>On the simplex that is the minimum of ½w'(I + Σuu')w + (1 − δ(1 + 1/β))·w'Σu, with u = g − 1.
 * This form needs no inverse, and leaves out the part of A that grows with every row and would
 * swamp small returns.
 */
final class OnlineNewtonStep implements Allocator {
  private static final Parameter BETA =
      Parameter.real("beta", 1, 1e-6, 1e6, "Lower values give past gradients more pull");
  private static final Parameter DELTA =
      Parameter.positive("delta", 0.125, 1e6, "Scale of the Newton step");
  private static final Parameter ETA =
      Parameter.real("eta", 0, 0, 1, "Share of the target that is held in equal weights");
  static final AllocatorType TYPE =
      AllocatorType.of(
          "ons",
          "Online Newton step: a second-order learner of constant weights",
          (spec, setting) -> start(spec, setting.instruments()),
          BETA,
          DELTA,
          ETA);

  private final Spec spec;
  private final double slope;
  private final double mixing;
  private final double[] weights;
  private final double[][] hessian;
  private final double[] linear;
  private final double[] excess;
  private final SimplexProgram program;

  private OnlineNewtonStep(Spec spec, double[] weights, double[][] hessian, double[] linear) {
    this.spec = spec;
    this.weights = weights;
    this.hessian = hessian;
    this.linear = linear;
    slope = 1 - spec.real(DELTA) * (1 + 1 / spec.real(BETA));
    mixing = spec.real(ETA);
    excess = new double[weights.length];
    program = new SimplexProgram(weights.length);
  }

  private static OnlineNewtonStep start(Spec spec, int instruments) {
    double[][] identity = new double[instruments][instruments];
    for (int j = 0; j < instruments; j++) {
      identity[j][j] = 1;
    }
    return new OnlineNewtonStep(
        spec, Simplex.centre(instruments), identity, new double[instruments]);
  }

  @Override
  public void observe(double[] returns) {
    double earned = Simplex.dot(weights, returns);
    if (!(1 + earned > Simplex.LEAST_RELATIVE)) {
      return; // The log of a total loss has no gradient.
    }
    for (int j = 0; j < excess.length; j++) {
      excess[j] = (returns[j] - earned) / (1 + earned);
      linear[j] += slope * excess[j];
    }
    for (int i = 0; i < excess.length; i++) {
      double[] row = hessian[i];
      double scale = excess[i];
      for (int j = 0; j < excess.length; j++) {
        row[j] += scale * excess[j];
      }
    }
    program.minimise(hessian, linear, weights);
  }

  @Override
  public void target(double[] target) {
    for (int j = 0; j < weights.length; j++) {
      target[j] = (1 - mixing) * weights[j] + mixing / weights.length;
    }
  }

  /** A joiner is taken to have earned what the portfolio did, which is u = 0 on every past row. */
  @Override
  public Allocator follow(UniverseChange change) {
    OnlineNewtonStep next =
        new OnlineNewtonStep(
            spec,
            change.weights(weights),
            change.matrix(hessian, 1),
            change.vector(linear, j -> 0));
    next.program.minimise(next.hessian, next.linear, next.weights);
    return next;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ArrayIo.write(out, weights, linear);
    ArrayIo.write(out, hessian);
  }

  @Override
  public void read(DataInput in) throws IOException {
    ArrayIo.read(in, weights, linear);
    ArrayIo.read(in, hessian);
  }
}
