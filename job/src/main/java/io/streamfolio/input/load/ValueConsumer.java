package io.streamfolio.input.load;

/** Receives a file's values one by one, in order of time. */
@FunctionalInterface
public interface ValueConsumer {

  /** Takes one value, and whether its time is only a date. */
  void accept(int column, long micros, long sequence, double value, boolean dateOnly);

  /** Takes the unadjusted close and the volume of the value just taken. Either may be NaN. */
  default void traded(double close, double volume) {}
}
