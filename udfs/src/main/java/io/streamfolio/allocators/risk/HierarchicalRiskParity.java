package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;
import java.util.Arrays;

/**
 * López de Prado's hierarchical risk parity. Instruments are put in the order of a single-linkage
 * tree; the list is halved again and again, and two halves share their weight inversely to their
 * variances.
 *
 * <p>The paper leaves the order of two joined instruments to the order of the columns. Here the
 * less volatile goes first, so that the columns' order does not matter.
 */
public final class HierarchicalRiskParity implements RiskModel {
  public static final AllocatorType TYPE =
      new RollingRisk((instruments, width) -> new HierarchicalRiskParity(instruments), false)
          .type(
              "hrp",
              "Hierarchical risk parity: splits risk between clusters, and inverts no matrix");

  private final SingleLinkage linkage;

  // The instruments that moved, by which the next three are indexed.
  private final int[] moving;
  private final double[] variances;
  private final double[] inverseVolatilities;
  private final Matrix correlations;

  private final double[] found;

  private HierarchicalRiskParity(int instruments) {
    linkage = new SingleLinkage(instruments);
    moving = new int[instruments];
    variances = new double[instruments];
    inverseVolatilities = new double[instruments];
    correlations = new Matrix(instruments, instruments);
    found = new double[instruments];
  }

  @Override
  public void weigh(CentredSample[] samples, Lanes weights) {
    for (int lane = 0; lane < samples.length; lane++) {
      if (samples[lane].needsModel()) {
        correlate(samples[lane]);
        int[] order = linkage.leaves(correlations, variances, samples[lane].size());
        Arrays.fill(found, 0);
        split(order, 0, order.length, 1);
        weights.set(lane, found);
      }
    }
  }

  private void correlate(CentredSample sample) {
    double share = 1.0 / sample.rows();
    for (int instrument = 0, i = 0; instrument < moving.length; instrument++) {
      variances[i] = sample.variance(instrument);
      if (variances[i] > 0) {
        moving[i] = instrument;
        double own = 1 / Math.sqrt(variances[i]);
        inverseVolatilities[i] = own;
        for (int j = 0; j < i; j++) {
          double correlation =
              sample.covariance(instrument, moving[j], share) * (own * inverseVolatilities[j]);
          correlations.set(i, j, correlation);
          correlations.set(j, i, correlation);
        }
        correlations.set(i, i++, 1);
      }
    }
  }

  private void split(int[] order, int from, int to, double weight) {
    if (to - from == 1) {
      found[moving[order[from]]] = weight;
      return;
    }
    int middle = from + (to - from) / 2;
    double leftVariance = variance(order, from, middle);
    double rightVariance = variance(order, middle, to);
    double total = leftVariance + rightVariance;
    double share = total > 0 ? rightVariance / total : 0.5;
    split(order, from, middle, weight * share);
    split(order, middle, to, weight * (1 - share));
  }

  /** The variance of a group when it is held in inverse proportion to its members' variances. */
  private double variance(int[] order, int from, int to) {
    double sum = 0;
    double variance = 0;
    for (int a = from; a < to; a++) {
      double own = inverseVolatilities[order[a]];
      double beside = 0;
      for (int b = from; b < a; b++) {
        beside += inverseVolatilities[order[b]] * correlations.get(order[a], order[b]);
      }
      variance += own * (own + 2 * beside);
      sum += own * own;
    }
    return Math.max(variance / sum / sum, 0);
  }
}
