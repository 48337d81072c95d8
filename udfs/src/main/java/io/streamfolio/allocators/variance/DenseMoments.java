package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.RecentRows.Frame;
import io.streamfolio.allocators.variance.solver.PackedRisk;
import io.streamfolio.allocators.variance.solver.RiskMatrix;
import io.streamfolio.allocators.variance.solver.Scatter;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.symmetric.ShiftedLaneForms;
import io.streamfolio.numerics.symmetric.SymmetricLanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** {@link WeightedMoments} in a narrow universe, where each lane keeps S and solves with it. */
final class DenseMoments implements WeightedMoments {
  /** Beside a trace this many times the ridge, S has too few digits, and its rows stand in. */
  private static final double ILL_CONDITIONED = 1e6;

  private final int lanes;
  private final Setting setting;
  private final SlidingMoments moments;
  private final SymmetricLanes factor;
  private final ShiftedLaneForms forms;
  private final Lanes ridges;
  private final Lanes beta;
  private final Lanes shifts;
  private final double[] totals = new double[Lanes.WIDTH];
  private final double[] scratch = new double[Lanes.WIDTH];
  private Lanes fitted;

  DenseMoments(SlidingMoments moments, int lanes, Setting setting) {
    this.moments = moments;
    this.lanes = lanes;
    this.setting = setting;
    int d = moments.sums().order();
    factor = new SymmetricLanes(d, lanes);
    forms = new ShiftedLaneForms(d, lanes);
    ridges = new Lanes(d, lanes);
    beta = new Lanes(d, lanes);
    shifts = new Lanes(ShiftedLaneForms.SHIFTS, lanes);
    fitted = new Lanes(0, lanes);
  }

  @Override
  public void add(Frame frame) {
    moments.add(frame, factor);
  }

  @Override
  public void add(Frame frame, double[] deltas, double[] signs) {
    add(frame);
    solve(deltas, beta);
    Lanes weights = moments.weights();
    if (fitted.length() != weights.length()) {
      fitted = new Lanes(weights.length(), lanes);
    }
    int depth = moments.depth(frame);
    frame.rows.times(frame.newest, depth, beta, fitted);
    fitted.multiply(weights);
    for (int lane = 0; lane < lanes; lane++) {
      double slope = 0;
      double age = 0;
      for (int k = 0; k < depth; k++, age++) {
        double y = fitted.get(k, lane);
        slope -= age * y * (1 - y);
      }
      signs[lane] = Double.isNaN(slope + trace(lane)) ? 0 : Math.signum(slope);
    }
  }

  /** (S + δI)⁻¹1, scaled to sum to one. */
  private void solve(double[] deltas, Lanes weights) {
    ridges.fill(1);
    ridges.scale(deltas);
    factor.factorise(moments.sums(), ridges);
    weights.fill(1);
    factor.solve(weights);
    weights.sums(totals, scratch);
    for (int lane = 0; lane < lanes; lane++) {
      totals[lane] = 1 / totals[lane];
    }
    weights.scale(totals);
  }

  @Override
  public double trace(int lane) {
    return moments.trace(lane);
  }

  @Override
  public double forgettingFactor(int lane) {
    return moments.forgettingFactor(lane);
  }

  @Override
  public void setForgettingFactor(int lane, double value) {
    moments.setForgettingFactor(lane, value);
  }

  @Override
  public void prepare(Frame frame, DeltaGrid[] grids) {
    moments.refresh(frame, factor);
  }

  @Override
  public void optimise(Frame frame, int chosen, DeltaGrid[] grids, double[] deltas, Lanes weights) {
    search(grids, deltas);
    solve(deltas, weights);
    for (int lane = 0; lane < lanes; lane++) {
      if ((chosen >> lane & 1) == 0) {
        continue;
      }
      if (!Double.isFinite(trace(lane))) {
        weights.fill(lane, Double.NaN);
      } else if (trace(lane) > ILL_CONDITIONED * grids[lane].delta(0)) {
        Scatter rows = rows(frame, lane, grids[lane].delta(0));
        deltas[lane] = FactoredMoments.optimise(rows, grids[lane], weights, lane);
      }
    }
  }

  /** {@link DeltaGrid#best}, for all the lanes at once. */
  private void search(DeltaGrid[] grids, double[] deltas) {
    int points = 0;
    for (int lane = 0; lane < lanes; lane++) {
      beta.set(lane, grids[lane].reward());
      points = Math.max(points, grids[lane].size());
    }
    forms.reduce(moments.sums(), beta);
    double[] best = scratch;
    for (int first = 0; first < points; first += shifts.length()) {
      int count = Math.min(shifts.length(), points - first);
      for (int lane = 0; lane < lanes; lane++) {
        for (int s = 0; s < count; s++) {
          shifts.set(s, lane, grids[lane].delta(Math.min(first + s, grids[lane].size() - 1)));
        }
      }
      forms.evaluate(shifts, count);
      for (int lane = 0; lane < lanes; lane++) {
        double tie = grids[lane].tie();
        for (int s = 0; s < count; s++) {
          double earned = forms.ratio(s, lane);
          if (first + s == 0 || earned > best[lane] + tie) {
            best[lane] = earned;
            deltas[lane] = shifts.get(s, lane);
          }
        }
      }
    }
  }

  @Override
  public RiskMatrix risk(Frame frame, int lane, double leastRidge) {
    if (!Double.isFinite(trace(lane))) {
      throw new ArithmeticException("the returns are not finite");
    }
    if (trace(lane) > ILL_CONDITIONED * leastRidge) {
      return rows(frame, lane, leastRidge);
    }
    Lanes entries = moments.sums().entries();
    return new PackedRisk(entries.get(lane, new double[entries.length()]), beta.length());
  }

  private Scatter rows(Frame frame, int lane, double leastRidge) {
    RowWindow window = new RowWindow(Math.min(frame.size, moments.window(lane)), beta.length());
    double[] row = new double[window.width()];
    for (int age = window.capacity() - 1; age >= 0; age--) {
      window.add(frame.rows.get(frame.newest + age, row));
    }
    Scatter scatter = new Scatter(window, forgettingFactor(lane));
    scatter.truncate(leastRidge);
    return scatter;
  }

  @Override
  public WeightedMoments follow(UniverseChange change) {
    return new DenseMoments(moments.follow(change), lanes, setting);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    moments.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    if (version > 1) {
      moments.read(in);
      return;
    }
    // Only λ is news: S follows from the rows, which the signal has read.
    RowWindow none = new RowWindow(moments.window(0), beta.length());
    FactoredMoments former = new FactoredMoments(none, 1, setting);
    former.readAfterWindow(in);
    setForgettingFactor(0, former.forgettingFactor(0));
  }
}
