package io.streamfolio.allocators.rewrls;

import static io.streamfolio.numerics.Lanes.LEAD;

import io.streamfolio.numerics.Lanes;
import java.util.List;

/**
 * An {@link Inverse} for few instruments, with the lanes of each entry side by side. Rows go in
 * pairs, padded with zeros: the two rows' entries column by column, then the three on the diagonal.
 */
final class PackedInverse extends Inverse {
  private final int instruments;
  private final double[] packed;
  private final RecursionKernels kernels;
  private double[] product;

  PackedInverse(int instruments, int lanes, RecursionKernels kernels) {
    super(even(instruments), lanes);
    this.instruments = instruments;
    packed = new double[LEAD + start(even(instruments) / 2) * lanes];
    product = new double[direction.length];
    this.kernels = kernels;
  }

  private static int even(int count) {
    return count + count % 2;
  }

  private static int start(int pair) {
    return pair * (2 * pair + 1);
  }

  @Override
  void multiply(Lanes samples) {
    double[] former = direction;
    kernels.multiply(packed, former, product, samples.array(), sums, instruments, lanes);
    kernels.sum(former, product, beta, samples.array(), sums, instruments, lanes);
    direction = product;
    product = former;
  }

  private int index(int i, int j, int lane) {
    int pair = i / 2;
    return at(start(pair) + i % 2 + (j / 2 < pair ? 2 * j : 4 * pair + j % 2), lane);
  }

  @Override
  double get(int i, int j, int lane) {
    return packed[index(i, j, lane)];
  }

  @Override
  void set(int i, int j, int lane, double value) {
    packed[index(i, j, lane)] = value;
  }

  @Override
  List<double[]> matrix() {
    return List.of(packed);
  }
}
