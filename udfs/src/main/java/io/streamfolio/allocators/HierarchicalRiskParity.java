package io.streamfolio.allocators;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/**
 * López de Prado's hierarchical risk parity. Instruments are put in the order of a single-linkage
 * tree; the list is halved again and again, and two halves share their weight inversely to their
 * variances.
 *
 * <p>The paper leaves the order of two joined instruments to the order of the columns. Here the
 * less volatile goes first, so that the columns' order does not matter.
 */
final class HierarchicalRiskParity {
  static final AllocatorType TYPE =
      RollingRisk.type(
          "hrp",
          "Hierarchical risk parity: splits risk between clusters, and inverts no matrix",
          HierarchicalRiskParity::weights);

  private record Link(int from, int to, double length) {}

  private HierarchicalRiskParity() {}

  private static double[] weights(CentredSample sample) {
    double[] weights = new double[sample.size()];
    split(sample, order(sample), 1, weights);
    return weights;
  }

  /** The leaves of the tree. At a join, an instrument or an older cluster goes first. */
  private static List<Integer> order(CentredSample sample) {
    int d = sample.size();
    List<Integer> byVolatility =
        IntStream.range(0, d).boxed().sorted(Comparator.comparing(sample::volatility)).toList();
    List<List<Integer>> clusters = new ArrayList<>();
    int[] clusterOf = new int[d];
    for (int i : byVolatility) {
      clusterOf[i] = clusters.size();
      clusters.add(List.of(i));
    }
    for (Link link : spanningTree(distances(sample))) {
      int first = Math.min(clusterOf[link.from], clusterOf[link.to]);
      int second = Math.max(clusterOf[link.from], clusterOf[link.to]);
      List<Integer> joined = new ArrayList<>(clusters.get(first));
      joined.addAll(clusters.get(second));
      joined.forEach(i -> clusterOf[i] = clusters.size());
      clusters.add(joined);
    }
    return clusters.get(clusters.size() - 1);
  }

  /** √((1 − ρ)/2) for each pair. */
  private static double[][] distances(CentredSample sample) {
    double[][] distances = sample.correlations();
    for (double[] row : distances) {
      Arrays.setAll(row, j -> Math.sqrt(Math.max(0, 1 - row[j]) / 2));
    }
    return distances;
  }

  /** Single linkage joins along the minimum spanning tree, found here by Prim's method. */
  private static List<Link> spanningTree(double[][] points) {
    List<Link> tree = new ArrayList<>();
    List<Link> nearest = new ArrayList<>();
    for (int j = 1; j < points.length; j++) {
      nearest.add(link(points, 0, j));
    }
    Comparator<Link> shortestFirst = Comparator.comparingDouble(Link::length);
    while (!nearest.isEmpty()) {
      Link next = nearest.stream().min(shortestFirst).orElseThrow();
      nearest.remove(next);
      tree.add(next);
      nearest.replaceAll(
          known -> {
            Link other = link(points, next.to, known.to);
            return other.length < known.length ? other : known;
          });
    }
    tree.sort(shortestFirst);
    return tree;
  }

  /** As in the paper, two instruments are as far apart as their rows of distances. */
  private static Link link(double[][] points, int from, int to) {
    return new Link(from, to, MathArrays.distance(points[from], points[to]));
  }

  private static void split(
      CentredSample sample, List<Integer> group, double weight, double[] weights) {
    if (group.size() == 1) {
      weights[group.get(0)] = weight;
      return;
    }
    List<Integer> left = group.subList(0, group.size() / 2);
    List<Integer> right = group.subList(group.size() / 2, group.size());
    double leftVariance = variance(sample, left);
    double rightVariance = variance(sample, right);
    double total = leftVariance + rightVariance;
    double share = total > 0 ? rightVariance / total : 0.5;
    split(sample, left, weight * share, weights);
    split(sample, right, weight * (1 - share), weights);
  }

  /** The variance of the group when it is held in inverse proportion to its members' variances. */
  private static double variance(CentredSample sample, List<Integer> group) {
    int[] members = group.stream().mapToInt(Integer::intValue).toArray();
    double[] mix = Arrays.stream(members).mapToDouble(i -> 1 / sample.covariance(i, i)).toArray();
    Simplex.normalise(mix);
    double variance = 0;
    for (int a = 0; a < mix.length; a++) {
      for (int b = 0; b < mix.length; b++) {
        variance += mix[a] * mix[b] * sample.covariance(members[a], members[b]);
      }
    }
    return Math.max(variance, 0);
  }
}
