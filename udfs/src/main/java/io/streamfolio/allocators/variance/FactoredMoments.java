package io.streamfolio.allocators.variance;

import io.streamfolio.allocators.RowWindow;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.RecentRows.Frame;
import io.streamfolio.allocators.variance.solver.RidgeSystem;
import io.streamfolio.allocators.variance.solver.RiskMatrix;
import io.streamfolio.allocators.variance.solver.Scatter;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** {@link WeightedMoments} of one lane in a wide universe, where no row may cost O(d³). */
final class FactoredMoments implements WeightedMoments {
  private final Setting setting;
  private Scatter scatter;
  private LossSlope slope;

  FactoredMoments(RowWindow window, double forgettingFactor, Setting setting) {
    this.setting = setting;
    scatter = new Scatter(window, forgettingFactor);
    slope = new LossSlope(scatter, setting.rebalance());
  }

  @Override
  public void add(Frame frame) {
    scatter.add(frame.row);
  }

  @Override
  public void add(Frame frame, double[] deltas, double[] signs) {
    signs[0] = slope.observe(frame.row, deltas[0]);
  }

  @Override
  public double trace(int lane) {
    return scatter.trace();
  }

  @Override
  public double forgettingFactor(int lane) {
    return scatter.forgettingFactor();
  }

  @Override
  public void setForgettingFactor(int lane, double value) {
    scatter.setForgettingFactor(value);
  }

  @Override
  public void prepare(Frame frame, DeltaGrid[] grids) {
    if (grids[0].isFixed()) {
      scatter.truncate(grids[0].delta(0));
      slope.reset();
    }
  }

  @Override
  public void optimise(Frame frame, int lanes, DeltaGrid[] grids, double[] deltas, Lanes weights) {
    deltas[0] = optimise(scatter, grids[0], weights, 0);
  }

  /** Fills in a lane's unconstrained β, and returns its δ. */
  static double optimise(Scatter scatter, DeltaGrid grid, Lanes weights, int lane) {
    double delta = grid.best(scatter);
    double[] beta = new double[scatter.width()];
    new RidgeSystem(scatter, delta).minimumVariance(beta);
    weights.set(lane, beta);
    return delta;
  }

  @Override
  public RiskMatrix risk(Frame frame, int lane, double leastRidge) {
    return scatter;
  }

  @Override
  public WeightedMoments follow(UniverseChange change) {
    return new FactoredMoments(
        scatter.window().follow(change, setting.logSignal()), scatter.forgettingFactor(), setting);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    scatter.window().write(out);
    out.writeDouble(scatter.forgettingFactor());
    out.writeInt(scatter.depth());
    slope.write(out);
  }

  @Override
  public void read(DataInput in, int version) throws IOException {
    scatter.window().read(in);
    readAfterWindow(in);
  }

  void readAfterWindow(DataInput in) throws IOException {
    scatter = new Scatter(scatter.window(), in.readDouble());
    scatter.setDepth(in.readInt());
    slope = new LossSlope(scatter, setting.rebalance());
    slope.read(in);
  }
}
