package io.streamfolio.allocators.variance.solver;

import io.streamfolio.numerics.program.Curvature;

/** A risk matrix for the mandate's solver. It keeps the columns that have been asked for. */
public final class RiskColumns implements Curvature {
  private final RiskMatrix risk;
  private final double trace;
  private final double[][] columns;

  /**
   * Takes a matrix that stays as it is.
   *
   * @throws ArithmeticException if it is not finite
   */
  public RiskColumns(RiskMatrix risk) {
    this.risk = risk;
    trace = risk.trace();
    columns = new double[risk.width()][];
    if (!Double.isFinite(trace)) {
      throw new ArithmeticException("the returns are not finite");
    }
  }

  @Override
  public double trace() {
    return trace;
  }

  @Override
  public double[] column(int j) {
    if (columns[j] == null) {
      double[] unit = new double[columns.length];
      unit[j] = 1;
      columns[j] = new double[columns.length];
      risk.addTimes(unit, columns[j]);
    }
    return columns[j];
  }

  @Override
  public void addTimes(double[] v, double[] out) {
    risk.addTimes(v, out);
  }
}
