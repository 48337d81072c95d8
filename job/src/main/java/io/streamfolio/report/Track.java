package io.streamfolio.report;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Metrics;
import org.jspecify.annotations.Nullable;

/** What a report keeps of one backtest, in bounded memory. */
public final class Track {
  private final String label;
  private @Nullable Metrics metrics;

  public Track(String label, RunInfo run) {
    this.label = label;
  }

  /** Takes the backtest's events in order, {@link Event.Finished} last. */
  public void accept(Event event) {
    if (event instanceof Event.Finished finished) {
      metrics = finished.metrics();
    }
  }

  String summary() {
    return label + ": " + metrics;
  }
}
