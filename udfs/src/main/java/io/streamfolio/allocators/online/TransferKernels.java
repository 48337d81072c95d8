package io.streamfolio.allocators.online;

import static java.lang.Math.fma;

import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;
import java.util.Arrays;

/** The loops of a {@link Transfer}, along whole padded rows. */
class TransferKernels {
  /** A correlation this small is a rounded zero, which must not count as a claim. */
  static final double UNCORRELATED = 1e-12;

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
   * Finds each j's claim on each i, at row j and column i, and the sum of the claims on each i.
   *
   * @param products of the later window, by row, with the earlier, by column
   */
  void claim(Matrix products, Transfer.Columns of, Matrix claims, double[] claimed) {
    for (int i = 0; i < claimed.length; i++) {
      claimed[i] = 0;
      for (int j = 0; j < products.rows(); j++) {
        double correlation =
            (products.get(j, i) - of.means[j] * of.earlierSums[i])
                * of.laterScales[j]
                * of.earlierScales[i];
        boolean follows = !(of.means[i] < of.means[j]) && UNCORRELATED < correlation;
        claims.set(j, i, follows ? correlation + of.reversals[i] + of.reversals[j] : 0);
        claimed[i] += claims.get(j, i);
      }
    }
  }

  /** For each row of the claims, its product with the shares in a partial sum for each lane. */
  void collect(Matrix claims, double[] shares, double[] parts) {
    Arrays.fill(parts, 0);
    for (int j = 0; j < claims.rows(); j++) {
      for (int i = 0; i < shares.length; i++) {
        int at = j * Lanes.WIDTH + i % Lanes.WIDTH;
        parts[at] = fma(claims.get(j, i), shares[i], parts[at]);
      }
    }
  }
}
