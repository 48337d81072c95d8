package io.streamfolio.allocators.rewrls;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.rewrls.Regressors.Denoising;
import io.streamfolio.allocators.rewrls.Regressors.Frame;
import io.streamfolio.numerics.symmetric.LeadingEigenpairs;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * R-EWRLS: scale and denoise each row, which is the signal, then regress a constant return on it,
 * which is the rule.
 */
public final class REwrls implements Design<Denoising, Frame> {
  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "r-ewrls",
          "Robust recursive least squares on denoised returns",
          REwrls::new,
          Model.parameters());

  private final int mostVectors;

  private REwrls(Grid grid) {
    mostVectors =
        grid.values(Model.RANK).stream()
            .mapToInt(rank -> Subspace.vectorsFor(Model.rank(rank)))
            .max()
            .orElseThrow();
  }

  /**
   * The last bits of an iterated SVD depend on how many vectors it seeks, so that number must not
   * follow from a point's company. The published variant amplifies them, and so seeks its own.
   */
  private int sought(Model model, Setting setting) {
    if (!LeadingEigenpairs.iterates(Math.min(model.window(), setting.listed()))) {
      return 0;
    }
    return model.published() ? Subspace.vectorsFor(model.rank()) : mostVectors;
  }

  @Override
  public Object signalKey(Spec spec, Setting setting) {
    Model model = Model.of(spec);
    return List.of(model.window(), sought(model, setting));
  }

  @Override
  public Denoising view(Spec spec, Setting setting) {
    Model model = Model.of(spec);
    int vectors = Math.max(Subspace.vectorsFor(model.rank()), sought(model, setting));
    return new Denoising(model.window(), model.rank(), model.scaleWindow(), model.nu(), vectors);
  }

  @Override
  public Signal<Frame> signal(List<Denoising> views, Setting setting) {
    return new Regressors(views, setting);
  }

  @Override
  public Rule<Frame> rule(List<Spec> specs, int[] views, Setting setting) {
    return new Regression(specs.stream().map(Model::of).toList(), views, setting.instruments());
  }

  @Override
  public int lanes(Setting setting) {
    return Recursion.lanesFor(setting.listed());
  }

  @Override
  public double laneBytes(Spec spec, Setting setting) {
    return 4.0 * (setting.listed() + 1) * (setting.listed() + 20);
  }

  @Override
  public double signalBytes(List<Denoising> views, Setting setting) {
    double d = setting.listed();
    double window = views.get(0).window();
    double order = Math.min(window, d);
    double scales =
        Regressors.scalings(views).stream().mapToDouble(scaling -> 2 * scaling.window() + 8).sum();
    return 8 * (window * d + 4 * order * order + scales * d);
  }

  @Override
  public double frameBytes(List<Denoising> views, Setting setting) {
    double vectors = Math.min(setting.listed(), views.get(views.size() - 1).vectors());
    return (64 + 8.0 * setting.listed()) * (views.size() + 2 * vectors + 1);
  }

  /**
   * Puts the signal of a walk-forward portfolio, as release 0.1.0 wrote it, in today's order.
   *
   * @param specs those that read it
   */
  public static void reorderFirstRelease(
      List<Spec> specs, int members, DataInput in, DataOutput out) throws IOException {
    List<Denoising> views =
        specs.stream()
            .map(Model::of)
            .map(m -> new Denoising(m.window(), m.rank(), m.scaleWindow(), m.nu(), 1))
            .sorted()
            .toList();
    Subspace subspace = new Subspace(members, views.get(0).window(), 1);
    subspace.read(in);
    for (Regressors.Scaling scaling : Regressors.scalings(views)) {
      RobustScale scale = new RobustScale(members, scaling.window(), scaling.nu());
      scale.read(in);
      scale.write(out);
    }
    subspace.write(out);
  }
}
