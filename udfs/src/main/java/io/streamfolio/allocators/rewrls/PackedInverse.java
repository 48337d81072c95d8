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

  /** Where the entry at j ≤ i is, among a lane's. */
  static int place(int i, int j) {
    int pair = i >> 1;
    return start(pair) + (i & 1) + (j >> 1 < pair ? 2 * j : 4 * pair + (j & 1));
  }

  @Override
  double get(int i, int j, int lane) {
    return packed[at(place(i, j), lane)];
  }

  @Override
  void set(int i, int j, int lane, double value) {
    packed[at(place(i, j), lane)] = value;
  }

  @Override
  List<double[]> matrix() {
    return List.of(packed);
  }
}
