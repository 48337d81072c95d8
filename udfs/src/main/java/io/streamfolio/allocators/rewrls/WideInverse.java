package io.streamfolio.allocators.rewrls;

import io.streamfolio.numerics.Kernels;
import java.util.Arrays;
import java.util.List;

/** An {@link Inverse} for many instruments, whose rows are long enough to fill vectors. */
final class WideInverse extends Inverse {
  private final double[][][] triangles;
  private final Kernels kernels;
  private final double[] former;
  private final double[] product;

  WideInverse(int instruments, int lanes) {
    super(instruments, lanes);
    triangles = new double[lanes][instruments][];
    for (double[][] triangle : triangles) {
      Arrays.setAll(triangle, i -> new double[i + 1]);
    }
    kernels = Kernels.forLength(instruments);
    former = new double[instruments];
    product = new double[instruments];
  }

  @Override
  void multiply(double[] sample) {
    int d = product.length;
    for (int lane = 0; lane < lanes; lane++) {
      double fit = 0;
      for (int j = 0; j < d; j++) {
        beta[at(j, lane)] = coefficient(j, lane);
        fit += beta[at(j, lane)] * sample[j];
        former[j] = direction[at(j, lane)];
      }
      double trace = 0;
      for (int i = 0; i < d; i++) {
        double[] row = triangles[lane][i];
        kernels.axpy(-sums[SHRINK + lane] * former[i], former, row, i + 1);
        kernels.axpy(sample[i], row, product, i);
        product[i] = kernels.dot(row, sample, i + 1);
        trace += row[i];
      }
      for (int j = 0; j < d; j++) {
        direction[at(j, lane)] = product[j];
      }
      sums[FIT + lane] = fit;
      sums[TRACE + lane] = trace;
      sums[ENERGY + lane] = kernels.dot(product, sample, d);
      sums[NORM + lane] = kernels.dot(product, product, d);
    }
  }

  @Override
  double get(int i, int j, int lane) {
    return triangles[lane][i][j];
  }

  @Override
  void set(int i, int j, int lane, double value) {
    triangles[lane][i][j] = value;
  }

  @Override
  List<double[]> matrix() {
    return Arrays.stream(triangles).flatMap(Arrays::stream).toList();
  }
}
