package io.streamfolio.allocators.variance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** O-VAR's formulas, each solved afresh by Hipparchus. Rows are numbered from 1. */
@SuppressWarnings("ArrayRecordComponent")
public record DirectVariance(double[][] rows, int window) {
  record Decision(double lambda, double delta, double[] weights) {}

  public static RealMatrix loaded(RealMatrix matrix, double ridge) {
    int order = matrix.getRowDimension();
    return matrix.add(MatrixUtils.createRealIdentityMatrix(order).scalarMultiply(ridge));
  }

  static RealVector solve(RealMatrix matrix, RealVector right) {
    return new LUDecomposition(matrix, 0).getSolver().solve(right);
  }

  static RealVector minimumVariance(RealMatrix matrix) {
    RealVector v = solve(matrix, new ArrayRealVector(matrix.getRowDimension(), 1));
    return v.mapDivide(Arrays.stream(v.toArray()).sum());
  }

  RealMatrix scatter(int n, double lambda) {
    double[][] weighted = new double[Math.min(n, window)][];
    Arrays.setAll(weighted, k -> row(n - k).mapMultiply(Math.pow(lambda, k / 2.0)).toArray());
    RealMatrix matrix = MatrixUtils.createRealMatrix(weighted);
    return matrix.transposeMultiply(matrix);
  }

  private RealVector row(int n) {
    return new ArrayRealVector(rows[n - 1], false);
  }

  double sign(int n, double lambda, double delta) {
    RealVector beta = minimumVariance(loaded(scatter(n, lambda), delta));
    double sum = 0;
    for (int k = 1; k < Math.min(n, window); k++) {
      double y = row(n - k).dotProduct(beta);
      sum += (1 - Math.pow(lambda, k) * y) * k * Math.pow(lambda, k - 1) * y;
    }
    return Math.signum(-2 * sum) + 0.0;
  }

  List<Decision> decisions(int training, int rebalance, double firstLambda, int points) {
    int width = rows[0].length;
    double tau = 0;
    RealVector mu = new ArrayRealVector(width);
    for (int n = 1; n <= training; n++) {
      tau += scatter(n, firstLambda).getTrace() / training;
      mu = mu.add(row(n).mapDivide(training));
    }
    List<Decision> decisions = new ArrayList<>();
    double lambda = firstLambda;
    for (int n = training, m = 0; n <= rows.length; n += rebalance, m++) {
      if (m > 0) {
        double signs = 0;
        for (int j = n - rebalance + 1; j <= n; j++) {
          signs += sign(j, lambda, decisions.get(m - 1).delta());
        }
        double proposed = lambda - signs / (m * rebalance);
        lambda = proposed > 1e-9 && proposed < 1 - 1e-9 ? proposed : lambda;
      }
      RealMatrix scatter = scatter(n, lambda);
      DoubleFunction<RealVector> beta = delta -> minimumVariance(loaded(scatter, delta));
      double best = tau / width;
      for (int point = 1; point < points; point++) {
        double delta = tau / width + (tau - tau / width) * point / (points - 1);
        // Without movement every δ ties, and rounding must not choose among them.
        best = mu.dotProduct(beta.apply(delta).subtract(beta.apply(best))) > 1e-17 ? delta : best;
      }
      decisions.add(new Decision(lambda, best, beta.apply(best).toArray()));
    }
    return decisions;
  }
}
