package io.streamfolio.sweep.run;

import io.streamfolio.numerics.Lanes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The weights that a rule's lanes want at one decision, for every instrument. */
final class Targets {
  final Lanes weights;

  /** What each lane tuned by itself; filled in only for a trace. */
  final List<Map<String, Double>> diagnostics = new ArrayList<>();

  Targets(int instruments, int lanes) {
    weights = new Lanes(instruments, lanes);
  }
}
