package io.streamfolio.live.job;

import io.streamfolio.live.wire.Reason;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** Counts ticks twice: as metrics for monitoring, and as accumulators for the client to poll. */
public final class Counts {
  static final String ALLOCATIONS = "allocations";

  private static final String TICKS = "ticks";

  private record Count(Counter metric, LongCounter accumulator) {
    void add(long count) {
      metric.inc(count);
      accumulator.add(count);
    }
  }

  private final Count ticks;

  private final Map<Reason, Count> rejections = new EnumMap<>(Reason.class);

  Counts(RuntimeContext context, MetricGroup metrics) {
    ticks = new Count(metrics.counter(TICKS), context.getLongCounter(TICKS));

    for (Reason reason : Reason.values()) {
      Counter metric = metrics.addGroup("reason", reason.toString()).counter("rejections");
      rejections.put(reason, new Count(metric, context.getLongCounter("rejected-" + reason)));
    }
  }

  void accepted(int count) {
    ticks.add(count);
  }

  void rejected(Reason reason) {
    Objects.requireNonNull(rejections.get(reason)).add(1);
  }

  /** The counts in a job's accumulators, in words. */
  public static String describe(Map<String, Object> accumulators) {
    List<String> rejected = new ArrayList<>();
    for (Reason reason : Reason.values()) {
      long count = count(accumulators, "rejected-" + reason);
      if (count > 0) {
        rejected.add(count + " " + reason);
      }
    }
    return "%d ticks, %d allocations, %s"
        .formatted(
            count(accumulators, TICKS),
            count(accumulators, ALLOCATIONS),
            rejected.isEmpty() ? "none rejected" : "rejected: " + String.join(", ", rejected));
  }

  private static long count(Map<String, Object> accumulators, String name) {
    return accumulators.get(name) instanceof Long count ? count : 0;
  }
}
