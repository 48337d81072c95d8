package io.streamfolio.operators;

import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.accumulators.Accumulator;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a person should hear about. It is logged, and kept where a client can poll for it. */
public final class Alerts {
  private static final Logger LOG = LoggerFactory.getLogger(Alerts.class);
  private static final String NAME = "alerts";
  private static final int MOST_KEPT = 1000;

  private final Accumulator<String, ?> kept;
  private int count;

  /** The operators of one task share the accumulator. */
  public Alerts(RuntimeContext context) {
    Accumulator<String, ?> shared = context.getAccumulator(NAME);
    if (shared == null) {
      ListAccumulator<String> list = new ListAccumulator<>();
      context.addAccumulator(NAME, list);
      shared = list;
    }
    kept = shared;
  }

  public void raise(String alert) {
    LOG.warn(alert);
    if (count++ < MOST_KEPT) {
      kept.add(alert);
    }
  }

  /** The alerts in a job's accumulators. */
  public static List<String> in(Map<String, Object> accumulators) {
    return accumulators.get(NAME) instanceof List<?> alerts
        ? alerts.stream().map(String::valueOf).toList()
        : List.of();
  }
}
