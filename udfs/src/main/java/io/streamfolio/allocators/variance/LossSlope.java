package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.variance.solver.Scatter;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.symmetric.CholeskyFactor;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * The sign of the slope in λ of O-VAR's loss, row by row, without a decomposition for each row.
 *
 * <p>Ageing multiplies S by λ. Undo that, and a row only adds itself to the matrix, takes the
 * oldest away and divides δ by λ. A Cholesky factor follows the first two changes exactly. It
 * misses the third, and so serves as the preconditioner of conjugate gradients, which stop as soon
 * as their error can no longer change the sign. The factor is rebuilt from the rows before δ has
 * moved far.
 */
final class LossSlope {
  /** The ratio by which δ may move during a factor's life. The factor is exact half way. */
  private static final double RIDGE_RANGE = 3;

  /** The sign is tried each time that the squared residual has fallen by this ratio. */
  private static final double STAGE = 1e-5;

  /** The fall of the squared residual at which only rounding error is left. */
  private static final double CONVERGED = 1e-30;

  /** Far more steps than any finite system needs, as each gains nearly a digit. */
  private static final int MOST_STEPS = 60;

  private final Scatter scatter;
  private final int rebalance;
  private final Kernels kernels;
  private final CholeskyFactor factor;
  private final double[] rightSide;
  private final double[] solution;
  private final double[] residual;
  private final double[] preconditioned;
  private final double[] direction;
  private final double[] image;
  private final double[] fitted;

  /** The rows that the factor may still follow. */
  private int life;

  private boolean windowSide;

  /** The factor is that of growth·G + ridge·I, where G is the current A'A or AA'. */
  private double growth;

  private double ridge;

  LossSlope(Scatter scatter, int rebalance) {
    this.scatter = scatter;
    this.rebalance = rebalance;
    int order = scatter.order();
    kernels = Kernels.forLength(order);
    factor = new CholeskyFactor(order);
    rightSide = new double[order];
    solution = new double[order];
    residual = new double[order];
    preconditioned = new double[order];
    direction = new double[order];
    image = new double[order];
    fitted = new double[scatter.window().capacity()];
  }

  /** Drops the factor, as a change of λ, δ or the scatter's depth requires. */
  void reset() {
    life = 0;
  }

  /** Adds a row to the scatter and returns s = sign(−Σ k·λ^k·y_k·(1 − λ^k·y_k)). */
  double observe(double[] row, double delta) {
    if (life == 0) {
      scatter.add(row);
      rebuild(delta);
    } else if (!carry(row)) {
      rebuild(delta);
    }
    life--;
    return solveForSign(delta);
  }

  private void rebuild(double delta) {
    scatter.truncate(delta);
    int capacity = scatter.window().capacity();
    double decay = Math.abs(StrictMath.log(scatter.forgettingFactor()));
    life = (int) Math.min(1 + StrictMath.log(RIDGE_RANGE) / decay, Math.min(rebalance, capacity));
    growth = 1;
    ridge = delta * StrictMath.exp(decay * (life - 1) / 2);
    windowSide = Math.min(scatter.depth() + life - 1, capacity) <= scatter.width();
    if (windowSide) {
      scatter.windowSide(factor.triangle());
    } else {
      scatter.instrumentSide(factor.triangle());
    }
    factor.factorise(order(), ridge);
  }

  private int order() {
    return windowSide ? scatter.depth() : scatter.width();
  }

  /** Adds the row to the scatter and the factor; false if the factor did not survive. */
  private boolean carry(double[] row) {
    boolean oldestLeaves = scatter.depth() == scatter.window().capacity();
    if (oldestLeaves && windowSide) {
      factor.removeLast();
    } else if (oldestLeaves) {
      scatter.row(scatter.depth() - 1, Math.sqrt(growth), residual);
    }
    scatter.add(row);
    growth /= scatter.forgettingFactor();
    if (windowSide) {
      scatter.newestProducts(growth, direction);
      factor.prepend(direction);
      return true;
    }
    scatter.row(0, Math.sqrt(growth), direction);
    factor.update(direction);
    return !oldestLeaves || factor.downdate(residual);
  }

  /**
   * Conjugate gradients on G + δI with the preconditioner M = G + (ridge/growth)·I. The two differ
   * by a multiple of I, and M·direction has a recurrence, so G itself is never multiplied.
   */
  private double solveForSign(double delta) {
    int n = order();
    if (windowSide) {
      scatter.rowSums(rightSide);
    } else {
      Arrays.fill(rightSide, 1);
    }
    System.arraycopy(rightSide, 0, residual, 0, n);
    Arrays.fill(solution, 0);
    Arrays.fill(direction, 0);
    Arrays.fill(image, 0);
    double shift = delta - ridge / growth;
    double toError = Math.max(1, ridge / growth / delta);
    double squares = precondition(n);
    double converged = CONVERGED * squares;
    double nextTry = STAGE * squares;
    double momentum = 0;
    for (int step = 0; step < MOST_STEPS && squares > converged; step++) {
      for (int i = 0; i < n; i++) {
        direction[i] = growth * preconditioned[i] + momentum * direction[i];
        image[i] = residual[i] + momentum * image[i];
      }
      double curvature =
          kernels.dot(direction, image, n) + shift * kernels.dot(direction, direction, n);
      double length = squares / curvature;
      kernels.axpy(length, direction, solution, n);
      if (shift == 0) {
        break;
      }
      kernels.axpy(-length, image, residual, n);
      kernels.axpy(-length * shift, direction, residual, n);
      double before = squares;
      squares = precondition(n);
      momentum = squares / before;
      if (squares < nextTry) {
        double sign = certainSign(delta, toError * squares);
        if (sign != 0) {
          return sign;
        }
        nextTry = STAGE * squares;
      }
    }
    return certainSign(delta, 0);
  }

  /** Returns r'M⁻¹r, and leaves M⁻¹r/growth in {@link #preconditioned}. */
  private double precondition(int n) {
    System.arraycopy(residual, 0, preconditioned, 0, n);
    factor.solve(preconditioned);
    return growth * kernels.dot(residual, preconditioned, n);
  }

  /**
   * The sign, or 0 if an error e in the solution with e'(G + δI)e ≤ {@code energy} could change it.
   *
   * <p>With v = (S + δI)⁻¹1, √λ^k·y_k is entry k of Av/1'v. On the window side the solution is Av
   * itself. On either side Av is off by at most √error in length, and 1'v by at most error.
   */
  private double certainSign(double delta, double energy) {
    double form = kernels.dot(rightSide, solution, order());
    double total = windowSide ? (scatter.width() - form) / delta : form;
    double error = windowSide ? energy / delta : energy;
    if (!(total > error)) {
      return 0;
    }
    double[] av = windowSide ? solution : fitted;
    if (!windowSide) {
      scatter.times(solution, fitted);
    }
    double inverse = 1 / total;
    double slope = 0;
    double squares = 0;
    double sensitivity = 0;
    for (int age = 1; age < scatter.depth(); age++) {
      double root = scatter.root(age);
      double q = av[age] * inverse;
      slope -= age * root * q * (1 - root * q);
      squares += q * q;
      sensitivity += age * root * age * root;
    }
    double size = Math.sqrt(squares);
    double slack = (Math.sqrt(error) + size * error) / (total - error);
    double doubt = slack * Math.sqrt(sensitivity) * (1 + 2 * size + slack);
    return Math.abs(slope) > doubt ? Math.signum(slope) : 0;
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(life);
    out.writeBoolean(windowSide);
    out.writeDouble(growth);
    out.writeDouble(ridge);
    factor.write(out);
  }

  void read(DataInput in) throws IOException {
    life = in.readInt();
    windowSide = in.readBoolean();
    growth = in.readDouble();
    ridge = in.readDouble();
    factor.read(in);
  }
}
