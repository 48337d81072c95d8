package io.streamfolio.sweep.run;

import io.streamfolio.allocators.Rule;
import io.streamfolio.allocators.UniverseChange;
import io.streamfolio.allocators.benchmark.Fixed;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.run.SignalRun.Step;
import java.util.List;
import java.util.Map;
import org.hipparchus.exception.MathRuntimeException;
import org.jspecify.annotations.Nullable;

/** One rule, and the backtests that trade on its decisions. */
final class RuleGroup<F> {
  final int[] points;
  final RuleBacktests books;

  /** Null before row 0, and after a numerical failure. */
  @Nullable Rule<F> rule;

  private final Schedule schedule;
  private final boolean traced;
  private final int lanes;
  private final boolean given;

  /** A problem is solved with its ledger's holdings, before the rule goes on. */
  private final boolean optimises;

  RuleGroup(ParameterSpace space, int[] points, boolean optimises, boolean traced) {
    this.optimises = optimises;
    this.points = points;
    this.traced = traced;
    books = new RuleBacktests(space, points, traced);
    schedule = new Schedule(RuleBacktests.terms(space, points));
    lanes = books.specs().size();
    given = Fixed.is(books.specs().get(0).type());
  }

  void accept(List<Step<F>> steps, Scratch scratch, Outlets outlets) {
    for (int from = 0; from < steps.size(); ) {
      from = takeTurns(steps, from, scratch, outlets);
    }
  }

  /**
   * The rule takes the steps of a few decisions before its ledgers take any, so that each stays in
   * the cache. Returns the next step.
   */
  private int takeTurns(List<Step<F>> steps, int from, Scratch scratch, Outlets outlets) {
    long decisions = 0;
    int count = 0;
    int to = from;
    for (; to < steps.size() && count < (optimises ? 1 : Scratch.MOST_WAITING); to++) {
      Step<F> step = steps.get(to);
      learn(step);
      if (schedule.due(step.row) != 0) {
        decide(step, scratch.targets(count++, lanes), scratch);
        decisions |= 1L << to;
      }
    }
    Targets wanted = scratch.targets(0, lanes);
    count = 0;
    for (int n = from; n < to; n++) {
      if ((decisions >> n & 1) != 0) {
        wanted = scratch.targets(count++, lanes);
      }
      books.accept(steps.get(n).row, wanted, scratch, outlets);
    }
    return to;
  }

  private void learn(Step<F> step) {
    if (rule == null || step.observed == null) {
      return;
    }
    try {
      rule.observe(step.observed);
      UniverseChange change = step.row.change();
      if (change != null) {
        rule = rule.follow(change);
      }
    } catch (ArithmeticException | MathRuntimeException e) {
      rule = null;
    }
  }

  private void decide(Step<F> step, Targets targets, Scratch scratch) {
    int[] members = step.row.members();
    Lanes all = targets.weights;
    Lanes own = members.length == all.length() ? all : scratch.members(members.length, lanes);
    if (!target(step, own)) {
      own.fill(Double.NaN);
    }
    if (own != all) {
      all.fill(0);
      all.scatter(own, members);
    }
    if (given) {
      all.setAll(Fixed.target(step.row));
    }
    targets.anyProblems = optimises;
    for (int lane = 0; optimises && lane < lanes; lane++) {
      targets.problems[lane] =
          rule == null || step.decided == null ? null : rule.optimiser(step.decided, lane);
    }
    if (traced) {
      targets.diagnostics.clear();
      for (int lane = 0; lane < lanes; lane++) {
        targets.diagnostics.add(rule == null ? Map.of() : rule.diagnostics(lane));
      }
    }
  }

  private boolean target(Step<F> step, Lanes weights) {
    if (rule == null || step.decided == null) {
      return false;
    }
    try {
      rule.target(step.decided, weights);
      return true;
    } catch (ArithmeticException | MathRuntimeException e) {
      rule = null;
      return false;
    }
  }
}
