package io.streamfolio.allocators.risk;

import static io.streamfolio.numerics.SymmetricLanes.start;

import io.streamfolio.allocators.variance.TrailingSums;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.Twins;

/**
 * The covariances of the instruments that moved in a window. Its indices count those alone. It is
 * filled anew at each decision.
 */
final class CentredSample {
  private int[] moving = new int[0];
  private double[] volatilities = new double[0];

  /** The lower triangle, row by row. The divisor is the number of rows. */
  private double[] covariances = new double[0];

  /** The first instrument whose returns are the same as each one's. */
  private int[] twins = new int[0];

  private boolean anyTwins;
  private boolean finite;
  private int rows;
  private int size;
  private double fourthPowers;

  /** Leaves no instrument, as when there are too few rows. */
  void clear() {
    size = 0;
    finite = true;
  }

  void fill(TrailingSums sums, int count, int instruments) {
    if (moving.length == 0) {
      moving = new int[instruments];
      twins = new int[instruments];
      volatilities = new double[instruments];
      covariances = new double[start(instruments)];
    }
    clear();
    anyTwins = false;
    rows = count;
    sums.extendTo(rows);
    for (int j = 0; j < instruments; j++) {
      double squares = sums.scatter(j, j);
      finite &= Double.isFinite(squares);
      if (squares > rows * Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT) {
        add(sums, j);
      }
    }
    fourthPowers = sums.fourthPowers();
  }

  private void add(TrailingSums sums, int instrument) {
    int i = size++;
    int at = start(i);
    double share = 1.0 / rows;
    moving[i] = instrument;
    for (int j = 0; j <= i; j++) {
      covariances[at + j] = sums.scatter(instrument, moving[j]) * share;
    }
    volatilities[i] = Math.sqrt(covariances[at + i]);
    twins[i] = i;
    for (int j = i - 1; j >= 0; j--) {
      if (volatilities[j] == volatilities[i] && sums.areTwins(instrument, moving[j])) {
        twins[i] = j;
        anyTwins = true;
      }
    }
  }

  boolean isFinite() {
    return finite;
  }

  int rows() {
    return rows;
  }

  /** How many instruments moved. */
  int size() {
    return size;
  }

  /** The instrument's index in the window. */
  int instrument(int i) {
    return moving[i];
  }

  double covariance(int i, int j) {
    return covariances[start(Math.max(i, j)) + Math.min(i, j)];
  }

  /** The lower triangle, row by row; only to be read. */
  double[] covariances() {
    return covariances;
  }

  double volatility(int i) {
    return volatilities[i];
  }

  /** Fills in the lower triangle of the correlations, row by row. */
  void correlations(double[] out) {
    for (int i = 0, at = 0; i < size; i++, at++) {
      for (int j = 0; j < i; j++, at++) {
        out[at] = covariances[at] / (volatilities[i] * volatilities[j]);
      }
      out[at] = 1;
    }
  }

  /** Σ‖x − μ‖⁴. */
  double fourthPowers() {
    return fourthPowers;
  }

  /** See {@link Twins#share}. */
  void shareAmongTwins(double[] weights) {
    if (anyTwins) {
      Twins same = (i, j) -> twins[i] == twins[j];
      same.share(weights);
    }
  }
}
