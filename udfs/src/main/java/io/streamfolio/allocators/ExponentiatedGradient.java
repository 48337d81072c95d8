package io.streamfolio.allocators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Helmbold et al.: with relatives a = 1 + x, multiply w_j by exp(η·a_j / w'a) and normalise. */
final class ExponentiatedGradient implements Allocator {
  private static final Parameter ETA = Parameter.real("eta", 0.05, 0, 100, "Learning rate");
  static final AllocatorType TYPE =
      AllocatorType.of(
          "eg",
          "Exponentiated gradient: leans slowly towards recent winners",
          (spec, setting) ->
              new ExponentiatedGradient(spec.real(ETA), Simplex.centre(setting.instruments())),
          ETA);

  private final double learningRate;
  private final double[] weights;

  private ExponentiatedGradient(double learningRate, double[] weights) {
    this.learningRate = learningRate;
    this.weights = weights;
  }

  @Override
  public void observe(double[] returns) {
    double growth = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < weights.length; j++) {
      growth += weights[j] * (1 + returns[j]);
      best = weights[j] > 0 ? Math.max(best, returns[j]) : best;
    }
    if (!(growth > 0)) {
      return;
    }
    for (int j = 0; j < weights.length; j++) {
      // Measured from the best return, which normalising cancels, exp cannot overflow.
      weights[j] *= StrictMath.exp(learningRate * Math.min(returns[j] - best, 0) / growth);
    }
    Simplex.normalise(weights);
  }

  @Override
  public void target(double[] target) {
    System.arraycopy(weights, 0, target, 0, weights.length);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return new ExponentiatedGradient(learningRate, change.weights(weights));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ArrayIo.write(out, weights);
  }

  @Override
  public void read(DataInput in) throws IOException {
    ArrayIo.read(in, weights);
  }
}
