package io.streamfolio.allocators.rewrls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.stat.descriptive.rank.Median;

/**
 * R-EWRLS with nothing recursive about its algebra: a fresh SVD on every row, and β from the
 * weighted normal equations Aβ = b, where A = P⁻¹.
 */
final class DirectREwrls {
  private final Model model;
  private final double lambda;
  private final int d;
  private final List<double[]> rows = new ArrayList<>();
  private final double[] centre;
  private final double[] scale;
  private RealMatrix information;
  private RealVector moment;
  private RealVector beta;
  private RealVector sigma;
  private RealMatrix projector;

  DirectREwrls(Model model, double lambda, int d) {
    this.model = model;
    this.lambda = lambda;
    this.d = d;
    centre = new double[d];
    scale = new double[d];
    information = MatrixUtils.createRealIdentityMatrix(d);
    moment = new ArrayRealVector(d, 1);
    beta = moment;
  }

  void observe(double[] x) {
    rows.add(x);
    if (rows.size() < model.scaleWindow()) {
      return;
    }
    estimateScale();
    SingularValueDecomposition svd = new SingularValueDecomposition(latest(model.window()));
    projector = MatrixUtils.createRealMatrix(d, d);
    double[] values = svd.getSingularValues();
    for (int i = 0; i < Math.min(model.rank(), values.length); i++) {
      if (values[i] * values[i] > 1e-12 * values[0] * values[0]) {
        RealVector vector = svd.getV().getColumnVector(i);
        projector = projector.add(vector.outerProduct(vector));
      }
    }
    regress(
        projector.operate(new ArrayRealVector(x)).ebeDivide(sigma),
        sigma.map(s -> 1 / s).getL1Norm());
  }

  private RealMatrix latest(int count) {
    return MatrixUtils.createRealMatrix(
        rows.subList(Math.max(0, rows.size() - count), rows.size()).toArray(double[][]::new));
  }

  private void estimateScale() {
    RealMatrix recent = latest(model.scaleWindow());
    double nu = rows.size() == model.scaleWindow() ? 0 : model.nu();
    for (int j = 0; j < d; j++) {
      centre[j] = nu * centre[j] + (1 - nu) * new Median().evaluate(recent.getColumn(j));
      double[] distances =
          recent.getColumnVector(j).mapSubtract(centre[j]).map(Math::abs).toArray();
      scale[j] = nu * scale[j] + (1 - nu) * 1.482602218505602 * new Median().evaluate(distances);
    }
    double floor = 0.01 * Arrays.stream(scale).average().orElseThrow();
    sigma = new ArrayRealVector(scale).map(s -> Math.max(s, floor));
  }

  private void regress(RealVector x, double y) {
    double u = (y - x.dotProduct(beta)) / (model.published() ? 1 : y);
    double q = model.huber() ? Math.min(1, 1.345 / Math.abs(u)) : Math.tanh(u) / u;
    information = information.add(x.outerProduct(x).scalarMultiply(q / lambda));
    moment = moment.add(x.mapMultiply(q * y / lambda));
    RealMatrix inverse = new LUDecomposition(information, 0).getSolver().getInverse();
    beta = inverse.operate(moment);
    double growth = Math.min(1 / lambda, (model.published() ? 1e12 : 1e4) * d / inverse.getTrace());
    information = information.scalarMultiply(1 / growth);
    moment = moment.mapDivide(growth);
  }

  double[] target() {
    RealVector v = model.published() ? beta : projector.operate(beta.ebeDivide(sigma));
    return v.mapDivide(model.budget() ? Arrays.stream(v.toArray()).sum() : v.getL1Norm()).toArray();
  }
}
