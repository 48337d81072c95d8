package io.streamfolio.allocators.online;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.ReturnsSignal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.numerics.Lanes;
import java.util.List;

/** Helmbold et al.: with relatives a = 1 + x, multiply w_j by exp(η·a_j / w'a) and normalise. */
public final class ExponentiatedGradient extends SimplexRule<double[]> {
  private static final Parameter ETA = Parameter.real("eta", 0.05, 0, 100, "Learning rate");
  private static final ReturnsSignal.Reader DESIGN =
      (specs, views, setting) -> new ExponentiatedGradient(specs, setting.instruments());

  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "eg", "Exponentiated gradient: leans slowly towards recent winners", grid -> DESIGN, ETA);

  private final double[] learningRates;
  private final double[] bests = new double[Lanes.WIDTH];

  private ExponentiatedGradient(List<Spec> specs, int instruments) {
    super(specs.size(), instruments);
    learningRates = values(specs, ETA);
  }

  @Override
  public void observe(double[] returns) {
    kernels.growth(weights, returns, products, bests);
    for (int lane = 0; lane < lanes; lane++) {
      sizes[lane] = products[lane] > 0 ? learningRates[lane] / products[lane] : 0;
    }
    // Measured from the best return, which normalising cancels, exp cannot overflow.
    kernels.exponentiate(weights, returns, sizes, bests);
    weights.normalise(products);
  }
}
