package io.streamfolio.allocators.rewrls;

import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Matrix;

/**
 * Projects on a row's leading singular vectors B, for any rank. Where the other vectors C are
 * fewer, BB'v is found as v − CC'v.
 */
final class Projector {
  /** Vectors as rows, and as columns times a sign. */
  private static final class Side {
    Matrix rows = new Matrix(0, 0);
    Matrix columns = rows;

    void reserve(int count, int instruments) {
      if (rows.rows() < count) {
        rows = new Matrix(count, instruments);
        columns = new Matrix(instruments, count);
      }
    }

    void set(int i, double[] vector, double sign) {
      rows.set(i, vector);
      for (int j = 0; j < vector.length; j++) {
        columns.set(j, i, sign * vector[j]);
      }
    }

    /** Each lane's products with its own number of the vectors, and then zeros. */
    void load(Lanes v, int[] counts, int most, Lanes loadings) {
      columns.transposeTimes(0, v.length(), most, v, loadings, 0);
      for (int lane = 0; lane < counts.length; lane++) {
        for (int i = counts[lane]; i < most; i++) {
          loadings.set(i, lane, 0);
        }
      }
    }
  }

  /** A rule's room for its projections. */
  static final class Scratch {
    private final Lanes leading;
    private final Lanes trailing;
    private final int[] added;
    private final int[] removed;

    Scratch(int instruments, int lanes) {
      leading = new Lanes(instruments, lanes);
      trailing = new Lanes(instruments, lanes);
      added = new int[lanes];
      removed = new int[lanes];
    }
  }

  private final Side leading = new Side();

  /** The smallest comes first. */
  private final Side trailing = new Side();

  /** The highest rank that goes by B. */
  private int direct;

  /** Takes the vectors that these ranks need. A negative rank needs none. */
  void set(Subspace subspace, int[] ranks, int instruments) {
    direct = subspace.isComplete() ? instruments / 2 : instruments;
    int added = 0;
    int removed = 0;
    for (int rank : ranks) {
      added = rank > direct ? added : Math.max(added, rank);
      removed = rank > direct ? Math.max(removed, instruments - rank) : removed;
    }
    if (added + removed == 0) {
      return;
    }
    double[][] basis = subspace.basis(added);
    leading.reserve(added, instruments);
    trailing.reserve(removed, instruments);
    for (int i = 0; i < added; i++) {
      leading.set(i, basis[i], 1);
    }
    for (int i = 0; i < removed; i++) {
      trailing.set(i, basis[instruments - 1 - i], -1);
    }
  }

  /** v ← BB'v, with each lane's own rank. */
  void project(Lanes v, int[] ranks, Scratch scratch) {
    int added = 0;
    int removed = 0;
    int built = 0;
    for (int lane = 0; lane < ranks.length; lane++) {
      boolean builds = ranks[lane] <= direct;
      built |= builds ? 1 << lane : 0;
      scratch.added[lane] = builds ? Math.max(0, ranks[lane]) : 0;
      scratch.removed[lane] = builds ? 0 : v.length() - ranks[lane];
      added = Math.max(added, scratch.added[lane]);
      removed = Math.max(removed, scratch.removed[lane]);
    }
    if (added > 0) {
      leading.load(v, scratch.added, added, scratch.leading);
    }
    if (removed > 0) {
      trailing.load(v, scratch.removed, removed, scratch.trailing);
    }
    if (built == (1 << ranks.length) - 1) {
      v.fill(0);
    } else {
      for (int left = built; left != 0; left &= left - 1) {
        v.fill(Integer.numberOfTrailingZeros(left), 0);
      }
    }
    if (added > 0) {
      leading.rows.addTransposeTimes(added, scratch.leading, v);
    }
    if (removed > 0) {
      trailing.rows.addTransposeTimes(removed, scratch.trailing, v);
    }
  }
}
