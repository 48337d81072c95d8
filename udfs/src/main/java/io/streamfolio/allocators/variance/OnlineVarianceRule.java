package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.RecentRows.Frame;
import io.streamfolio.allocators.variance.solver.Constraints;
import io.streamfolio.allocators.variance.solver.RiskColumns;
import io.streamfolio.allocators.variance.solver.RiskMatrix;
import io.streamfolio.mandate.Objective;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.program.Curvature;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The steps of {@link OnlineVariance}, for each lane: train, adapt λ, choose δ. */
final class OnlineVarianceRule implements Rule<Frame> {
  /** An adapted λ stays further than this from 0 and 1. */
  private static final double MARGIN = 1e-9;

  private final int lanes;
  private final int rebalance;
  private final boolean mandated;
  private final boolean[] adapts;
  private final Constraints[] constraints;
  private final DeltaGrid[] grids;
  private final double[] deltas = new double[Lanes.WIDTH];
  private final double[] signs = new double[Lanes.WIDTH];
  private final double[] signSums;
  private final long[] decisions;
  private WeightedMoments moments;

  OnlineVarianceRule(List<Spec> specs, Setting setting) {
    lanes = specs.size();
    rebalance = setting.rebalance();
    mandated = setting.mandated();
    adapts = new boolean[lanes];
    constraints = new Constraints[lanes];
    grids = new DeltaGrid[lanes];
    signSums = new double[lanes];
    decisions = new long[lanes];
    int d = setting.instruments();
    int[] windows = new int[lanes];
    double[] lambdas = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      Spec spec = specs.get(lane);
      adapts[lane] = spec.flag(OnlineVariance.ADAPT);
      constraints[lane] = Constraints.of(spec, setting);
      grids[lane] = new DeltaGrid(spec.integer(OnlineVariance.GRID), d);
      windows[lane] = spec.integer(OnlineVariance.WINDOW);
      lambdas[lane] = spec.real(OnlineVariance.LAMBDA);
    }
    moments =
        OnlineVariance.isNarrow(setting)
            ? new DenseMoments(new SlidingMoments(windows, lambdas, d), lanes, setting)
            : new FactoredMoments(new RowWindow(windows[0], d), lambdas[0], setting);
  }

  @Override
  public void observe(Frame frame) {
    boolean anyAdapts = false;
    for (int lane = 0; lane < lanes; lane++) {
      anyAdapts |= adapts[lane] && grids[lane].isFixed();
    }
    if (anyAdapts) {
      moments.add(frame, deltas, signs);
    } else {
      moments.add(frame);
    }
    for (int lane = 0; lane < lanes; lane++) {
      if (!grids[lane].isFixed()) {
        grids[lane].train(frame.row, moments.trace(lane));
      } else if (adapts[lane]) {
        signSums[lane] += signs[lane];
      }
    }
  }

  /** If nothing has moved, training goes on until a decision, and so depends on the schedule. */
  @Override
  public boolean staysShared() {
    return Arrays.stream(grids).allMatch(DeltaGrid::hasScale);
  }

  @Override
  public void target(Frame frame, Lanes weights) {
    int free = 0;
    for (int lane = 0; lane < lanes; lane++) {
      if (!grids[lane].isFixed()) {
        grids[lane].fix();
      } else if (adapts[lane]) {
        adapt(lane);
      }
      free |= chooses(lane) && !mandated && constraints[lane].isFree() ? 1 << lane : 0;
    }
    moments.prepare(frame, grids);
    if (free != 0) {
      moments.optimise(frame, free, grids, deltas, weights);
    }
    for (int lane = 0; lane < lanes; lane++) {
      if ((free >> lane & 1) == 0) {
        constrain(frame, lane, weights);
      }
      if (!mandated || !chooses(lane)) {
        constraints[lane].decided(weights, lane);
      }
    }
  }

  private boolean chooses(int lane) {
    return grids[lane].isFixed() && constraints[lane].leavesChoice();
  }

  @Override
  public @Nullable Optimiser optimiser(Frame frame, int lane) {
    if (!mandated || !chooses(lane)) {
      return null;
    }
    Constraints own = constraints[lane];
    return new Optimiser() {
      @Override
      public Objective objective(Function<Objective, double[]> solver) {
        Curvature risk = new RiskColumns(moments.risk(frame, lane, grids[lane].delta(0)));
        deltas[lane] =
            GridSearch.of(grids[lane], delta -> own.objective(risk, delta), solver).delta();
        return own.objective(risk, deltas[lane]);
      }

      @Override
      public void solved(double[] weights) {
        own.solved(weights);
      }

      @Override
      public Map<String, Double> tuned(Map<String, Double> before) {
        return diagnostics(lane);
      }
    };
  }

  private void adapt(int lane) {
    decisions[lane]++;
    double proposed =
        moments.forgettingFactor(lane) - signSums[lane] / ((double) decisions[lane] * rebalance);
    if (proposed > MARGIN && proposed < 1 - MARGIN) {
      moments.setForgettingFactor(lane, proposed);
    }
    signSums[lane] = 0;
  }

  private void constrain(Frame frame, int lane, Lanes weights) {
    Constraints own = constraints[lane];
    deltas[lane] = grids[lane].delta(0);
    if (mandated || !chooses(lane)) {
      weights.fill(lane, own.evenWeight());
      return;
    }
    try {
      RiskMatrix risk = moments.risk(frame, lane, deltas[lane]);
      GridSearch search = GridSearch.of(grids[lane], own.problem(risk), own.start());
      deltas[lane] = search.delta();
      weights.set(lane, search.weights());
    } catch (ArithmeticException e) {
      weights.fill(lane, Double.NaN);
    }
  }

  @Override
  public Map<String, Double> diagnostics(int lane) {
    return Map.of("lambda", moments.forgettingFactor(lane), "delta", deltas[lane]);
  }

  @Override
  public Rule<Frame> follow(UniverseChange change) {
    moments = moments.follow(change);
    Arrays.setAll(constraints, lane -> constraints[lane].follow(change));
    Arrays.setAll(grids, lane -> grids[lane].follow(change));
    return this;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    moments.write(out);
    for (int lane = 0; lane < lanes; lane++) {
      grids[lane].write(out);
      constraints[lane].write(out);
      out.writeDouble(deltas[lane]);
      out.writeLong(decisions[lane]);
      out.writeDouble(signSums[lane]);
    }
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    moments.read(in, version);
    for (int lane = 0; lane < lanes; lane++) {
      grids[lane].read(in);
      constraints[lane].read(in);
      deltas[lane] = in.readDouble();
      decisions[lane] = in.readLong();
      signSums[lane] = in.readDouble();
    }
  }
}
