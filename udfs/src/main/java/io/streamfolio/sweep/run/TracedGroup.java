package io.streamfolio.sweep.run;


import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.RiskControl;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Status;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.sweep.plan.ParameterSpace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Backtests that report all their events, each under its point's number. */
final class TracedGroup extends TradingGroup {
  private final List<String> names;

  TracedGroup(ParameterSpace space, int[] points, int[] sources) {
    super(space, points, sources);
    names = Arrays.stream(points).mapToObj(Integer::toString).toList();
  }

  @Override
  void score(Row row, Outlets outlets) {
    ledger.score(row);
    for (int lane = 0; lane < points.length; lane++) {
      double value = ledger.lastReturn(lane);
      if (ledger.status(lane) == Status.OK || !Double.isNaN(value)) {
        outlets.events().accept(new Event.Scored(names.get(lane), row.time(), value));
      }
    }
  }

  @Override
  void decide(
      int due, Row row, Targets wanted, RiskControl risk, Scratch scratch, Outlets outlets) {
    Lanes targets = permitted(due, row, wanted.weights, risk, scratch);
    for (int left = due; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double[] weights = targets.get(lane, new double[targets.length()]);
      double[] trades = ledger.trades(lane, weights, row);
      if (ledger.order(lane, weights, row)) {
        Map<String, Double> tuned = wanted.diagnostics.get(sources[lane]);
        outlets
            .events()
            .accept(
                new Event.Decided(
                    names.get(lane), row.time(), weights, trades, tuned, ledger.metrics(lane)));
      }
    }
  }

  @Override
  void finish(Outlets outlets) {
    for (int lane = 0; lane < points.length; lane++) {
      outlets.events().accept(new Event.Finished(names.get(lane), ledger.metrics(lane)));
    }
  }
}
