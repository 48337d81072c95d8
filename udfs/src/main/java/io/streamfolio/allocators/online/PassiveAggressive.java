package io.streamfolio.allocators.online;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Spec;
import java.util.List;

/**
 * PAMR (Li, Zhao, Hoi and Gopalkrishnan). With relatives a = 1 + x, loss = max(0, w'a − ε) and u =
 * a − mean(a), the weights move by −τ·u and are projected onto the simplex. τ is loss/u'u in
 * variant 0, at most C in variant 1, and loss/(u'u + 1/2C) in variant 2.
 */
public final class PassiveAggressive extends SimplexRule<Deviations.Frame> {
  private static final Parameter VARIANT =
      Parameter.integer("variant", 0, 0, 2, "0 takes the full step, 1 caps it, and 2 softens it");
  private static final Parameter EPSILON =
      Parameter.real("epsilon", 0.5, 0, 1e6, "Price relative above which the weights move");
  private static final Parameter AGGRESSIVENESS =
      Parameter.positive("c", 500, 1e12, "Aggressiveness of variants 1 and 2");
  private static final Deviations.Reader DESIGN =
      (specs, views, setting) -> new PassiveAggressive(specs, setting.instruments());

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "pamr",
          "Passive-aggressive mean reversion: buys the last row's losers",
          grid -> DESIGN,
          VARIANT,
          EPSILON,
          AGGRESSIVENESS);

  private final double[] thresholds;
  private final double[] largestSteps;
  private final double[] softenings;

  private PassiveAggressive(List<Spec> specs, int instruments) {
    super(specs.size(), instruments);
    thresholds = values(specs, EPSILON);
    largestSteps = new double[lanes];
    softenings = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      int variant = specs.get(lane).integer(VARIANT);
      double aggressiveness = specs.get(lane).real(AGGRESSIVENESS);
      largestSteps[lane] = variant == 1 ? aggressiveness : Double.POSITIVE_INFINITY;
      softenings[lane] = variant == 2 ? 0.5 / aggressiveness : 0;
    }
  }

  @Override
  public void observe(Deviations.Frame row) {
    if (row.squares == 0) {
      return;
    }
    weigh(row.returns);
    for (int lane = 0; lane < lanes; lane++) {
      double loss = 1 - thresholds[lane] + products[lane];
      sizes[lane] =
          loss > 0 ? -Math.min(loss / (row.squares + softenings[lane]), largestSteps[lane]) : 0;
    }
    direction.setAll(row.deviations);
    kernels.step(weights, sizes, direction);
  }
}
