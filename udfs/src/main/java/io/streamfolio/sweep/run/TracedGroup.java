package io.streamfolio.sweep.run;

import io.streamfolio.accounting.ReportingLane;
import io.streamfolio.accounting.Row;
import io.streamfolio.mandate.Compliance;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.sweep.plan.ParameterSpace;
import java.util.List;
import java.util.stream.IntStream;

/** Backtests that report all their events, each under its point's number. */
final class TracedGroup extends TradingGroup {
  private final List<ReportingLane> lanes;

  TracedGroup(ParameterSpace space, int[] points, int[] sources) {
    super(space, points, sources);
    ledger.attribute();
    lanes =
        IntStream.range(0, points.length)
            .mapToObj(lane -> new ReportingLane(Integer.toString(points[lane]), ledger, lane))
            .toList();
  }

  @Override
  void score(Row row, Outlets outlets) {
    ledger.score(row);
    lanes.forEach(lane -> lane.scored(row, outlets.events()));
  }

  @Override
  void decide(
      int due, Row row, Targets wanted, Compliance compliance, Scratch scratch, Outlets outlets) {
    Lanes targets = permitted(due, row, wanted, compliance, scratch);
    for (int left = due; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double[] weights = targets.get(lane, new double[targets.length()]);
      lanes.get(lane).order(weights, wanted.tuned(sources[lane]), row, outlets.events());
    }
  }

  @Override
  void finish(Outlets outlets) {
    lanes.forEach(lane -> lane.finish(outlets.events()));
  }
}
