package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.Allocator;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.UniverseChange;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;

/** R-EWRLS: scale and denoise each row, then regress a constant return on it. */
final class REwrls implements Allocator {
  private final Model model;
  private final Setting setting;
  private final RobustScale scale;
  private final Subspace subspace;
  private final Recursion recursion;
  private final double[] scratch;
  private final double[] sample;
  private int kept;

  REwrls(Model model, double forgettingFactor, Setting setting) {
    this(
        model,
        setting,
        new RobustScale(setting.instruments(), model.scaleWindow(), model.nu()),
        new Subspace(setting.instruments(), model.window(), Subspace.vectorsFor(model.rank())),
        new Recursion(model, setting.instruments(), new double[] {forgettingFactor}));
  }

  private REwrls(
      Model model, Setting setting, RobustScale scale, Subspace subspace, Recursion recursion) {
    this.model = model;
    this.setting = setting;
    this.scale = scale;
    this.subspace = subspace;
    this.recursion = recursion;
    scratch = new double[setting.instruments()];
    sample = new double[setting.instruments() + 1];
  }

  @Override
  public void observe(double[] returns) {
    double[] signal = setting.signal(returns, scratch);
    scale.observe(signal);
    subspace.observe(signal);
    if (scale.isReady()) {
      scale.standardise(subspace.denoise(model.rank()), sample);
      recursion.update(sample);
    }
  }

  @Override
  public void target(double[] weights) {
    if (!scale.isReady()) {
      kept = 0;
      Arrays.fill(weights, 1.0 / weights.length);
      return;
    }
    kept = subspace.kept(model.rank());
    recursion.coefficients(0, scratch);
    model.target(scratch, scale.sigma(), subspace.basis(kept), kept, weights);
  }

  @Override
  public Map<String, Double> diagnostics() {
    return model.rank() == Subspace.AUTO ? Map.of("rank", (double) kept) : Map.of();
  }

  @Override
  public Allocator follow(UniverseChange change) {
    return new REwrls(
        model,
        setting.withInstruments(change.instruments()),
        scale.follow(change, setting.logSignal()),
        subspace.follow(change, setting.logSignal()),
        recursion.follow(change));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    scale.write(out);
    subspace.write(out);
    recursion.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    scale.read(in);
    subspace.read(in);
    recursion.read(in);
  }
}
