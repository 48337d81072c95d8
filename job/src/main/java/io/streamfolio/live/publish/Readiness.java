package io.streamfolio.live.publish;

import java.util.Map;
import org.apache.flink.api.common.functions.RuntimeContext;

/** Tells a client, through an accumulator, that both ends of the job have reached Kafka. */
public final class Readiness {
  private static final String NAME = "ready";
  private static final int ENDS = 2;

  private Readiness() {}

  /** Called by the operator at each end, once it has accepted its state. */
  public static void report(RuntimeContext context) {
    context.getLongCounter(NAME).add(1L);
  }

  public static boolean isIn(Map<String, Object> accumulators) {
    return accumulators.get(NAME) instanceof Long count && count >= ENDS;
  }
}
