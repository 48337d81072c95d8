package io.streamfolio.allocators;

import io.streamfolio.BadInputException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;

/**
 * O-VAR: the weights (S + δI)⁻¹1, scaled to sum to one, where S weighs a window's rows by λ^age.
 * Each decision moves λ against the slope of the loss, and then picks δ from a grid.
 */
final class OnlineVariance implements Allocator {
  private static final Parameter LAMBDA =
      Parameter.positive("lambda", 0.05, 1, "Forgetting factor; the first one, if it adapts");
  private static final Parameter WINDOW =
      Parameter.integer("window", 250, 1, 100_000, "Rows that are remembered");
  private static final Parameter GRID =
      Parameter.integer("grid", 100, 1, 100_000, "Values of the ridge delta to choose from");
  private static final Parameter ADAPT =
      Parameter.flag("adapt", true, "Tune lambda at each decision");
  static final AllocatorType TYPE =
      AllocatorType.of(
          "o-var",
          "Online minimum variance that tunes its own memory and ridge",
          OnlineVariance::create,
          LAMBDA,
          WINDOW,
          GRID,
          ADAPT,
          Mandate.GROSS,
          Mandate.MAX_WEIGHT,
          Mandate.INERTIA);

  /** An adapted λ stays further than this from 0 and 1. */
  private static final double MARGIN = 1e-9;

  private final Setting setting;
  private final boolean adapts;
  private final Mandate mandate;
  private final DeltaGrid grid;
  private final double[] signal;
  private Scatter scatter;
  private LossSlope slope;
  private double delta;
  private long decisions;
  private double signSum;

  private OnlineVariance(
      Setting setting, boolean adapts, Mandate mandate, DeltaGrid grid, Scatter scatter) {
    this.setting = setting;
    this.adapts = adapts;
    this.mandate = mandate;
    this.grid = grid;
    this.scatter = scatter;
    signal = new double[setting.instruments()];
    slope = new LossSlope(scatter, setting.rebalance());
  }

  private static Allocator create(Spec spec, Setting setting) {
    if (setting.training() == 0) {
      throw new BadInputException(
          "o-var takes its grid of delta from the training rows, and --training is 0;"
              + " give at least 1");
    }
    int instruments = setting.instruments();
    return new OnlineVariance(
        setting,
        spec.flag(ADAPT),
        Mandate.of(spec, setting),
        new DeltaGrid(spec.integer(GRID), instruments),
        new Scatter(new RowWindow(spec.integer(WINDOW), instruments), spec.real(LAMBDA)));
  }

  @Override
  public void observe(double[] returns) {
    double[] row = setting.signal(returns, signal);
    if (!grid.isFixed()) {
      scatter.add(row);
      grid.train(row, scatter.trace());
    } else if (adapts) {
      signSum += slope.observe(row, delta);
    } else {
      scatter.add(row);
    }
  }

  @Override
  public void target(double[] weights) {
    if (!grid.isFixed()) {
      grid.fix();
    } else if (adapts) {
      adapt();
    }
    mandate.evenWeights(weights);
    if (grid.isFixed()) {
      optimise(weights);
    }
    mandate.decided(weights);
  }

  private void optimise(double[] weights) {
    scatter.truncate(grid.delta(0));
    slope.reset();
    if (!mandate.leavesChoice()) {
      delta = grid.delta(0);
    } else if (mandate.isFree()) {
      delta = grid.best(scatter);
      new RidgeSystem(scatter, delta).minimumVariance(weights);
    } else {
      GridSearch search = new GridSearch(grid, mandate.problem(scatter), mandate.start());
      delta = search.delta();
      System.arraycopy(search.weights(), 0, weights, 0, weights.length);
    }
  }

  private void adapt() {
    decisions++;
    double proposed =
        scatter.forgettingFactor() - signSum / ((double) decisions * setting.rebalance());
    if (proposed > MARGIN && proposed < 1 - MARGIN) {
      scatter.setForgettingFactor(proposed);
    }
    signSum = 0;
  }

  @Override
  public Map<String, Double> diagnostics() {
    return Map.of("lambda", scatter.forgettingFactor(), "delta", delta);
  }

  @Override
  public Allocator follow(UniverseChange change) {
    RowWindow window = scatter.window().follow(change, setting.logSignal());
    OnlineVariance next =
        new OnlineVariance(
            setting.withInstruments(change.instruments()),
            adapts,
            mandate.follow(change),
            grid.follow(change),
            new Scatter(window, scatter.forgettingFactor()));
    next.delta = delta;
    next.decisions = decisions;
    next.signSum = signSum;
    return next;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    scatter.window().write(out);
    out.writeDouble(scatter.forgettingFactor());
    out.writeInt(scatter.depth());
    slope.write(out);
    grid.write(out);
    mandate.write(out);
    out.writeDouble(delta);
    out.writeLong(decisions);
    out.writeDouble(signSum);
  }

  @Override
  public void read(DataInput in) throws IOException {
    scatter.window().read(in);
    scatter = new Scatter(scatter.window(), in.readDouble());
    scatter.setDepth(in.readInt());
    slope = new LossSlope(scatter, setting.rebalance());
    slope.read(in);
    grid.read(in);
    mandate.read(in);
    delta = in.readDouble();
    decisions = in.readLong();
    signSum = in.readDouble();
  }
}
