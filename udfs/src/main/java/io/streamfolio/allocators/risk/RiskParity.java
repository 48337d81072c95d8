package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.symmetric.SymmetricLanes;
import java.util.Arrays;

/**
 * Equal risk contributions (Maillard, Roncalli and Teïletche): long-only weights with the same
 * w_i·(Σw)_i for every i. They are y/σ, where y minimises ½y'Cy − Σ log y for the correlations C.
 * Cheap steps solve that in a usual market, and Spinu's damped Newton steps in any other.
 *
 * <p>There is no solution if some long-only mix had no variance, which few rows or a perfect hedge
 * can cause. The weights are then 1/σ, as if all the correlations were equal.
 */
public final class RiskParity implements RiskModel {
  public static final AllocatorType TYPE =
      new RollingRisk(RiskParity::new, false)
          .type("risk-parity", "Long-only weights with which every instrument adds the same risk");

  /** The mean of |y_i·(Cy)_i − 1| from which one more cheap step is enough. */
  private static final double BALANCED = 1e-11;

  /** Cheap steps are given up when one leaves more than this share of the imbalance. */
  private static final double TOO_SLOW = 0.5;

  /** Newton's convergence is quadratic, so after a step this short only rounding is left. */
  private static final double CONVERGED = 1e-7;

  /** Beyond this mean of y, the mix has under 1e-8/d of its instruments' variance. */
  private static final double UNBOUNDED = 1e4;

  private static final int MOST_STEPS = 1000;

  /** An instrument that did not move has zeros here, and in y. */
  private final SymmetricLanes correlations;

  private final SymmetricLanes factor;
  private final Lanes y;
  private final Lanes products;
  private final Lanes curvatures;
  private final Lanes changes;
  private final Lanes zeros;

  /** −1 for each instrument that moved. */
  private final Lanes wanted;

  private final double[] sums = new double[Lanes.WIDTH];
  private final double[] sizes = new double[Lanes.WIDTH];
  private final double[] formerSizes = new double[Lanes.WIDTH];
  private final double[] slopes = new double[Lanes.WIDTH];

  private RiskParity(int instruments, int width) {
    correlations = new SymmetricLanes(instruments, width);
    factor = new SymmetricLanes(instruments, width);
    y = new Lanes(instruments, width);
    products = new Lanes(instruments, width);
    curvatures = new Lanes(instruments, width);
    changes = new Lanes(instruments, width);
    zeros = new Lanes(instruments, width);
    wanted = new Lanes(instruments, width);
  }

  @Override
  public void weigh(CentredSample[] samples, Lanes weights) {
    CentredSample.covariances(samples, correlations, y, zeros);
    int open = 0;
    for (int lane = 0; lane < samples.length; lane++) {
      open |= samples[lane].needsModel() ? 1 << lane : 0;
      for (int j = 0; j < y.length(); j++) {
        weights.set(j, lane, samples[lane].variance(j));
        wanted.set(j, lane, samples[lane].variance(j) > 0 ? -1 : 0);
      }
    }
    weights.inverseRoots();
    correlations.scaleBothSides(weights);
    open = balance(open, samples);
    for (int step = 1; open != 0; step++) {
      findNewtonSteps(open);
      for (int left = open; left != 0; left &= left - 1) {
        int lane = Integer.numberOfTrailingZeros(left);
        open ^= advance(lane, samples[lane].size(), step == MOST_STEPS) ? 1 << lane : 0;
      }
    }
    weights.multiply(y);
    weights.normalise(sums);
  }

  /**
   * Takes cheap steps, and returns the lanes that they did not solve. In relative changes the
   * Hessian is I + YCY. At the optimum YCY has the eigenvalue 1 along 1, and a step takes all its
   * others to be their mean, (y'y − 1)/(d − 1).
   */
  private int balance(int lanes, CentredSample[] samples) {
    products.fill(1);
    correlations.times(products, y);
    y.inverseRoots();
    Arrays.fill(formerSizes, Double.POSITIVE_INFINITY);
    int unsolved = 0;
    for (int open = lanes; open != 0; ) {
      correlations.times(y, products);
      products.multiply(y);
      products.add(wanted);
      products.sums(sums, sizes);
      y.dot(y, slopes);
      for (int lane = 0; lane < samples.length; lane++) {
        int d = samples[lane].size();
        boolean gains = sizes[lane] < TOO_SLOW * formerSizes[lane] && sizes[lane] < d / 4.0;
        boolean solved = sizes[lane] < BALANCED * d;
        unsolved |= gains || solved ? 0 : open & 1 << lane;
        boolean steps = ((open & ~unsolved) >> lane & 1) != 0;
        double slope = (d - 1) / (d - 2 + slopes[lane]);
        slopes[lane] = steps ? -slope : 0;
        sums[lane] = steps ? 1 + (slope - 0.5) * sums[lane] / d : 1;
        formerSizes[lane] = sizes[lane];
        open &= ~(unsolved | (solved ? 1 << lane : 0));
      }
      products.scale(slopes, sums);
      y.multiply(products);
    }
    y.sums(sums, sizes);
    for (int left = lanes; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      // The start may have left an instrument out, and a step may have overshot zero.
      if ((unsolved >> lane & 1) != 0 || sums[lane] != sizes[lane]) {
        restart(lane);
        unsolved |= 1 << lane;
      }
    }
    return unsolved;
  }

  /** Sets y to 1 for all that moved. */
  private void restart(int lane) {
    for (int i = 0; i < y.length(); i++) {
      y.set(i, lane, 0 - wanted.get(i, lane));
    }
  }

  /** Leaves the steps in {@link #changes}, and the slopes against them in {@link #products}. */
  private void findNewtonSteps(int open) {
    correlations.times(y, products);
    for (int left = open; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      for (int i = 0; i < y.length(); i++) {
        double inverse = y.get(i, lane) == 0 ? 0 : 1 / y.get(i, lane);
        curvatures.set(i, lane, inverse == 0 ? 1 : inverse * inverse);
        products.set(i, lane, inverse - products.get(i, lane));
      }
    }
    factor.factorise(correlations, curvatures);
    changes.set(products);
    factor.solve(changes);
  }

  /** Takes a lane's damped step, and says whether it was the last. */
  private boolean advance(int lane, int moving, boolean givesUp) {
    double squares = 0;
    double largest = 0;
    for (int i = 0; i < y.length(); i++) {
      double change = changes.get(i, lane);
      double relative = change * change * curvatures.get(i, lane);
      squares += change * products.get(i, lane);
      largest = relative > largest ? relative : largest;
    }
    double length = 1 / (1 + Math.sqrt(largest));
    double sum = 0;
    for (int i = 0; i < y.length(); i++) {
      y.set(i, lane, y.get(i, lane) + length * changes.get(i, lane));
      sum += y.get(i, lane);
    }
    if (Math.abs(squares) < CONVERGED * CONVERGED) {
      return true;
    }
    if (givesUp || !(sum < UNBOUNDED * moving)) {
      restart(lane);
      return true;
    }
    return false;
  }
}
