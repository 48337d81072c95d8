package io.streamfolio.numerics.program;

import io.streamfolio.numerics.Simplex;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Minimises ½w'(S + ridge·I)w + linear'w + Σ penalty·|w − anchor| within bounds and limits on sums.
 *
 * <p>The limits go into an augmented Lagrangian, which {@link ActiveSet} minimises exactly within
 * the bounds. So limits that repeat each other, or leave only one point, need no care.
 *
 * @param curvature S, or null for none. With the ridge it must be regular.
 */
@SuppressWarnings("ArrayRecordComponent")
public record QuadraticProgram(
    @Nullable Curvature curvature,
    double ridge,
    double[] linear,
    double[] penalties,
    double[] anchors,
    double[] lower,
    double[] upper,
    List<SumLimit> limits) {
  private static final int MOST_ROUNDS = 2000;

  /** The plain rounds between two long steps, which take back the rounding of the last. */
  private static final int PLAIN_ROUNDS = 4;

  /** What a sum may miss its limit by: as a rule, and at worst. */
  private static final double EXACT = 2e-14;

  private static final double TOLERABLE = 3e-10;

  /** Multipliers of this many times the stiffness are on their way to infinity. */
  private static final double RUNAWAY = 1e3;

  /**
   * An optimum.
   *
   * @param multipliers one for each limit: positive at its high end, and negative at its low end
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Solution(double[] point, double[] multipliers) {}

  /**
   * Solves from any start, which affects only the time and the rounding.
   *
   * @return null if no point keeps the limits
   * @throws ArithmeticException if the numbers are not finite
   */
  public @Nullable Solution solve(double[] start) {
    double stiffness = stiffness();
    ActiveSet search = new ActiveSet(this, start, stiffness);
    double[] multipliers = new double[limits.size()];
    Foothold best = null;
    Solution closest = null;
    double least = TOLERABLE;
    double stretch = 1;
    for (int round = 1; ; round++) {
      double[] found = search.minimise(multipliers);
      Foothold here = new Foothold(multipliers, found, search.objective(), stiffness);
      double missed = largest(here.pulls()) / stiffness / search.size();
      boolean hopeless =
          round == MOST_ROUNDS || largest(found) > RUNAWAY * stiffness * search.size();
      if (missed <= least) {
        least = missed;
        closest = new Solution(search.point(), found);
      }
      if (missed <= EXACT || hopeless || (closest != null && round > 50 * PLAIN_ROUNDS)) {
        return closest;
      }
      multipliers = found;
      // While the point sits in a corner, the multipliers would only creep towards its way out.
      if (round % PLAIN_ROUNDS == 0) {
        if (best == null || here.dual() >= best.dual() - 1e-19 * stiffness || stretch == 1) {
          best = here;
          stretch *= 8;
        } else {
          stretch = Math.max(1, stretch / 5);
        }
        multipliers = best.ahead(stretch);
      }
    }
  }

  /** One round's multipliers, and the forces and the objective that came of them. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Foothold(
      double[] multipliers, double[] forces, double objective, double stiffness) {
    double[] pulls() {
      double[] pulls = new double[forces.length];
      Arrays.setAll(pulls, r -> forces[r] - multipliers[r]);
      return pulls;
    }

    /** What the best multipliers maximise. */
    double dual() {
      double[] pulls = pulls();
      return objective
          + (Simplex.dot(pulls, forces) + Simplex.dot(pulls, multipliers)) / (2 * stiffness);
    }

    double[] ahead(double stretch) {
      double[] ahead = pulls();
      Arrays.setAll(ahead, r -> multipliers[r] + stretch * ahead[r]);
      return ahead;
    }
  }

  /** Each round gains about four digits, and a gradient keeps about twelve. */
  private double stiffness() {
    double diagonal = ridge + (curvature == null ? 0 : curvature.trace() / linear.length);
    double stiffness = 1e4 * diagonal + 1e2 * (largest(linear) + largest(penalties));
    if (!(stiffness > 0 && Double.isFinite(stiffness))) {
      throw new ArithmeticException("the objective is not finite");
    }
    return stiffness;
  }

  static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }
}
