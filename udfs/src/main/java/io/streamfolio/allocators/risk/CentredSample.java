package io.streamfolio.allocators.risk;

import static io.streamfolio.numerics.symmetric.SymmetricLanes.start;

import io.streamfolio.allocators.variance.TrailingSums;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.Twins;
import io.streamfolio.numerics.symmetric.SymmetricLanes;

/** One window's moments at a decision. Covariances have the number of rows as their divisor. */
final class CentredSample {
  /** The lower triangle of Σyy', row by row, where y is a row less the newest. */
  private final double[] products;

  /** The mean of y. */
  private final double[] offsets;

  /** 0 for an instrument that did not move. */
  private final double[] variances;

  /** The first instrument whose returns are the same as each one's. */
  private final int[] twins;

  /** A bit for each ending of a variance that has occurred. */
  private final long[] seen = new long[32];

  private boolean anyTwins;
  private boolean finite = true;
  private int rows;
  private int size;
  private double fourthPowers;

  CentredSample(int instruments) {
    products = new double[start(instruments)];
    offsets = new double[instruments];
    variances = new double[instruments];
    twins = new int[instruments];
  }

  /** Takes the newest rows of some sums; too few of them count as no movement. */
  void fill(TrailingSums sums, int count, boolean withFourthPowers) {
    rows = count;
    size = 0;
    finite = true;
    anyTwins = false;
    if (rows < RollingRisk.LEAST_ROWS) {
      return;
    }
    sums.extendTo(rows);
    sums.copy(products, offsets);
    double share = 1.0 / rows;

    for (int i = 0; i < offsets.length; i++) {
      double variance = products[start(i) + i] * share - offsets[i] * offsets[i];
      finite &= Double.isFinite(variance);
      variances[i] = variance > Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT ? variance : 0;
      size += variances[i] > 0 ? 1 : 0;
      twins[i] = i;
      // Twins have the same variance, so one whose last bits are new has no twin before it.
      int bits = (int) Double.doubleToRawLongBits(variance);
      int word = bits >> 6 & seen.length - 1;
      if ((seen[word] >> bits & 1) != 0 && variances[i] > 0) {
        findTwin(sums, i);
      }
      seen[word] |= 1L << bits;
    }
    fourthPowers = withFourthPowers ? sums.fourthPowers() : Double.NaN;
  }

  private void findTwin(TrailingSums sums, int i) {
    for (int j = 0; j < i && twins[i] == i; j++) {
      if (variances[j] == variances[i] && sums.areTwins(i, j)) {
        twins[i] = j;
        anyTwins = true;
      }
    }
  }

  /** Puts each sample's covariances in its lane. */
  static void covariances(
      CentredSample[] samples, SymmetricLanes matrix, Lanes scratch, Lanes zeros) {
    double[] shares = new double[Lanes.WIDTH];
    double[] signs = new double[Lanes.WIDTH];
    for (int lane = 0; lane < samples.length; lane++) {
      matrix.entries().set(lane, samples[lane].products);
      scratch.set(lane, samples[lane].offsets);
      shares[lane] = 1.0 / samples[lane].rows;
      signs[lane] = -1;
    }
    matrix.update(shares, zeros, signs, scratch);
  }

  /** For j ≤ i. */
  double covariance(int i, int j, double share) {
    return products[start(i) + j] * share - offsets[i] * offsets[j];
  }

  boolean isFinite() {
    return finite;
  }

  /** Whether there are weights to choose. */
  boolean needsModel() {
    return finite && size > 1;
  }

  int rows() {
    return rows;
  }

  /** How many instruments moved. */
  int size() {
    return size;
  }

  /** 0 if the instrument did not move. */
  double variance(int instrument) {
    return variances[instrument];
  }

  /** Σ‖x − μ‖⁴, if it was asked for. */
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
