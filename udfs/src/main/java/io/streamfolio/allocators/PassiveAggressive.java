package io.streamfolio.allocators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * PAMR (Li, Zhao, Hoi and Gopalkrishnan). With relatives a = 1 + x, loss = max(0, w'a − ε) and u =
 * a − mean(a), the weights move by −τ·u and are projected onto the simplex. τ is loss/u'u in
 * variant 0, at most C in variant 1, and loss/(u'u + 1/2C) in variant 2.
 */
final class PassiveAggressive implements Allocator {
  private static final Parameter VARIANT =
      Parameter.integer("variant", 0, 0, 2, "0 takes the full step, 1 caps it, and 2 softens it");
  private static final Parameter EPSILON =
      Parameter.real("epsilon", 0.5, 0, 1e6, "Price relative above which the weights move");
  private static final Parameter AGGRESSIVENESS =
      Parameter.positive("c", 500, 1e12, "Aggressiveness of variants 1 and 2");
  static final AllocatorType TYPE =
      AllocatorType.of(
          "pamr",
          "Passive-aggressive mean reversion: buys the last row's losers",
          (spec, setting) -> new PassiveAggressive(spec, Simplex.centre(setting.instruments())),
          VARIANT,
          EPSILON,
          AGGRESSIVENESS);

  private final Spec spec;
  private final double threshold;
  private final double largestStep;
  private final double softening;
  private final double[] weights;
  private final double[] deviations;

  private PassiveAggressive(Spec spec, double[] weights) {
    this.spec = spec;
    this.weights = weights;
    int variant = spec.integer(VARIANT);
    threshold = spec.real(EPSILON);
    largestStep = variant == 1 ? spec.real(AGGRESSIVENESS) : Double.POSITIVE_INFINITY;
    softening = variant == 2 ? 0.5 / spec.real(AGGRESSIVENESS) : 0;
    deviations = new double[weights.length];
  }

  @Override
  public void observe(double[] returns) {
    double loss = 1 - threshold + Simplex.dot(weights, returns);
    double squares = Simplex.deviations(returns, deviations);
    if (loss > 0 && squares > 0) {
      Simplex.step(weights, -Math.min(loss / (squares + softening), largestStep), deviations);
    }
  }

  @Override
  public void target(double[] target) {
    System.arraycopy(weights, 0, target, 0, weights.length);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return new PassiveAggressive(spec, change.weights(weights));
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
