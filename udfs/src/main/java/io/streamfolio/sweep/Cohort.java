package io.streamfolio.sweep;

import io.streamfolio.accounting.Policy;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The allocators of a {@link Slot}, a lane each. */
interface Cohort extends Stateful {
  void observe(Step step);

  /** Fills in a weight for each instrument, once at a decision on the step just observed. */
  void target(int lane, double[] weights);

  /** Any allocator, in a lane of its own. */
  record Single(Policy policy) implements Cohort {
    @Override
    public void observe(Step step) {
      policy.observe(step.row);
    }

    @Override
    public void target(int lane, double[] weights) {
      policy.target(weights);
    }

    @Override
    public void write(DataOutput out) throws IOException {
      policy.write(out);
    }

    @Override
    public void read(DataInput in) throws IOException {
      policy.read(in);
    }
  }
}
