package io.streamfolio.operators;

import java.util.Map;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;

/** Counts the rows that backtests have been through, in an accumulator that a client can poll. */
public final class WorkDone {
  private static final String NAME = "backtest-rows";

  private final LongCounter rows;

  public WorkDone(RuntimeContext context) {
    rows = context.getLongCounter(NAME);
  }

  public void add(long count) {
    rows.add(count);
  }

  /** The count in a job's accumulators. */
  public static long in(Map<String, Object> accumulators) {
    return accumulators.get(NAME) instanceof Long count ? count : 0;
  }
}
