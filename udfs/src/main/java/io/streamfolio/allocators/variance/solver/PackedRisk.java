package io.streamfolio.allocators.variance.solver;

import static io.streamfolio.numerics.symmetric.SymmetricLanes.start;

import io.streamfolio.numerics.symmetric.CholeskyFactor;
import io.streamfolio.numerics.symmetric.SubmatrixFactor;
import io.streamfolio.numerics.symmetric.SymmetricLanes;

/** A {@link RiskMatrix} that is given as its lower triangle, row by row. */
@SuppressWarnings("ArrayRecordComponent")
public record PackedRisk(double[] entries, int width) implements RiskMatrix {
  @Override
  public double trace() {
    double trace = 0;
    for (int i = 0; i < width; i++) {
      trace += entries[start(i) + i];
    }
    return trace;
  }

  /** Under limits most weights are zero, so this goes by columns. */
  @Override
  public void addTimes(double[] v, double[] out) {
    for (int j = 0; j < width; j++) {
      double weight = v[j];
      if (weight != 0) {
        int at = start(j);
        for (int i = 0; i < j; i++) {
          out[i] += weight * entries[at + i];
        }
        at += j;
        for (int i = j; i < width; at += ++i) {
          out[i] += weight * entries[at];
        }
      }
    }
  }

  /** Both triangles. */
  public double[][] square() {
    double[][] square = new double[width][width];
    for (int i = 0, at = 0; i < width; i++) {
      for (int j = 0; j <= i; j++, at++) {
        square[i][j] = entries[at];
        square[j][i] = entries[at];
      }
    }
    return square;
  }

  /** An upper bound on the smallest eigenvalue, which comes close when that is nearly zero. */
  public double smallestPivot() {
    CholeskyFactor factor = new CholeskyFactor(width);
    for (int i = 0; i < width; i++) {
      System.arraycopy(entries, start(i), factor.triangle()[i], 0, i + 1);
    }
    return factor.factorise(width, 0);
  }

  @Override
  public FaceSystem faceSystem() {
    return new FaceSystem() {
      private final SubmatrixFactor factor = new SubmatrixFactor(width);
      private final int[] free = new int[width];
      private final double[] packed = new double[width];
      private int count;

      @Override
      public void factorise(int[] sides, double ridge) {
        count = 0;
        for (int j = 0; j < width; j++) {
          free[count] = j;
          count += sides[j] & 1;
        }
        factor.factorise(entries, SymmetricLanes::start, free, count, ridge);
      }

      @Override
      public void solve(double[] b) {
        for (int a = 0; a < count; a++) {
          packed[a] = b[free[a]];
        }
        factor.solve(packed, packed);
        for (int a = 0; a < count; a++) {
          b[free[a]] = packed[a];
        }
      }
    };
  }
}
