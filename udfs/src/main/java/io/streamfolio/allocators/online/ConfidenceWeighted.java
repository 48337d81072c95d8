package io.streamfolio.allocators.online;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * CWMR in its variance form (Li, Hoi, Zhao and Gopalkrishnan). The weights are the mean μ of a
 * normal distribution with a diagonal covariance Σ. Each row moves that distribution as little as
 * makes μ'a + φ·a'Σa at most ε, for the relatives a = 1 + x: μ ← μ − λΣ(a − ā), projected onto the
 * simplex, and Σ⁻¹ ← Σ⁻¹ + 2λφ·diag(a)², scaled back to its first trace, 1/d.
 */
public final class ConfidenceWeighted extends SimplexRule<Deviations.Frame> {
  private static final Parameter PHI =
      Parameter.real("phi", 2, 0, 1e6, "Confidence, as a normal quantile");
  private static final Parameter EPSILON =
      Parameter.real("epsilon", 0.5, 0, 1e6, "Price relative that the last row should stay under");
  private static final Deviations.Reader DESIGN =
      (specs, views, setting) -> new ConfidenceWeighted(specs, setting.instruments());

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "cwmr",
          "Confidence-weighted mean reversion: like pamr, with a variance for each weight",
          grid -> DESIGN,
          PHI,
          EPSILON);

  private final double[] confidences;
  private final double[] thresholds;
  private final double[] centres = new double[Lanes.WIDTH];
  private final double[] spreads = new double[Lanes.WIDTH];
  private final double[] variances = new double[Lanes.WIDTH];
  private final double[] gains = new double[Lanes.WIDTH];

  /** The diagonal of Σ over its trace. */
  private Lanes shares;

  private ConfidenceWeighted(List<Spec> specs, int instruments) {
    super(specs.size(), instruments);
    confidences = values(specs, PHI);
    thresholds = values(specs, EPSILON);
    shares = Lanes.filled(instruments, lanes, 1.0 / instruments);
  }

  @Override
  public void observe(Deviations.Frame row) {
    if (row.squares == 0) {
      return;
    }
    weigh(row.returns);
    direction.setAll(row.deviations);
    shares.dot(direction, centres);
    kernels.confidence(shares, direction, row.returns, centres, spreads, variances);
    for (int lane = 0; lane < lanes; lane++) {
      double excess = 1 - thresholds[lane] + products[lane];
      double step = multiplier(confidences[lane], excess, variances[lane], spreads[lane]);
      boolean moves = step > 0 && Double.isFinite(step);
      sizes[lane] = moves ? -step : 0;
      gains[lane] = moves ? 2 * step * confidences[lane] : -1;
    }
    kernels.step(weights, sizes, direction);
    kernels.tighten(shares, row.returns, gains);
  }

  /** λ, the larger root of aλ² + bλ + c, for excess = μ'a − ε and spread = (a − ā)'Σ(a − ā). */
  private static double multiplier(
      double confidence, double excess, double variance, double spread) {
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
  public Rule<Deviations.Frame> follow(UniverseChange change) {
    shares = shares.map(change.instruments(), change::weights);
    return super.follow(change);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    super.write(out);
    shares.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    super.read(in, version);
    shares.read(in);
  }
}
