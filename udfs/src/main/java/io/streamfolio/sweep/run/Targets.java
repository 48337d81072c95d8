package io.streamfolio.sweep.run;

import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.Lanes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The weights that a rule's lanes want at one decision, for every instrument. */
final class Targets {
  final Lanes weights;

  /** What each lane tuned by itself; filled in only for a trace. */
  final List<Map<String, Double>> diagnostics = new ArrayList<>();

  /** The problem that each lane poses in place of its weights, if any. */
  final @Nullable Optimiser[] problems = new Optimiser[Lanes.WIDTH];

  boolean anyProblems;

  Targets(int instruments, int lanes) {
    weights = new Lanes(instruments, lanes);
  }

  @Nullable Optimiser problem(int lane) {
    return anyProblems ? problems[lane] : null;
  }

  /** A lane's diagnostics, once its problem is solved. */
  Map<String, Double> tuned(int lane) {
    Optimiser problem = problem(lane);
    return problem == null ? diagnostics.get(lane) : problem.tuned(diagnostics.get(lane));
  }
}
