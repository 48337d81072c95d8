package io.streamfolio.allocators;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * CWMR in its variance form (Li, Hoi, Zhao and Gopalkrishnan). The weights are the mean μ of a
 * normal distribution with a diagonal covariance Σ. Each row moves that distribution as little as
 * makes μ'a + φ·a'Σa at most ε, for the relatives a = 1 + x: μ ← μ − λΣ(a − ā), projected onto the
 * simplex, and Σ⁻¹ ← Σ⁻¹ + 2λφ·diag(a)², scaled back to its first trace, 1/d.
 */
final class ConfidenceWeighted implements Allocator {
  private static final Parameter PHI =
      Parameter.real("phi", 2, 0, 1e6, "Confidence, as a normal quantile");
  private static final Parameter EPSILON =
      Parameter.real("epsilon", 0.5, 0, 1e6, "Price relative that the last row should stay under");
  static final AllocatorType TYPE =
      AllocatorType.of(
          "cwmr",
          "Confidence-weighted mean reversion: like pamr, with a variance for each weight",
          (spec, setting) ->
              new ConfidenceWeighted(
                  spec,
                  Simplex.centre(setting.instruments()),
                  Simplex.centre(setting.instruments())),
          PHI,
          EPSILON);

  private final Spec spec;
  private final double confidence;
  private final double threshold;
  private final double[] weights;

  /** The diagonal of Σ over its trace. */
  private final double[] shares;

  private final double[] direction;

  private ConfidenceWeighted(Spec spec, double[] weights, double[] shares) {
    this.spec = spec;
    this.weights = weights;
    this.shares = shares;
    confidence = spec.real(PHI);
    threshold = spec.real(EPSILON);
    direction = new double[weights.length];
  }

  @Override
  public void observe(double[] returns) {
    if (Simplex.deviations(returns, direction) == 0) {
      return;
    }
    int d = weights.length;
    double centre = Simplex.dot(shares, direction);
    double variance = 0;
    double spread = 0;
    for (int j = 0; j < d; j++) {
      double deviation = direction[j] - centre;
      direction[j] = shares[j] / d * deviation;
      spread += direction[j] * deviation;
      variance += shares[j] / d * (1 + returns[j]) * (1 + returns[j]);
    }
    double step = multiplier(1 - threshold + Simplex.dot(weights, returns), variance, spread);
    if (step > 0 && Double.isFinite(step)) {
      Simplex.step(weights, -step, direction);
      for (int j = 0; j < d; j++) {
        shares[j] /=
            1 + 2 * step * confidence * (1 + returns[j]) * (1 + returns[j]) * shares[j] / d;
      }
      Simplex.normalise(shares);
    }
  }

  /** λ, the larger root of aλ² + bλ + c, for excess = μ'a − ε and spread = (a − ā)'Σ(a − ā). */
  private double multiplier(double excess, double variance, double spread) {
    double a = 2 * confidence * variance * spread;
    double b = spread - 2 * confidence * variance * excess;
    double c = -excess - confidence * variance;
    if (c >= 0) {
      return 0;
    }
    double root = Math.sqrt(b * b - 4 * a * c);
    return b > 0 ? -2 * c / (b + root) : (root - b) / (2 * a);
  }

  @Override
  public void target(double[] target) {
    System.arraycopy(weights, 0, target, 0, weights.length);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return new ConfidenceWeighted(spec, change.weights(weights), change.weights(shares));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ArrayIo.write(out, weights, shares);
  }

  @Override
  public void read(DataInput in) throws IOException {
    ArrayIo.read(in, weights, shares);
  }
}
