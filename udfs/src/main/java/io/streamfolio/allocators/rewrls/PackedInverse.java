package io.streamfolio.allocators.rewrls;

import io.streamfolio.numerics.Simd;
import java.util.List;

/**
 * An {@link Inverse} for few instruments, with the lanes of each entry side by side. Rows go in
 * pairs, padded with zeros: the two rows' entries column by column, then the three on the diagonal.
 */
final class PackedInverse extends Inverse {
  private final int instruments;
  private final double[] packed;
  private final double[] padded;
  private final LaneKernel kernel;
  private double[] product;

  PackedInverse(int instruments, int lanes) {
    super(even(instruments), lanes);
    this.instruments = instruments;
    packed = new double[LEAD + start(even(instruments) / 2) * lanes];
    padded = new double[even(instruments)];
    product = new double[direction.length];
    kernel = lanes == 1 ? new LaneKernel() : Simd.choose(LaneKernel.class, LaneKernel::new);
  }

  private static int even(int count) {
    return count + count % 2;
  }

  private static int start(int pair) {
    return pair * (2 * pair + 1);
  }

  @Override
  void multiply(double[] sample) {
    System.arraycopy(sample, 0, padded, 0, instruments);
    double[] former = direction;
    kernel.multiply(packed, former, product, beta, padded, sums, lanes);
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
