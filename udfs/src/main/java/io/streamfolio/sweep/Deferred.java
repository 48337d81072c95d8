package io.streamfolio.sweep;

import io.streamfolio.accounting.Foresight;
import io.streamfolio.accounting.Learner;
import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Spec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A hindsight benchmark, which keeps every row and runs once it has seen the last. */
final class Deferred implements Unit {
  private final Spec spec;
  private final Terms terms;
  private final Function<Cohort, Unit> runner;
  private final List<Step> future = new ArrayList<>();

  Deferred(Spec spec, Terms terms, Function<Cohort, Unit> runner) {
    this.spec = spec;
    this.terms = terms;
    this.runner = runner;
  }

  @Override
  public void accept(List<Step> steps, Findings findings) {
    future.addAll(steps);
  }

  @Override
  public void finish(Findings findings) {
    // With no row to score there is nothing to foresee, and any weights give the same figures.
    Policy policy =
        future.size() > terms.training() + 1
            ? new Foresight(spec, terms, future.stream().map(Step::row).toList())
            : new Learner(Spec.parse("naive"), terms);
    Unit unit = runner.apply(new Cohort.Single(policy));
    unit.accept(future, findings);
    unit.finish(findings);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(future.size());
    for (Step step : future) {
      step.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      future.add(Step.read(in));
    }
  }
}
