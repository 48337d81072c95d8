package io.streamfolio.sweep.run;

import io.streamfolio.StatePart;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Something whose state can be saved, and read back into one that was made in the same way. */
public interface Stateful {
  void write(DataOutput out) throws IOException;

  void read(DataInput in) throws IOException;

  /** Hands state from a writer to a reader, by way of bytes. */
  static void copy(StatePart.Writer from, StatePart.Reader to, int version) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      from.write(new DataOutputStream(bytes));
      to.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), version);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
