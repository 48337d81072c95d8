package io.streamfolio.allocators.online;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Design;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.Setting;
import io.streamfolio.allocators.Signal;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.variance.Covariances;
import io.streamfolio.numerics.Lanes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * The online Newton step (Agarwal, Hazan, Kale and Schapire). With gradients g = a/w'a of the log
 * return, A = I + Σgg' and b = (1 + 1/β)·Σg, the weights are δA⁻¹b, projected onto the simplex in
 * the norm of A.
 *
 * <p>On the simplex that is the minimum of ½w'(I + Σuu')w + (1 − δ(1 + 1/β))·w'Σu, with u = g − 1.
 * This form needs no inverse, and leaves out the part of A that grows with every row and would
 * swamp small returns.
 */
public final class OnlineNewtonStep implements Design<Double, double[][]> {
  private static final Parameter BETA =
      Parameter.real("beta", 1, 1e-6, 1e6, "Lower values give past gradients more pull");
  private static final Parameter DELTA =
      Parameter.positive("delta", 0.125, 1e6, "Scale of the Newton step");
  private static final Parameter ETA =
      Parameter.real("eta", 0, 0, 1, "Share of the target that is held in equal weights");
  public static final AllocatorType TYPE =
      AllocatorType.designed(
          "ons",
          "Online Newton step: a second-order learner of constant weights",
          grid -> new OnlineNewtonStep(),
          BETA,
          DELTA,
          ETA);

  private OnlineNewtonStep() {}

  /** β and δ count only through the factor of w'Σu, and η not until the target. */
  @Override
  public Double view(Spec spec, Setting setting) {
    return 1 - spec.real(DELTA) * (1 + 1 / spec.real(BETA));
  }

  @Override
  public Signal<double[][]> signal(List<Double> slopes, Setting setting) {
    int d = setting.instruments();
    return new Learners(slopes.stream().map(slope -> new NewtonLearner(slope, d)).toList());
  }

  @Override
  public Rule<double[][]> rule(List<Spec> specs, int[] views, Setting setting) {
    return new Blend(views, SimplexRule.values(specs, ETA));
  }

  /** Enough learners to fill a ledger, and few enough to stay in the cache. */
  @Override
  public int mostViews(Setting setting) {
    return setting.listed() > Covariances.NARROW ? 1 : Lanes.WIDTH;
  }

  @Override
  public double signalBytes(List<Double> slopes, Setting setting) {
    return slopes.size() * 12.0 * setting.listed() * (setting.listed() + 20);
  }

  /** A frame has each learner's weights. */
  private record Learners(List<NewtonLearner> learners) implements Signal<double[][]> {
    @Override
    public double[][] newFrame() {
      return new double[learners.size()][learners.get(0).weights().length];
    }

    @Override
    public void observe(double[] returns, double[][] frame) {
      for (NewtonLearner learner : learners) {
        learner.observe(returns);
      }
    }

    @Override
    public void decide(double[][] frame) {
      for (int view = 0; view < frame.length; view++) {
        System.arraycopy(learners.get(view).weights(), 0, frame[view], 0, frame[view].length);
      }
    }

    @Override
    public Signal<double[][]> follow(UniverseChange change) {
      return new Learners(learners.stream().map(learner -> learner.follow(change)).toList());
    }

    @Override
    public void write(DataOutput out) throws IOException {
      for (NewtonLearner learner : learners) {
        learner.write(out);
      }
    }

    @Override
    public void read(DataInput in, int version) throws IOException {
      for (NewtonLearner learner : learners) {
        learner.read(in);
      }
    }
  }
}
