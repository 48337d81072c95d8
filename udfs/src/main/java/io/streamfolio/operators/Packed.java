package io.streamfolio.operators;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** The compressed bytes of something that never changes, and that every checkpoint writes again. */
public final class Packed {
  /** Writes the thing itself. */
  public interface Content {
    void write(DataOutput out) throws IOException;
  }

  private byte @Nullable [] bytes;

  /** Asks for the content only the first time. */
  public synchronized void write(DataOutput out, Content content) throws IOException {
    if (bytes == null) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (DataOutputStream plain =
          new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(packed)))) {
        content.write(plain);
      }
      bytes = packed.toByteArray();
    }
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  /** What was written, to be read from. */
  public static DataInput open(DataInput in) throws IOException {
    byte[] packed = new byte[in.readInt()];
    in.readFully(packed);
    try (InflaterInputStream plain = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return new DataInputStream(new ByteArrayInputStream(plain.readAllBytes()));
    }
  }
}
