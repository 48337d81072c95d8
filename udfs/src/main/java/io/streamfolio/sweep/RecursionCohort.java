package io.streamfolio.sweep;

import static java.util.Objects.requireNonNull;

import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.rewrls.Model;
import io.streamfolio.allocators.rewrls.Recursion;
import io.streamfolio.sweep.Step.Signal;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** R-EWRLS at several forgetting factors, learning from shared features. */
final class RecursionCohort implements Cohort {
  private final Model model;
  private final double[] forgettingFactors;
  private final int view;

  private @Nullable Recursion recursion;
  private @Nullable Step latest;
  private double[] beta = new double[0];
  private double[] own = new double[0];

  RecursionCohort(Model model, double[] forgettingFactors, int view) {
    this.model = model;
    this.forgettingFactors = forgettingFactors;
    this.view = view;
  }

  @Override
  public void observe(Step step) {
    latest = step;
    if (recursion == null) {
      start(step.row.members().length);
      return;
    }
    double[] sample = step.signals.get(view).sample();
    if (sample.length > 0) {
      recursion.update(sample);
    }
    UniverseChange change = step.row.change();
    if (change != null) {
      recursion = recursion.follow(change);
      resize(change.instruments());
    }
  }

  private Recursion start(int members) {
    resize(members);
    recursion = new Recursion(model, members, forgettingFactors);
    return recursion;
  }

  private void resize(int members) {
    beta = new double[members];
    own = new double[members];
  }

  @Override
  public void target(int lane, double[] weights) {
    Step step = requireNonNull(latest);
    Signal signal = step.signals.get(view);
    if (signal.sigma().length > 0) {
      requireNonNull(recursion).coefficients(lane, beta);
      model.target(beta, signal.sigma(), step.basis, signal.kept(), own);
    } else {
      Arrays.fill(own, signal.kept() == Signal.FAILED ? Double.NaN : 1.0 / own.length);
    }
    Arrays.fill(weights, 0);
    int[] members = step.row.members();
    for (int m = 0; m < members.length; m++) {
      weights[members[m]] = own[m];
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(beta.length);
    if (recursion != null) {
      recursion.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    int members = in.readInt();
    if (members > 0) {
      start(members).read(in);
    }
  }
}
