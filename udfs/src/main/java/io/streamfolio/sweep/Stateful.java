package io.streamfolio.sweep;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Something whose state can be saved, and read back into one that was made in the same way. */
public interface Stateful {
  void write(DataOutput out) throws IOException;

  void read(DataInput in) throws IOException;
}
