package io.streamfolio.allocators.benchmark;

import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Spec;
import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import java.util.List;

/** Everything in the instrument that grew the most. Instruments that tie share equally. */
public final class BestStock implements Hindsight {
  @Override
  public String name() {
    return "best-stock";
  }

  @Override
  public String summary() {
    return "The instrument that turned out best";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of();
  }

  @Override
  public double[] bestWeights(Spec spec, double[][] returns) {
    double[] growth = new double[returns[0].length];
    for (double[] row : returns) {
      for (int j = 0; j < growth.length; j++) {
        growth[j] += StrictMath.log1p(Math.max(row[j], -1));
      }
    }
    double best = Arrays.stream(growth).max().orElseThrow();
    double[] weights = Arrays.stream(growth).map(each -> each == best ? 1 : 0).toArray();
    Simplex.normalise(weights);
    return weights;
  }
}
