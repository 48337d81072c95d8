package io.streamfolio.sweep;

import io.streamfolio.accounting.Learner;
import io.streamfolio.allocators.Grid;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Spec;
import io.streamfolio.allocators.rewrls.Model;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A {@link Slot} at work. */
interface Unit extends Stateful {
  /** Takes the next steps, from row 0's on. */
  void accept(List<Step> steps, Findings findings);

  /** Reports, after the last step. */
  void finish(Findings findings);

  /**
   * Makes a slot's unit.
   *
   * @param view which of a step's signals is the slot's
   * @param traced whether to report every event, and not only the outcome
   */
  static Unit of(Space space, Slot slot, int view, boolean traced) {
    Function<Cohort, Unit> runner =
        cohort -> traced ? new Trace(space, slot, cohort) : new Bundle(space, slot, cohort);
    Grid grid = space.grids().get(slot.grid());
    Spec spec = grid.spec(slot.specs()[0]);
    if (slot.view() != null) {
      double[] lambdas =
          Arrays.stream(slot.specs()).mapToDouble(s -> grid.spec(s).real(Model.LAMBDA)).toArray();
      return runner.apply(new RecursionCohort(Model.of(spec), lambdas, view));
    }
    var terms = space.variants().get(slot.variants()[0]);
    return spec.type() instanceof Hindsight
        ? new Deferred(spec, terms, runner)
        : runner.apply(new Cohort.Single(new Learner(spec, terms)));
  }
}
