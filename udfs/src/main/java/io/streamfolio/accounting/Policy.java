package io.streamfolio.accounting;

import io.streamfolio.mandate.Optimiser;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a portfolio's targets come from. Unlike an allocator, it sees every instrument. */
public interface Policy {
  /** Takes every row, from row 0. */
  void observe(Row row);

  /** Fills in a weight for each instrument, at a decision on the row just observed. */
  void target(double[] weights);

  /** The same, or a problem for the mandate to solve in place of those weights. Internal. */
  default @Nullable Optimiser propose(double[] weights) {
    target(weights);
    return null;
  }

  Map<String, Double> diagnostics();

  void write(DataOutput out) throws IOException;

  void read(DataInput in) throws IOException;
}
