package io.streamfolio.numerics;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * What the kernels that run across lanes share. Their inner loops end on {@code !=}, which keeps
 * the JIT from splitting each into three: that costs more than it gains on loops this short.
 */
public final class LaneSpecies {
  /** The number of lanes. */
  public static final int L = Lanes.WIDTH;

  /**
   * The only species of doubles that any kernel may use. With a second one in the same JVM, the JIT
   * no longer knows a vector's class and puts vectors on the heap, which is ten times as slow.
   */
  public static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > L
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  /** The lanes in one vector. */
  public static final int STRIDE = SPECIES.length();

  /**
   * A loop whose sums wait on themselves takes a low and a high vector at a time, to have twice as
   * many under way. The high one starts this far after the low one. Where one vector holds every
   * lane that is 0, and the JIT merges the two, so a loop must load both before it stores either.
   */
  public static final int H = STRIDE == L ? 0 : STRIDE;

  /** The lanes in a low and a high vector together. */
  public static final int PAIR = STRIDE + H;

  public static final DoubleVector ZERO = DoubleVector.zero(SPECIES);
  public static final DoubleVector ONE = DoubleVector.broadcast(SPECIES, 1.0);

  private LaneSpecies() {}

  /** Tells the JIT that an index cannot overflow, so that it adds offsets to it at no cost. */
  public static int index(int at) {
    return at & (Lanes.MOST_ENTRIES - 1);
  }
}
