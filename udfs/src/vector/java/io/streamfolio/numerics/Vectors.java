package io.streamfolio.numerics;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * What the kernels that run across lanes share. Their inner loops end on {@code !=}, which keeps
 * the JIT from splitting each into three: that costs more than it gains on loops this short.
 */
public final class Vectors {
  /** The number of lanes. */
  public static final int L = Lanes.WIDTH;

  public static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > L
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  /** The lanes in one vector. */
  public static final int STRIDE = SPECIES.length();

  public static final DoubleVector ZERO = DoubleVector.zero(SPECIES);
  public static final DoubleVector ONE = DoubleVector.broadcast(SPECIES, 1.0);

  private Vectors() {}
}
