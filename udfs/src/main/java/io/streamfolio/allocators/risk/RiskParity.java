package io.streamfolio.allocators.risk;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simplex;
import io.streamfolio.numerics.SymmetricLanes;
import java.util.List;

/**
 * Equal risk contributions (Maillard, Roncalli and Teïletche): long-only weights with the same
 * w_i·(Σw)_i for every i. They are y/σ, where y minimises ½y'Cy − Σ log y for the correlations C.
 * That is solved by damped Newton steps, as Spinu does.
 *
 * <p>There is no solution if some long-only mix had no variance, which few rows or a perfect hedge
 * can cause. The weights are then 1/σ, as if all the correlations were equal.
 */
public final class RiskParity implements RiskModel {
  public static final AllocatorType TYPE =
      RollingRisk.type(
          "risk-parity",
          "Long-only weights with which every instrument adds the same risk",
          RiskParity::new);

  /** Convergence is quadratic, so after a step this short only rounding is left. */
  private static final double CONVERGED = 1e-7;

  /** Beyond this mean of y, the mix has under 1e-8/d of its instruments' variance. */
  private static final double UNBOUNDED = 1e4;

  private static final int MOST_STEPS = 1000;

  /** Each costs O(d²), and together they save Newton steps, which cost O(d³). */
  private static final int MOST_SWEEPS = 20;

  private final SymmetricLanes correlations;
  private final SymmetricLanes factor;
  private final Lanes y;
  private final Lanes products;
  private final Lanes curvatures;
  private final Lanes changes;
  private final double[] triangle;

  private RiskParity(int instruments, int lanes) {
    correlations = new SymmetricLanes(instruments, lanes);
    factor = new SymmetricLanes(instruments, lanes);
    y = new Lanes(instruments, lanes);
    products = new Lanes(instruments, lanes);
    curvatures = new Lanes(instruments, lanes);
    changes = new Lanes(instruments, lanes);
    triangle = new double[factor.entries().length()];
  }

  @Override
  public double[][] weights(List<CentredSample> samples) {
    int[] sizes = new int[samples.size()];
    for (int lane = 0; lane < sizes.length; lane++) {
      sizes[lane] = samples.get(lane).size();
      samples.get(lane).correlations(triangle);
      RiskModel.place(triangle, sizes[lane], correlations, lane);
    }
    solve(sizes);
    double[][] weights = new double[sizes.length][];
    for (int lane = 0; lane < sizes.length; lane++) {
      weights[lane] = new double[sizes[lane]];
      for (int i = 0; i < sizes[lane]; i++) {
        weights[lane][i] = y.get(i, lane) / samples.get(lane).volatility(i);
      }
      Simplex.normalise(weights[lane]);
    }
    return weights;
  }

  private void solve(int[] sizes) {
    y.fill(1);
    for (int sweep = Math.min(MOST_SWEEPS, 2 + y.length() / 8); sweep > 0; sweep--) {
      correlations.times(y, products);
      for (int lane = 0; lane < sizes.length; lane++) {
        balance(lane, sizes[lane]);
      }
    }
    int open = (1 << sizes.length) - 1;
    for (int step = 1; open != 0; step++) {
      findNewtonSteps(open, sizes);
      for (int lane = 0; lane < sizes.length; lane++) {
        if ((open >> lane & 1) != 0 && advance(lane, sizes[lane], step == MOST_STEPS)) {
          open ^= 1 << lane;
        }
      }
    }
  }

  /** Takes each y_i half way, in ratio, to where y_i·(Cy)_i would be 1; at most to its double. */
  private void balance(int lane, int size) {
    for (int i = 0; i < size; i++) {
      double share = y.get(i, lane) * products.get(i, lane);
      y.set(i, lane, y.get(i, lane) / Math.sqrt(share > 0.25 ? share : 0.25));
    }
  }

  /** Leaves the steps in {@link #changes}, and the slopes against them in {@link #products}. */
  private void findNewtonSteps(int open, int[] sizes) {
    correlations.times(y, products);
    for (int lane = 0; lane < sizes.length; lane++) {
      for (int i = 0; (open >> lane & 1) != 0 && i < y.length(); i++) {
        double inverse = 1 / y.get(i, lane);
        curvatures.set(i, lane, inverse * inverse);
        products.set(i, lane, inverse - products.get(i, lane));
      }
    }
    factor.factorise(correlations, curvatures);
    changes.set(products);
    factor.solve(changes);
  }

  /** Takes a lane's damped step, and says whether it was the last. */
  private boolean advance(int lane, int size, boolean givesUp) {
    double squares = 0;
    double largest = 0;
    for (int i = 0; i < size; i++) {
      double change = changes.get(i, lane);
      double relative = change * change * curvatures.get(i, lane);
      squares += change * products.get(i, lane);
      largest = relative > largest ? relative : largest;
    }
    double length = 1 / (1 + Math.sqrt(largest));
    double sum = 0;
    for (int i = 0; i < size; i++) {
      y.set(i, lane, y.get(i, lane) + length * changes.get(i, lane));
      sum += y.get(i, lane);
    }
    if (Math.abs(squares) < CONVERGED * CONVERGED) {
      return true;
    }
    if (givesUp || !(sum < UNBOUNDED * size)) {
      y.fill(lane, 1);
      return true;
    }
    return false;
  }
}
