package io.streamfolio.allocators.variance;

import static java.util.Objects.requireNonNull;

import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.Covariances.Sample;
import io.streamfolio.allocators.variance.solver.Constraints;
import io.streamfolio.allocators.variance.solver.RidgeSystem;
import io.streamfolio.allocators.variance.solver.RiskColumns;
import io.streamfolio.allocators.variance.solver.RiskMatrix;
import io.streamfolio.allocators.variance.solver.Scatter;
import io.streamfolio.mandate.Objective;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.symmetric.SymmetricLanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The weights of {@link SampleVariance}, for each lane's shrinkage and constraints. */
final class SampleVarianceRule implements Rule<Sample[]> {
  /** A return is rounded to about 1e-16, so a variance this small is no movement at all. */
  static final double NO_MOVEMENT = 1e-30;

  /** A singular covariance gets this much shrinkage, which picks the most even of its optima. */
  static final double LEAST_SHRINK = 1e-9;

  private final int[] views;
  private final double[] shrinks;
  private final Constraints[] constraints;
  private final boolean seeksReturn;
  private final Lanes tilts;
  private final Lanes scratch;
  private final double[] ridges = new double[Lanes.WIDTH];
  private final double[] sums = new double[Lanes.WIDTH];
  private final double[] factors = new double[Lanes.WIDTH];
  private @Nullable SymmetricLanes factor;

  SampleVarianceRule(
      int[] views,
      double[] shrinks,
      Constraints[] constraints,
      boolean seeksReturn,
      int instruments) {
    this.views = views;
    this.shrinks = shrinks;
    this.constraints = constraints;
    this.seeksReturn = seeksReturn;
    tilts = new Lanes(instruments, views.length);
    scratch = new Lanes(instruments, views.length);
  }

  @Override
  public void target(Sample[] samples, Lanes weights) {
    int together = 0;
    for (int lane = 0; lane < views.length; lane++) {
      Sample sample = samples[views[lane]];
      ridges[lane] = shrinks[lane] * sample.trace;
      boolean plain = chooses(sample, lane) && constraints[lane].inertia() == 0;
      together |= plain && !needsRows(sample, lane) ? 1 << lane : 0;
    }
    if (together != 0) {
      solveTogether(samples, together, weights);
    }
    for (int lane = 0; lane < views.length; lane++) {
      if ((together >> lane & 1) == 0 || !constraints[lane].allow(weights, lane)) {
        solveAlone(samples[views[lane]], lane, weights);
      }
      constraints[lane].decided(weights, lane);
    }
  }

  Constraints constraints(int lane) {
    return constraints[lane];
  }

  /** A wide sample is always taken as its rows, since only some grids make its matrix. */
  Objective objective(Sample sample, int lane, boolean wide) {
    Scatter rows = wide || needsRows(sample, lane) ? sample.scatter : null;
    return constraints[lane].objective(
        new RiskColumns(rows == null ? requireNonNull(sample.matrix) : rows),
        rows == null ? shrinks[lane] * sample.trace : ridge(rows, lane));
  }

  boolean chooses(Sample sample, int lane) {
    return sample.rows >= 2
        && constraints[lane].leavesChoice()
        && !(sample.trace <= NO_MOVEMENT * tilts.length());
  }

  private boolean needsRows(Sample sample, int lane) {
    boolean large = tilts.length() > Covariances.NARROW && !constraints[lane].isFree();
    return sample.scatter != null
        && (sample.matrix == null || large || shrinks[lane] < Covariances.ILL_CONDITIONED);
  }

  /** Solves the lanes whose bits are set, and spoils the rest. */
  private void solveTogether(Sample[] samples, int lanes, Lanes weights) {
    Sample first = samples[views[Integer.numberOfTrailingZeros(lanes)]];
    if (first.form != null) {
      // A reduced sample has a signal to itself, so the lanes all read this one.
      first.form.solve(ridges, first.rotatedOnes, scratch, weights);
      if (seeksReturn) {
        first.form.solve(ridges, first.rotatedExcess, scratch, tilts);
      }
    } else {
      factorise(samples, first, lanes, weights);
    }
    weights.sums(factors, sums);
    if (seeksReturn) {
      tilts.sums(sums, ridges);
    }
    for (int lane = 0; lane < views.length; lane++) {
      factors[lane] = (seeksReturn ? 1 - sums[lane] : 1) / factors[lane];
    }
    weights.scale(factors);
    if (seeksReturn) {
      weights.add(tilts);
    }
  }

  private void factorise(Sample[] samples, Sample first, int lanes, Lanes weights) {
    if (factor == null) {
      factor = new SymmetricLanes(weights.length(), views.length);
    }
    factor.entries().setAll(requireNonNull(first.matrix).entries());
    tilts.setAll(first.excess);
    for (int lane = 0; lane < views.length; lane++) {
      Sample sample = samples[views[lane]];
      if ((lanes >> lane & 1) != 0 && sample != first) {
        factor.entries().set(lane, requireNonNull(sample.matrix).entries());
        tilts.set(lane, sample.excess);
      }
    }
    scratch.fill(1);
    scratch.scale(ridges);
    factor.factorise(factor, scratch);
    weights.fill(1);
    factor.solve(weights);
    if (seeksReturn) {
      factor.solve(tilts);
    }
  }

  private void solveAlone(Sample sample, int lane, Lanes weights) {
    Constraints own = constraints[lane];
    if (!chooses(sample, lane)) {
      weights.fill(lane, own.evenWeight());
      return;
    }
    Scatter rows = needsRows(sample, lane) ? sample.scatter : null;
    double ridge = rows == null ? shrinks[lane] * sample.trace : ridge(rows, lane);
    try {
      RiskMatrix risk = rows == null ? requireNonNull(sample.matrix) : rows;
      weights.set(
          lane,
          rows != null && own.isFree()
              ? closedForm(new RidgeSystem(rows, ridge), sample.excessOfRows)
              : own.problem(risk).solve(ridge, own.start()).weights());
    } catch (ArithmeticException e) {
      weights.fill(lane, Double.NaN);
    }
  }

  private double ridge(Scatter covariance, int lane) {
    double wanted = shrinks[lane] * covariance.trace();
    double least = LEAST_SHRINK * covariance.trace();
    boolean loaded =
        shrinks[lane] + constraints[lane].inertia() / covariance.width() >= LEAST_SHRINK;
    boolean regular = loaded || new RidgeSystem(covariance, 0).smallestPivot() >= least;
    return regular ? wanted : least;
  }

  private double[] closedForm(RidgeSystem system, double[] excess) {
    double[] weights = new double[excess.length];
    system.minimumVariance(weights);
    if (seeksReturn) {
      double[] tilt = excess.clone();
      system.solve(tilt);
      double rest = 1 - Scatter.sum(tilt);
      Arrays.setAll(weights, j -> tilt[j] + rest * weights[j]);
    }
    return weights;
  }

  @Override
  public SampleVarianceRule follow(UniverseChange change) {
    Arrays.setAll(constraints, lane -> constraints[lane].follow(change));
    return new SampleVarianceRule(views, shrinks, constraints, seeksReturn, change.instruments());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (Constraints each : constraints) {
      each.write(out);
    }
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    for (Constraints each : constraints) {
      each.read(in);
    }
  }
}
