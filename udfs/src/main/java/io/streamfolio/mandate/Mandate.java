package io.streamfolio.mandate;

/** What a portfolio's targets must keep to, whichever allocator they come from. */
public interface Mandate {
  WeightLimits limits();

  /** The standard deviation of one row's return to scale each target to; infinite for none. */
  double volatilityPerRow();

  default boolean targetsVolatility() {
    return Double.isFinite(volatilityPerRow());
  }

  /** Whether it can change a target. */
  default boolean restricts() {
    return limits().restricts() || targetsVolatility();
  }
}
