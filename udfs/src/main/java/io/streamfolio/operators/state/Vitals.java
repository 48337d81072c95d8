package io.streamfolio.operators.state;

import java.util.List;
import java.util.Map;

/**
 * How a live portfolio stands, for a person or a probe. A time is {@link #NONE} where there is
 * none.
 *
 * @param rows that it has had, of which {@code training} come before its first decision
 * @param lastBar the start of that bar
 * @param lastDecision the end of that bar, as is {@code nextDecision}
 * @param wealths at some of its decisions, oldest first
 * @param weights of its last decision
 * @param silent the instruments without a price in the last few bars of their market
 * @param frozen those that are held and cannot be traded, though their market is open
 */
@SuppressWarnings("ArrayRecordComponent")
public record Vitals(
    String status,
    long rows,
    int training,
    long lastBar,
    long lastDecision,
    long nextDecision,
    double wealth,
    float[] wealths,
    Map<String, Double> weights,
    boolean realPositions,
    List<String> silent,
    List<String> frozen) {
  public static final long NONE = Blotter.NONE;
}
