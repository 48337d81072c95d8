package io.streamfolio.allocators;

import io.streamfolio.numerics.Kernels;
import java.util.Arrays;

/** The instruments that moved in a window, with their returns less the means. */
final class CentredSample {
  private final int rows;
  private final int[] moving;
  private final double[][] columns;
  private final double[][] covariance;

  CentredSample(RowWindow window) {
    rows = window.size();
    Kernels kernels = Kernels.forLength(rows);
    int[] found = new int[window.width()];
    double[][] centred = new double[window.width()][];
    double[] column = new double[rows];
    int count = 0;
    for (int j = 0; j < window.width(); j++) {
      for (int age = 0; age < rows; age++) {
        column[age] = window.row(age)[j];
      }
      centred[count] = new double[rows];
      if (Simplex.deviations(column, centred[count]) > 0) {
        found[count++] = j;
      }
    }
    moving = Arrays.copyOf(found, count);
    columns = Arrays.copyOf(centred, count);
    covariance = new double[count][count];
    for (int i = 0; i < count; i++) {
      kernels.dots(columns, i + 1, columns[i], rows, covariance[i]);
      for (int j = 0; j <= i; j++) {
        covariance[i][j] /= rows;
        covariance[j][i] = covariance[i][j];
      }
    }
  }

  int rows() {
    return rows;
  }

  /** How many instruments moved. The indices below count those alone. */
  int size() {
    return moving.length;
  }

  /** The instrument's index in the window. */
  int instrument(int i) {
    return moving[i];
  }

  double deviation(int i, int age) {
    return columns[i][age];
  }

  /** The divisor is the number of rows. */
  double covariance(int i, int j) {
    return covariance[i][j];
  }

  double volatility(int i) {
    return Math.sqrt(covariance[i][i]);
  }

  double[][] correlations() {
    double[][] correlations = new double[size()][size()];
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j < size(); j++) {
        correlations[i][j] = i == j ? 1 : covariance[i][j] / (volatility(i) * volatility(j));
      }
    }
    return correlations;
  }

  Twins twins() {
    return (i, j) -> Arrays.equals(columns[i], columns[j]);
  }
}
