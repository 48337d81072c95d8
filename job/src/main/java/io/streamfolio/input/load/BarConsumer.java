package io.streamfolio.input.load;

/** Receives a market's bars in time order. */
@FunctionalInterface
public interface BarConsumer {
  /** Takes one bar and owns its array, in which NaN marks a missing value. */
  void accept(long epochMillis, double[] values);
}
