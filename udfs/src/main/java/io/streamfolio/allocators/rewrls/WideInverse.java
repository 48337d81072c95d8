package io.streamfolio.allocators.rewrls;

import static io.streamfolio.numerics.Lanes.LEAD;

import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Lanes;
import java.util.Arrays;
import java.util.List;

/** An {@link Inverse} of one lane for many instruments, whose rows are long enough for vectors. */
final class WideInverse extends Inverse {
  private final double[][] triangle;
  private final Kernels kernels;
  private final double[] sample;
  private final double[] former;
  private final double[] product;

  WideInverse(int instruments) {
    super(instruments, 1);
    triangle = new double[instruments][];
    Arrays.setAll(triangle, i -> new double[i + 1]);
    kernels = Kernels.forLength(instruments);
    sample = new double[instruments + 1];
    former = new double[instruments];
    product = new double[instruments];
  }

  @Override
  void multiply(Lanes samples) {
    int d = product.length;
    samples.get(0, sample);
    double fit = 0;
    for (int j = 0; j < d; j++) {
      beta[at(j, 0)] = coefficient(j, 0);
      fit += beta[at(j, 0)] * sample[j];
    }
    System.arraycopy(direction, LEAD, former, 0, d);
    double trace = 0;
    for (int i = 0; i < d; i++) {
      product[i] =
          kernels.updateRow(-sums[SHRINK] * former[i], former, triangle[i], i, sample, product);
      trace += triangle[i][i];
    }
    System.arraycopy(product, 0, direction, LEAD, d);
    sums[FIT] = fit;
    sums[TRACE] = trace;
    sums[ENERGY] = kernels.dot(product, sample, d);
    sums[NORM] = kernels.dot(product, product, d);
  }

  @Override
  double get(int i, int j, int lane) {
    return triangle[i][j];
  }

  @Override
  void set(int i, int j, int lane, double value) {
    triangle[i][j] = value;
  }

  @Override
  List<double[]> matrix() {
    return List.of(triangle);
  }
}
