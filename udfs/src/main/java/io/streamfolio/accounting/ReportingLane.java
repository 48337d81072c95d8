package io.streamfolio.accounting;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A lane of a ledger that tells what happens to it, as the events of a named portfolio. */
public record ReportingLane(String name, Ledger ledger, int lane) {
  /** Reports the row that the ledger has just scored, unless the lane had closed before it. */
  public void scored(Row row, Consumer<Event> events) {
    double value = ledger.lastReturn(lane);
    if (ledger.status(lane) == Status.OK || !Double.isNaN(value)) {
      events.accept(new Event.Scored(name, row.time(), value));
    }
  }

  /** Orders a target, and reports the decision if the target is finite. */
  public void order(
      double[] wanted, Map<String, Double> diagnostics, Row row, Consumer<Event> events) {
    double[] weights = ledger.asOrdered(lane, wanted, row);
    double[] trades = ledger.trades(lane, wanted, row);
    Map<String, Double> told = new TreeMap<>(diagnostics);
    told.putAll(ledger.obstacles(lane, wanted, row));
    if (ledger.order(lane, wanted, row)) {
      events.accept(
          new Event.Decided(name, row.time(), weights, trades, told, ledger.metrics(lane)));
    }
  }

  public void finish(Consumer<Event> events) {
    ledger.attribution(lane).ifPresent(parts -> events.accept(new Event.Attributed(name, parts)));
    events.accept(new Event.Finished(name, ledger.metrics(lane)));
  }
}
