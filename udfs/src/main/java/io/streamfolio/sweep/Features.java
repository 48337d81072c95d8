package io.streamfolio.sweep;

import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.rewrls.RobustScale;
import io.streamfolio.allocators.rewrls.Subspace;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.sweep.Step.Signal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The work that a family's backtests share: one SVD a row, and each robust scale once. */
public final class Features implements Stateful {
  private static final double[][] NO_BASIS = new double[0][];

  private final List<View> views;
  private final List<View.Scaling> scalings;
  private final int[] scalingOfView;
  private final List<Terms> schedules = new ArrayList<>();
  private final Setting setting;

  private int[] members = new int[0];
  private final List<RobustScale> scales = new ArrayList<>();

  /** Null before row 0, if no view needs it, and after a numerical failure. */
  private @Nullable Subspace subspace;

  Features(Space space, List<View> views) {
    this.views = views;
    scalings = views.stream().map(View::scaling).distinct().toList();
    scalingOfView = views.stream().mapToInt(view -> scalings.indexOf(view.scaling())).toArray();
    for (Terms terms : space.variants()) {
      if (schedules.stream().noneMatch(known -> known.rebalance() == terms.rebalance())) {
        schedules.add(terms);
      }
    }
    setting = space.variants().get(0).setting(1);
  }

  /** Takes every row, from row 0. */
  public Step observe(Row row) {
    if (row.number() == 0 && !views.isEmpty()) {
      start(row.members());
    }
    try {
      if (subspace != null) {
        return advance(row, subspace);
      }
    } catch (ArithmeticException e) {
      subspace = null;
    }
    return new Step(
        row,
        Collections.nCopies(views.size(), new Signal(Step.NONE, Step.NONE, Signal.FAILED)),
        NO_BASIS);
  }

  private Subspace start(int[] first) {
    members = first;
    scalings.forEach(
        scaling -> scales.add(new RobustScale(first.length, scaling.window(), scaling.nu())));
    int vectors =
        views.stream().mapToInt(view -> Subspace.vectorsFor(view.rank())).max().orElseThrow();
    subspace = new Subspace(first.length, views.get(0).window(), vectors);
    return subspace;
  }

  private Step advance(Row row, Subspace former) {
    double[][] samples = new double[views.size()][];
    Arrays.fill(samples, Step.NONE);
    if (row.number() > 0) {
      learn(row, former, samples);
    }
    Subspace current = former;
    UniverseChange change = row.change();
    if (change != null) {
      current = former.follow(change, setting.logSignal());
      scales.replaceAll(scale -> scale.follow(change, setting.logSignal()));
    }
    subspace = current;
    members = row.members();
    boolean decides = schedules.stream().anyMatch(terms -> terms.decidesOn(row.number()));
    List<Signal> signals = new ArrayList<>(views.size());
    int most = 0;
    for (int v = 0; v < views.size(); v++) {
      RobustScale scale = scales.get(scalingOfView[v]);
      boolean targets = decides && scale.isReady();
      int kept = targets ? current.kept(views.get(v).rank()) : 0;
      signals.add(new Signal(samples[v], targets ? scale.sigma().clone() : Step.NONE, kept));
      most = Math.max(most, kept);
    }
    double[][] basis =
        most == 0
            ? NO_BASIS
            : Arrays.stream(current.basis(most), 0, most)
                .map(double[]::clone)
                .toArray(double[][]::new);
    return new Step(row, signals, basis);
  }

  private void learn(Row row, Subspace current, double[][] samples) {
    double[] returns = new double[members.length];
    Arrays.setAll(returns, m -> row.returns()[members[m]]);
    double[] signal = setting.signal(returns, returns);
    current.observe(signal);
    scales.forEach(scale -> scale.observe(signal));
    for (int v = 0; v < views.size(); v++) {
      RobustScale scale = scales.get(scalingOfView[v]);
      if (scale.isReady()) {
        samples[v] = new double[members.length + 1];
        scale.standardise(current.denoise(views.get(v).rank()), samples[v]);
      }
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeBoolean(subspace != null);
    if (subspace != null) {
      ArrayIo.writeInts(out, members);
      subspace.write(out);
      for (RobustScale scale : scales) {
        scale.write(out);
      }
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    if (in.readBoolean()) {
      start(ArrayIo.readInts(in)).read(in);
      for (RobustScale scale : scales) {
        scale.read(in);
      }
    }
  }
}
