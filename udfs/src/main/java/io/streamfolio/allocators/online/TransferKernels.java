package io.streamfolio.allocators.online;

import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;
import java.util.Arrays;

/** The loops of a {@link Transfer}, along whole padded rows. */
class TransferKernels {
  /** A correlation this small is a rounded zero, which must not count as a claim. */
  static final double UNCORRELATED = 1e-12;

  /** Partial sums, one for each place in a set of lanes. */
  final double[] parts = new double[Lanes.WIDTH];

  /** Each column's mean over a window, summed from its oldest row. */
  void means(Matrix logs, int newest, int window, double[] means) {
    for (int j = 0; j < means.length; j++) {
      double sum = 0;
      for (int age = window - 1; age >= 0; age--) {
        sum += logs.get(newest + age, j);
      }
      means[j] = sum / window;
    }
  }

  /** Copies a window less its columns' means, and fills in the sums of their squares. */
  void centre(Matrix logs, int newest, int window, double[] means, Matrix out, double[] squares) {
    for (int j = 0; j < means.length; j++) {
      squares[j] = 0;
      for (int age = 0; age < window; age++) {
        double deviation = logs.get(newest + age, j) - means[j];
        out.set(age, j, deviation);
        squares[j] += deviation * deviation;
      }
    }
  }

  /** Turns sums of squares into the scales that give length 1, or 0 if they are flat. */
  void inverseLengths(double[] squares, double flat) {
    for (int j = 0; j < squares.length; j++) {
      squares[j] = flat < squares[j] ? 1 / Math.sqrt(squares[j]) : 0;
    }
  }

  /**
   * Fills in each instrument's claim on i, and returns their sum.
   *
   * @param products of the earlier window, in which i has this sum and scale, with the later
   */
  double claim(
      Matrix products,
      int i,
      double sum,
      double scale,
      double[] scales,
      double[] means,
      double[] reversals,
      double[] claims) {
    Arrays.fill(parts, 0);
    for (int j = 0; j < means.length; j++) {
      double correlation = (products.get(i, j) - means[j] * sum) * scales[j] * scale;
      boolean follows = !(means[i] < means[j]) && UNCORRELATED < correlation;
      claims[j] = follows ? correlation + reversals[i] + reversals[j] : 0;
      parts[j % Lanes.WIDTH] += claims[j];
    }
    return total();
  }

  final double total() {
    double[] s = parts;
    return ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]));
  }

  /** Adds a multiple of the claims. */
  void share(double[] claims, double factor, double[] moved) {
    for (int j = 0; j < moved.length; j++) {
      moved[j] += claims[j] * factor;
    }
  }
}
