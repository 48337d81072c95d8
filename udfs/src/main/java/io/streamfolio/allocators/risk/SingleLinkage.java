package io.streamfolio.allocators.risk;

import io.streamfolio.numerics.Matrix;
import io.streamfolio.numerics.SymmetricLanes;
import java.util.Arrays;

/**
 * Orders instruments as the leaves of a single-linkage tree. As in López de Prado's paper, two are
 * as far apart as their rows of the distances √((1 − ρ)/2).
 */
final class SingleLinkage {
  /**
   * A squared length below this share of the rows' own has lost too many digits to cancellation.
   */
  private static final double CANCELLED = 1e-6;

  private final double[] correlations;
  private final Matrix distances;
  private final Matrix products;

  // The links of the spanning tree, by the instrument that each brought in, with squared lengths.
  private final int[] origins;
  private final double[] lengths;

  SingleLinkage(int instruments) {
    correlations = new double[SymmetricLanes.start(instruments)];
    distances = new Matrix(instruments, instruments);
    products = new Matrix(instruments, instruments);
    origins = new int[instruments];
    lengths = new double[instruments];
  }

  /** At a join, an instrument or an older cluster goes first; of two instruments, the calmer. */
  int[] leaves(CentredSample sample) {
    int d = sample.size();
    measure(sample);
    int[] links = spanningTree(d);
    sort(links, lengths);

    // A cluster is a list through `next`, and is known by its first instrument.
    int[] next = new int[d];
    int[] firsts = new int[d];
    int[] lasts = new int[d];
    int[] births = new int[d];
    for (int i = 0; i < d; i++) {
      firsts[i] = i;
      lasts[i] = i;
    }
    for (int k = 0; k < links.length; k++) {
      int a = first(firsts, origins[links[k]]);
      int b = first(firsts, links[k]);
      boolean calmer =
          sample.volatility(a) == sample.volatility(b)
              ? a < b
              : sample.volatility(a) < sample.volatility(b);
      int head = (births[a] == births[b] ? calmer : births[a] < births[b]) ? a : b;
      int tail = a + b - head;
      next[lasts[head]] = tail;
      lasts[head] = lasts[tail];
      firsts[tail] = head;
      births[head] = k + 1;
    }
    int[] leaves = new int[d];
    for (int k = 0, i = first(firsts, 0); k < d; k++, i = next[i]) {
      leaves[k] = i;
    }
    return leaves;
  }

  private static int first(int[] firsts, int instrument) {
    int at = instrument;
    while (firsts[at] != at) {
      firsts[at] = firsts[firsts[at]];
      at = firsts[at];
    }
    return at;
  }

  private void measure(CentredSample sample) {
    sample.correlations(correlations);
    for (int i = 0, at = 0; i < sample.size(); i++) {
      for (int j = 0; j <= i; j++, at++) {
        double distance = correlations[at] < 1 ? Math.sqrt((1 - correlations[at]) / 2) : 0;
        distances.set(i, j, distance);
        distances.set(j, i, distance);
      }
    }
    products.clear();
    products.addSquares(distances, sample.size());
  }

  private double squaredLength(int i, int j, int d) {
    double own = products.get(i, i) + products.get(j, j);
    double length = own - 2 * products.get(Math.max(i, j), Math.min(i, j));
    if (length > CANCELLED * own) {
      return length;
    }
    length = 0;
    for (int k = 0; k < d; k++) {
      double difference = distances.get(i, k) - distances.get(j, k);
      length += difference * difference;
    }
    return length;
  }

  /** Single linkage joins along the minimum spanning tree, found here by Prim's method. */
  private int[] spanningTree(int d) {
    int[] waiting = new int[d - 1];
    Arrays.setAll(waiting, k -> k + 1);
    Arrays.fill(lengths, Double.POSITIVE_INFINITY);
    for (int done = 0, latest = 0; done < waiting.length; done++) {
      int nearest = done;
      for (int k = done; k < waiting.length; k++) {
        int j = waiting[k];
        double length = squaredLength(latest, j, d);
        if (length < lengths[j]) {
          lengths[j] = length;
          origins[j] = latest;
        }
        nearest = lengths[j] < lengths[waiting[nearest]] ? k : nearest;
      }
      latest = waiting[nearest];
      System.arraycopy(waiting, done, waiting, done + 1, nearest - done);
      waiting[done] = latest;
    }
    return waiting;
  }

  /** By insertion, which keeps ties in their order, and needs no boxes. */
  private static void sort(int[] links, double[] keys) {
    for (int k = 1; k < links.length; k++) {
      int link = links[k];
      int at = k;
      for (; at > 0 && keys[links[at - 1]] > keys[link]; at--) {
        links[at] = links[at - 1];
      }
      links[at] = link;
    }
  }
}
