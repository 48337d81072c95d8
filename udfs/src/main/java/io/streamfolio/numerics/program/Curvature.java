package io.streamfolio.numerics.program;

/** A positive semi-definite matrix, of which a solver may need only a few columns. */
public interface Curvature {
  double trace();

  /** Only to be read. */
  double[] column(int j);

  /** out += Sv. */
  void addTimes(double[] v, double[] out);
}
