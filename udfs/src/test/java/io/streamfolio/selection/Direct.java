package io.streamfolio.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.special.Gamma;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.ranking.NaturalRanking;
import org.hipparchus.stat.ranking.TiesStrategy;

/** The two statistics as their papers define them, from whole series of returns. */
final class Direct {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  private Direct() {}

  static int best(double[][] returns) {
    return firstLargest(Arrays.stream(returns).mapToDouble(Direct::sharpe).toArray());
  }

  static double deflatedSharpe(double[][] returns) {
    double gamma = Gamma.GAMMA;
    double n = returns.length;
    double[] ratios = Arrays.stream(returns).mapToDouble(Direct::sharpe).toArray();
    double expectedBest =
        Math.sqrt(StatUtils.variance(ratios))
            * ((1 - gamma) * NORMAL.inverseCumulativeProbability(1 - 1 / n)
                + gamma * NORMAL.inverseCumulativeProbability(1 - 1 / (n * Math.E)));
    return probabilityAbove(returns[best(returns)], expectedBest);
  }

  static double probabilityAbove(double[] series, double mark) {
    double ratio = sharpe(series);
    double skewness = moment(series, 3) / Math.pow(moment(series, 2), 1.5);
    double rawKurtosis = moment(series, 4) / Math.pow(moment(series, 2), 2);
    return NORMAL.cumulativeProbability(
        (ratio - mark)
            * Math.sqrt(series.length - 1)
            / Math.sqrt(1 - skewness * ratio + (rawKurtosis - 1) / 4 * ratio * ratio));
  }

  static List<Split> splits(double[][] returns, double year) {
    List<Split> splits = new ArrayList<>();
    for (int blocks = 0; blocks < 1 << 16; blocks++) {
      if (Integer.bitCount(blocks) == 8) {
        double[] in = sharpeOn(returns, blocks);
        double[] out = sharpeOn(returns, ~blocks);
        int winner = firstLargest(in);
        double rank = new NaturalRanking(TiesStrategy.AVERAGE).rank(out)[winner];
        splits.add(
            new Split(
                Math.sqrt(year) * in[winner],
                Math.sqrt(year) * out[winner],
                rank / (returns.length + 1)));
      }
    }
    return splits;
  }

  static double pbo(List<Split> splits) {
    long below = splits.stream().filter(split -> split.relativeRank() < 0.5).count();
    long at = splits.stream().filter(split -> split.relativeRank() == 0.5).count();
    return (below + at / 2.0) / splits.size();
  }

  private static double[] sharpeOn(double[][] returns, int blocks) {
    int length = returns[0].length;
    int[] rows =
        IntStream.range(0, 16)
            .filter(block -> (blocks >> block & 1) == 1)
            .flatMap(block -> IntStream.range(block * length / 16, (block + 1) * length / 16))
            .toArray();
    double[] half = new double[rows.length];
    double[] ratios = new double[returns.length];
    for (int trial = 0; trial < ratios.length; trial++) {
      for (int i = 0; i < rows.length; i++) {
        half[i] = returns[trial][rows[i]];
      }
      ratios[trial] = sharpe(half);
    }
    return ratios;
  }

  private static double sharpe(double[] series) {
    double mean = StatUtils.mean(series);
    double variance = StatUtils.variance(series, mean);
    return variance == 0 ? 0 : mean / Math.sqrt(variance);
  }

  private static double moment(double[] series, int power) {
    double mean = StatUtils.mean(series);
    return Arrays.stream(series).map(v -> Math.pow(v - mean, power)).average().orElseThrow();
  }

  private static int firstLargest(double[] values) {
    return IntStream.range(0, values.length)
        .reduce((best, i) -> values[i] > values[best] ? i : best)
        .orElseThrow();
  }
}
