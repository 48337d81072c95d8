package io.streamfolio.allocators.variance.solver;

import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.symmetric.CholeskyFactor;
import java.util.Arrays;

/**
 * A {@link Scatter}'s system for a face, factorised on its smaller side. Successive faces share
 * most of their instruments, so the products that make up either side are kept between them.
 */
final class ScatterFaces implements RiskMatrix.FaceSystem {
  private final Scatter scatter;
  private final int depth;
  private final Kernels kernels;
  private final CholeskyFactor factor;

  /** Columns of A, each gathered on first use. */
  private final double[][] columns;

  /** Rows of the lower triangle of A'A, made on first use; NaN marks an entry not yet computed. */
  private final double[][] columnProducts;

  /** The lower triangle of Σ aa' over the {@link #summed} columns a. */
  private double[][] rowProducts = new double[0][];

  private final boolean[] summed;
  private final int[] free;
  private final double[][] batch;
  private final double[] signs;
  private final double[] coefficients;
  private final double[] packed;
  private int count;
  private double ridge;

  ScatterFaces(Scatter scatter) {
    this.scatter = scatter;
    depth = scatter.depth();
    int width = scatter.width();
    kernels = Kernels.forLength(depth);
    factor = new CholeskyFactor(Math.min(depth, width));
    columns = new double[width][];
    columnProducts = new double[width][];
    summed = new boolean[width];
    free = new int[width];
    batch = new double[width][];
    signs = new double[width];
    coefficients = new double[width];
    packed = new double[width];
  }

  @Override
  public void factorise(int[] sides, double newRidge) {
    ridge = newRidge;
    count = 0;
    for (int j = 0; j < sides.length; j++) {
      free[count] = j;
      count += sides[j] & 1;
    }
    if (count <= depth) {
      fillInstrumentSide(factor.triangle());
    } else {
      sumColumns(sides);
      for (int i = 0; i < depth; i++) {
        System.arraycopy(rowProducts[i], 0, factor.triangle()[i], 0, i + 1);
      }
    }
    factor.factorise(Math.min(count, depth), ridge);
  }

  private void fillInstrumentSide(double[][] triangle) {
    for (int a = 0; a < count; a++) {
      int i = free[a];
      if (columnProducts[i] == null) {
        columnProducts[i] = new double[i + 1];
        Arrays.fill(columnProducts[i], Double.NaN);
      }
      double[] products = columnProducts[i];
      for (int b = 0; b <= a; b++) {
        int j = free[b];
        if (Double.isNaN(products[j])) {
          products[j] = kernels.dot(column(i), column(j), depth);
        }
        triangle[a][b] = products[j];
      }
    }
  }

  /** Brings {@link #rowProducts} to the free columns, by the route with the fewest of them. */
  private void sumColumns(int[] sides) {
    boolean first = rowProducts.length == 0;
    if (first) {
      rowProducts = new double[depth][depth];
    }
    int changes = 0;
    for (int j = 0; j < sides.length; j++) {
      changes += summed[j] == (sides[j] != 0) ? 0 : 1;
    }
    if (sides.length - count < Math.min(changes, count)) {
      scatter.windowSide(rowProducts);
      Arrays.fill(summed, true);
    } else if (count < changes) {
      Arrays.stream(rowProducts).forEach(row -> Arrays.fill(row, 0));
      Arrays.fill(summed, false);
    }
    int size = 0;
    for (int j = 0; j < sides.length; j++) {
      if (summed[j] != (sides[j] != 0)) {
        summed[j] = !summed[j];
        signs[size] = summed[j] ? 1 : -1;
        batch[size++] = column(j);
      }
    }
    for (int i = 0; i < depth; i++) {
      for (int k = 0; k < size; k++) {
        coefficients[k] = signs[k] * batch[k][i];
      }
      kernels.axpys(coefficients, batch, size, rowProducts[i], i + 1);
    }
  }

  private double[] column(int instrument) {
    if (columns[instrument] == null) {
      columns[instrument] = scatter.column(instrument);
    }
    return columns[instrument];
  }

  @Override
  public void solve(double[] b) {
    if (count <= depth) {
      for (int a = 0; a < count; a++) {
        packed[a] = b[free[a]];
      }
      factor.solve(packed);
      for (int a = 0; a < count; a++) {
        b[free[a]] = packed[a];
      }
      return;
    }
    // Woodbury, as in RidgeSystem.
    scatter.times(b, packed);
    factor.solve(packed);
    Arrays.fill(coefficients, 0);
    scatter.addTransposeTimes(1, packed, coefficients);
    double inverse = 1 / ridge;
    for (int a = 0; a < count; a++) {
      b[free[a]] = (b[free[a]] - coefficients[free[a]]) * inverse;
    }
  }
}
