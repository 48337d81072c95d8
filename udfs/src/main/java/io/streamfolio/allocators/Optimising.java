package io.streamfolio.allocators;

import io.streamfolio.mandate.Optimiser;
import org.jspecify.annotations.Nullable;

/** An allocator that can leave its problem to a portfolio, which knows the holdings. Internal. */
public interface Optimising {
  /** Takes the place of {@link Allocator#target}; see {@link Rule#optimiser}. */
  @Nullable Optimiser propose(double[] weights);
}
