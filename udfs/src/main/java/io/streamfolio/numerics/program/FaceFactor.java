package io.streamfolio.numerics.program;

import io.streamfolio.numerics.Kernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves (Q + ρA'A)x = b for the variables that are free, as they come and go. It keeps Q = LL', Y
 * = L⁻¹A' and Y'Y, so that a change costs no new factorisation.
 */
final class FaceFactor {
  private final @Nullable Curvature curvature;
  private final double ridge;
  private final Kernels kernels;
  private final int limits;

  /** Which variable each place holds. */
  private final int[] variables;

  /** The rows of L, unless it is diagonal; and those of Y. */
  private final double[][] triangle;

  private final double[][] solved;
  private final double[][] products;
  private final double[][] schur;
  private final double[] cosines;
  private final double[] sines;
  private int size;

  FaceFactor(QuadraticProgram program) {
    curvature = program.curvature();
    ridge = program.ridge();
    limits = program.limits().size();
    int n = program.linear().length;
    kernels = Kernels.forLength(n);
    variables = new int[n];
    triangle = new double[n][];
    solved = new double[n][];
    products = new double[limits][limits];
    schur = new double[limits][limits];
    cosines = new double[n];
    sines = new double[n];
  }

  int size() {
    return size;
  }

  int variable(int place) {
    return variables[place];
  }

  /** Frees a variable, which has these slopes in the limits. */
  void add(int j, double[] slopes) {
    double[] y = slopes.clone();
    double pivot = ridge;
    if (curvature != null) {
      double[] column = curvature.column(j);
      double[] row = new double[size + 1];
      for (int k = 0; k < size; k++) {
        row[k] = (column[variables[k]] - kernels.dot(triangle[k], row, k)) / triangle[k][k];
        for (int r = 0; r < limits; r++) {
          y[r] -= row[k] * solved[k][r];
        }
      }
      pivot += Math.max(1e-15 * column[j], column[j] - kernels.dot(row, row, size));
      row[size] = Math.sqrt(pivot);
      triangle[size] = row;
    }
    for (int r = 0; r < limits; r++) {
      y[r] /= Math.sqrt(pivot);
    }
    variables[size] = j;
    solved[size++] = y;
    addProducts(y, 1);
  }

  /** Takes out the variable at a place. Those after it move up. */
  void remove(int place) {
    size--;
    double[] leaving = solved[place];
    for (int k = place; k < size; k++) {
      variables[k] = variables[k + 1];
      solved[k] = solved[k + 1];
      if (curvature != null) {
        triangle[k] = triangle[k + 1];
        rotate(place, k, leaving);
      }
    }
    addProducts(leaving, -1);
  }

  /** A row that has moved up is one too long, and Givens' rotations fold it back. */
  private void rotate(int first, int k, double[] leaving) {
    double[] row = triangle[k];
    double carried = row[first];
    for (int i = first; i < k; i++) {
      row[i] = cosines[i] * carried + sines[i] * row[i + 1];
      carried = cosines[i] * row[i + 1] - sines[i] * carried;
    }
    row[k] = Math.sqrt(carried * carried + row[k + 1] * row[k + 1]);
    cosines[k] = carried / row[k];
    sines[k] = row[k + 1] / row[k];
    double[] y = solved[k];
    for (int r = 0; r < limits; r++) {
      double own = cosines[k] * leaving[r] + sines[k] * y[r];
      leaving[r] = cosines[k] * y[r] - sines[k] * leaving[r];
      y[r] = own;
    }
  }

  private void addProducts(double[] y, double sign) {
    for (int r = 0; r < limits; r++) {
      for (int s = 0; s <= r && y[r] != 0; s++) {
        products[r][s] += sign * y[r] * y[s];
      }
    }
  }

  /** Sheds the rounding that removals have left in Y'Y. */
  void refresh() {
    for (double[] row : products) {
      Arrays.fill(row, 0);
    }
    for (int k = 0; k < size; k++) {
      addProducts(solved[k], 1);
    }
  }

  /**
   * Solves in place, by places, with the rows of A that are listed in rising order.
   *
   * @return ρAx, for those rows
   */
  double[] solve(double[] b, int[] rows, double stiffness) {
    double root = 1 / Math.sqrt(ridge);
    double[] forces = new double[rows.length];
    for (int k = 0; k < size; k++) {
      b[k] =
          curvature == null
              ? b[k] * root
              : (b[k] - kernels.dot(triangle[k], b, k)) / triangle[k][k];
      for (int a = 0; a < rows.length; a++) {
        forces[a] += solved[k][rows[a]] * b[k];
      }
    }
    solveSchur(forces, rows, 1 / stiffness);
    for (int k = 0; k < size; k++) {
      for (int a = 0; a < rows.length; a++) {
        b[k] -= solved[k][rows[a]] * forces[a];
      }
    }
    for (int k = size - 1; k >= 0; k--) {
      if (curvature == null) {
        b[k] *= root;
      } else {
        b[k] /= triangle[k][k];
        kernels.axpy(-b[k], triangle[k], b, k);
      }
    }
    return forces;
  }

  /** Solves (Y'Y + give·I)x = b, in which no pivot is truly less than the give. */
  private void solveSchur(double[] b, int[] rows, double give) {
    for (int a = 0; a < rows.length; a++) {
      for (int c = 0; c <= a; c++) {
        double rest = products[rows[a]][rows[c]] - kernels.dot(schur[a], schur[c], c);
        schur[a][c] =
            c < a
                ? rest / schur[c][c]
                : Math.sqrt(give + Math.max(1e-15 * Math.abs(products[rows[a]][rows[a]]), rest));
      }
      b[a] = (b[a] - kernels.dot(schur[a], b, a)) / schur[a][a];
    }
    for (int a = rows.length - 1; a >= 0; a--) {
      b[a] /= schur[a][a];
      kernels.axpy(-b[a], schur[a], b, a);
    }
  }
}
