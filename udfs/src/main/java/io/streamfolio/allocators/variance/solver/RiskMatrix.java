package io.streamfolio.allocators.variance.solver;

/** A positive semi-definite S, as a {@link ConstrainedVariance} needs it. */
public interface RiskMatrix {
  /** S + δI for the free instruments of a face alone. */
  interface FaceSystem {
    /** Factorises for the instruments whose side is not 0, of which there must be one. */
    void factorise(int[] sides, double ridge);

    /** Solves in place for a right side that is zero off the face, and stays so. */
    void solve(double[] b);
  }

  int width();

  double trace();

  /** out += Sv. */
  void addTimes(double[] v, double[] out);

  FaceSystem faceSystem();
}
