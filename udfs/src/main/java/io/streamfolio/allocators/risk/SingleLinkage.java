package io.streamfolio.allocators.risk;

import io.streamfolio.numerics.Matrix;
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

  private final double[] norms;
  private final Matrix distances;
  private final Matrix products;

  // The links of the spanning tree, by the instrument that each brought in, with squared lengths.
  private final int[] origins;
  private final long[] lengths;

  SingleLinkage(int instruments) {
    norms = new double[instruments];
    distances = new Matrix(instruments, instruments);
    products = new Matrix(instruments, instruments);
    origins = new int[instruments];
    lengths = new long[instruments];
  }

  /** At a join, an instrument or an older cluster goes first; of two instruments, the calmer. */
  int[] leaves(Matrix correlations, double[] variances, int d) {
    measure(correlations, d);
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
      boolean calmer = variances[a] == variances[b] ? a < b : variances[a] < variances[b];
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

  /** Whole arrays at a time, in a loop that the JIT vectorises. Only the leading block counts. */
  private void measure(Matrix correlations, int d) {
    double[] from = correlations.array();
    double[] to = distances.array();
    for (int at = 0, end = distances.start(d); at < end; at++) {
      double gap = 1 - from[at];
      to[at] = Math.sqrt((gap + Math.abs(gap)) * 0.25);
    }
    products.clear();
    products.addSquares(distances, d);
    for (int i = 0; i < d; i++) {
      norms[i] = products.get(i, i);
    }
  }

  private double squaredLength(int i, int j, int d) {
    double own = norms[i] + norms[j];
    double length = own - 2 * products.get(Math.max(i, j), Math.min(i, j));
    return length > CANCELLED * own ? length : squaredDifference(i, j, d);
  }

  private double squaredDifference(int i, int j, int d) {
    double length = 0;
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
    Arrays.fill(lengths, Long.MAX_VALUE);
    for (int done = 0, latest = 0; done < waiting.length; done++) {
      // Lengths are not negative, so their bits are in order, and whole numbers need no branches.
      int nearest = done;
      long least = Long.MAX_VALUE;
      for (int k = done; k < waiting.length; k++) {
        int j = waiting[k];
        long known = lengths[j];
        long gain = Double.doubleToRawLongBits(squaredLength(latest, j, d)) - known;
        lengths[j] = known + (gain & gain >> 63);
        origins[j] += (latest - origins[j]) & (int) (gain >> 63);
        long lead = lengths[j] - least;
        least += lead & lead >> 63;
        nearest += (k - nearest) & (int) (lead >> 63);
      }
      latest = waiting[nearest];
      System.arraycopy(waiting, done, waiting, done + 1, nearest - done);
      waiting[done] = latest;
    }
    return waiting;
  }

  /** By insertion, which keeps ties in their order, and needs no boxes. */
  private static void sort(int[] links, long[] keys) {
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
