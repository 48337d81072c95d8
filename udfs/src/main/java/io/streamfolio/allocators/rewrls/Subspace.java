package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.symmetric.LeadingEigenpairs;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The truncated SVD X ≈ USB' of the latest rows. One decomposition of a row serves every rank up to
 * the largest. Arrays that it hands out are only to be read, and until the next call.
 */
final class Subspace {
  /** The rank that stands for a choice on each row. */
  static final int AUTO = 0;

  /** The most factors that Bai and Ng consider. */
  private static final int AUTO_LIMIT = 8;

  private final int largestRank;
  private final boolean seeksAll;
  private final Moments moments;
  private final LeadingEigenpairs pairs;
  private final Kernels kernels;
  private final double[] denoised;
  private double[][] basis = new double[0][];

  /** The latest row's projection on the first {@code summed} eigenvectors. */
  private final double[] partial;

  private int summed;
  private int latestSlot;
  private boolean solved;

  /** Serves ranks whose {@link #vectorsFor} is at most {@code largestRank}. */
  Subspace(int instruments, int window, int largestRank) {
    this(new RowWindow(window, instruments), largestRank);
  }

  private Subspace(RowWindow rows, int largestRank) {
    this.largestRank = largestRank;
    moments = new Moments(rows);
    int order = moments.matrix.length;
    seeksAll = !moments.byRows && !LeadingEigenpairs.iterates(order) && largestRank > order / 2;
    pairs = new LeadingEigenpairs(order, seeksAll ? order : largestRank);
    kernels = Kernels.forLength(rows.width());
    partial = new double[moments.matrix.length];
    denoised = moments.byRows ? new double[rows.width()] : partial;
  }

  /** How many singular vectors a rank can need. */
  static int vectorsFor(int rank) {
    return rank == AUTO ? AUTO_LIMIT : rank;
  }

  void observe(double[] row) {
    latestSlot = moments.add(row);
    solved = false;
  }

  private void solve() {
    if (!solved) {
      pairs.solve(moments.matrix, moments.order());
      solved = true;
      summed = Integer.MAX_VALUE;
    }
  }

  /** How many vectors a rank keeps on this row. */
  int kept(int rank) {
    solve();
    return rank == AUTO ? chooseRank() : Math.min(rank, pairs.found());
  }

  /**
   * Bai and Ng's (2002) criterion IC_p2: the k that minimises ln V(k) + k·(n + d)/(nd)·ln min(n,
   * d), where V(k) sums the squared singular values after the k-th. It needs only the leading ones.
   */
  private int chooseRank() {
    double n = moments.rows.size();
    double d = moments.rows.width();
    double penalty = (n + d) / (n * d) * StrictMath.log(Math.min(n, d));
    // V(k) tends to zero near full rank whatever the data, so the criterion stops well short of it.
    int limit =
        Math.min(pairs.found(), Math.min(AUTO_LIMIT, Math.max(1, (int) Math.min(n, d) / 2)));
    double trace = moments.trace();
    double rest = trace;
    double least = Double.POSITIVE_INFINITY;
    int best = 0;
    for (int k = 1; k <= limit; k++) {
      rest -= pairs.value(k - 1);
      double criterion =
          StrictMath.log(Math.max(rest, LeadingEigenpairs.NEGLIGIBLE * trace)) + k * penalty;
      if (criterion < least) {
        least = criterion;
        best = k;
      }
    }
    return best;
  }

  /** x̂ = BB'x for the row just observed. Ranks asked for in rising order share their work. */
  double[] denoise(int rank) {
    int kept = kept(rank);
    if (kept < summed) {
      Arrays.fill(partial, 0);
      summed = 0;
    }
    RowWindow rows = moments.rows;
    for (; summed < kept; summed++) {
      double[] vector = pairs.vectors()[summed];
      double share =
          moments.byRows ? vector[latestSlot] : kernels.dot(vector, rows.row(0), rows.width());
      kernels.axpy(share, vector, partial, moments.order());
    }
    if (moments.byRows) {
      // The row is X'e for a unit vector e, and BB'X' = X'UU'.
      Arrays.fill(denoised, 0);
      kernels.axpys(partial, rows.slots(), rows.size(), denoised, rows.width());
    }
    return denoised;
  }

  /** Whether {@link #basis} has a vector for each instrument. False if the rows are not finite. */
  boolean isComplete() {
    return seeksAll && solved && pairs.found() == moments.order();
  }

  /** The rows of B'; at least the first {@code kept} are filled in. */
  double[][] basis(int kept) {
    solve();
    if (!moments.byRows) {
      return pairs.vectors();
    }
    RowWindow rows = moments.rows;
    if (basis.length < kept) {
      basis = new double[kept][rows.width()];
    }
    for (int i = 0; i < kept; i++) {
      Arrays.fill(basis[i], 0);
      kernels.axpys(pairs.vectors()[i], rows.slots(), rows.size(), basis[i], rows.width());
      double length = Math.sqrt(kernels.dot(basis[i], basis[i], rows.width()));
      for (int j = 0; j < rows.width(); j++) {
        basis[i][j] /= length;
      }
    }
    return basis;
  }

  Subspace follow(UniverseChange change, boolean logs) {
    return new Subspace(moments.rows.follow(change, logs), largestRank);
  }

  void write(DataOutput out) throws IOException {
    moments.write(out);
  }

  void read(DataInput in) throws IOException {
    moments.read(in);
  }
}
