package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import java.util.List;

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
      RollingRisk.type(
          "hrp",
          "Hierarchical risk parity: splits risk between clusters, and inverts no matrix",
          (instruments, lanes) -> new HierarchicalRiskParity(instruments));

  private final SingleLinkage linkage;
  private final double[] mix;

  private HierarchicalRiskParity(int instruments) {
    linkage = new SingleLinkage(instruments);
    mix = new double[instruments];
  }

  @Override
  public double[][] weights(List<CentredSample> samples) {
    double[][] weights = new double[samples.size()][];
    for (int lane = 0; lane < weights.length; lane++) {
      CentredSample sample = samples.get(lane);
      int[] order = linkage.leaves(sample);
      for (int a = 0; a < order.length; a++) {
        mix[a] = 1 / sample.covariance(order[a], order[a]);
      }
      weights[lane] = new double[order.length];
      split(sample, order, 0, order.length, 1, weights[lane]);
    }
    return weights;
  }

  private void split(
      CentredSample sample, int[] order, int from, int to, double weight, double[] weights) {
    if (to - from == 1) {
      weights[order[from]] = weight;
      return;
    }
    int middle = from + (to - from) / 2;
    double leftVariance = variance(sample, order, from, middle);
    double rightVariance = variance(sample, order, middle, to);
    double total = leftVariance + rightVariance;
    double share = total > 0 ? rightVariance / total : 0.5;
    split(sample, order, from, middle, weight * share, weights);
    split(sample, order, middle, to, weight * (1 - share), weights);
  }

  /** The variance of a group when it is held in inverse proportion to its members' variances. */
  private double variance(CentredSample sample, int[] order, int from, int to) {
    double sum = 0;
    double variance = 0;
    for (int a = from; a < to; a++) {
      double beside = 0;
      for (int b = from; b < a; b++) {
        beside += mix[b] * sample.covariance(order[a], order[b]);
      }
      variance += mix[a] * (1 + 2 * beside);
      sum += mix[a];
    }
    return Math.max(variance / sum / sum, 0);
  }
}
