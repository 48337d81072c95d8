package io.streamfolio.operators;

import io.streamfolio.avro.Tick;

/** A tick that says how many shares were traded. The published class has no room for that. */
public final class SizedTick extends Tick {
  private static final long serialVersionUID = 1;

  private final double size;

  private SizedTick(Tick tick, double size) {
    super(tick.getSymbol(), tick.getTime(), tick.getPrice(), tick.getSequence());
    this.size = size;
  }

  /** The tick itself, if the size is not finite. */
  public static Tick of(Tick tick, double size) {
    return Double.isFinite(size) ? new SizedTick(tick, size) : tick;
  }

  /** NaN if it has none. */
  public static double sizeOf(Tick tick) {
    return tick instanceof SizedTick sized ? sized.size : Double.NaN;
  }
}
