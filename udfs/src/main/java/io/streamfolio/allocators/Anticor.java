package io.streamfolio.allocators;

import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Kernels;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Anticor (Borodin, El-Yaniv and Gogan), as a buy-and-hold mix of one expert for each window.
 *
 * <p>With C(i, j) the correlation of i's log returns in the window before last with j's in the last
 * one, j claims weight from i if i did at least as well in the last window and C(i, j) &gt; 0. The
 * claim is C(i, j) + max(0, −C(i, i)) + max(0, −C(j, j)), and i's weight is shared out in
 * proportion to the claims on it. As in the OLPS toolbox, an expert starts from its previous
 * target, not from what that has drifted to.
 */
final class Anticor implements Allocator {
  private static final Parameter WINDOW =
      Parameter.integer("window", 30, 2, 250, "Rows in each of the two windows compared");
  private static final Parameter MIX =
      Parameter.flag("mix", true, "Buy and hold every window from 2 up, instead of the one");
  static final AllocatorType TYPE =
      AllocatorType.of(
          "anticor",
          "Anti-correlation: moves weight from winners to the laggards that tend to follow them",
          (spec, setting) -> new Anticor(spec, setting.instruments()),
          WINDOW,
          MIX);

  /** A correlation this small is a rounded zero, which must not count as a claim. */
  private static final double UNCORRELATED = 1e-12;

  private final Spec spec;
  private final int instruments;
  private final int shortest;
  private final Kernels kernels;
  private final RowWindow logs;
  private final double[][] experts;

  /** Each expert's share of the wealth. */
  private final double[] stakes;

  private final double[][] earlier;
  private final double[][] later;
  private final double[] means;
  private final double[] reversals;
  private final double[] column;
  private final double[] claims;
  private final double[] scratch;

  private Anticor(Spec spec, int instruments) {
    this.spec = spec;
    this.instruments = instruments;
    int longest = spec.integer(WINDOW);
    shortest = spec.flag(MIX) ? 2 : longest;
    kernels = Kernels.forLength(instruments);
    logs = new RowWindow(2 * longest, instruments);
    experts = new double[longest - shortest + 1][];
    Arrays.setAll(experts, e -> Simplex.centre(instruments));
    stakes = Simplex.centre(experts.length);
    earlier = new double[longest][instruments];
    later = new double[longest][instruments];
    means = new double[instruments];
    reversals = new double[instruments];
    column = new double[longest];
    claims = new double[instruments];
    scratch = new double[instruments];
  }

  @Override
  public void observe(double[] returns) {
    for (int j = 0; j < instruments; j++) {
      scratch[j] = StrictMath.log1p(Math.max(returns[j], Simplex.LEAST_RELATIVE - 1));
    }
    logs.add(scratch);
    for (int e = 0; e < experts.length; e++) {
      stakes[e] *= Math.max(1 + Simplex.dot(experts[e], returns), 0);
      int window = shortest + e;
      if (logs.size() >= 2 * window) {
        standardise(window, window, earlier);
        standardise(0, window, later);
        transfer(experts[e], window);
      }
    }
    Simplex.normalise(stakes);
  }

  /** Gives the columns mean 0 and length 1, or 0 if they are flat, and notes their means. */
  private void standardise(int newest, int window, double[][] rows) {
    Arrays.fill(means, 0);
    for (int k = window - 1; k >= 0; k--) {
      kernels.axpy(1, logs.row(newest + k), means, instruments);
    }
    for (int j = 0; j < instruments; j++) {
      means[j] /= window;
      scratch[j] = 0;
    }
    for (int k = 0; k < window; k++) {
      double[] row = logs.row(newest + k);
      for (int j = 0; j < instruments; j++) {
        rows[k][j] = row[j] - means[j];
        scratch[j] += rows[k][j] * rows[k][j];
      }
    }
    double flat = window * Simplex.NO_MOVEMENT * Simplex.NO_MOVEMENT;
    for (int j = 0; j < instruments; j++) {
      scratch[j] = scratch[j] > flat ? 1 / Math.sqrt(scratch[j]) : 0;
    }
    for (int k = 0; k < window; k++) {
      for (int j = 0; j < instruments; j++) {
        rows[k][j] *= scratch[j];
      }
    }
  }

  private void transfer(double[] weights, int window) {
    for (int j = 0; j < instruments; j++) {
      double own = 0;
      for (int k = 0; k < window; k++) {
        own += earlier[k][j] * later[k][j];
      }
      reversals[j] = Math.max(0, -own);
      scratch[j] = 0;
    }
    for (int i = 0; i < instruments; i++) {
      double claimed = weights[i] > 0 ? claimsOn(i, window) : 0;
      if (claimed > 0) {
        kernels.axpy(weights[i] / claimed, claims, scratch, instruments);
      } else {
        scratch[i] += weights[i];
      }
    }
    System.arraycopy(scratch, 0, weights, 0, instruments);
    Simplex.normalise(weights);
  }

  /** Fills in each instrument's claim on i, and returns their sum. */
  private double claimsOn(int i, int window) {
    for (int k = 0; k < window; k++) {
      column[k] = earlier[k][i];
    }
    Arrays.fill(claims, 0);
    kernels.axpys(column, later, window, claims, instruments);
    double sum = 0;
    for (int j = 0; j < instruments; j++) {
      boolean follows = means[i] >= means[j] && claims[j] > UNCORRELATED;
      claims[j] = follows ? claims[j] + reversals[i] + reversals[j] : 0;
      sum += claims[j];
    }
    return sum;
  }

  @Override
  public void target(double[] weights) {
    Arrays.fill(weights, 0);
    kernels.axpys(stakes, experts, experts.length, weights, instruments);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    Anticor next = new Anticor(spec, change.instruments());
    double least = StrictMath.log1p(Simplex.LEAST_RELATIVE - 1);
    for (int age = logs.size() - 1; age >= 0; age--) {
      double[] row = change.row(logs.row(age), age, true);
      Arrays.setAll(row, j -> row[j] > least ? row[j] : least);
      next.logs.add(row);
    }
    Arrays.setAll(next.experts, e -> change.weights(experts[e]));
    System.arraycopy(stakes, 0, next.stakes, 0, stakes.length);
    return next;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    logs.write(out);
    ArrayIo.write(out, experts);
    ArrayIo.write(out, stakes);
  }

  @Override
  public void read(DataInput in) throws IOException {
    logs.read(in);
    ArrayIo.read(in, experts);
    ArrayIo.read(in, stakes);
  }
}
