package io.streamfolio.live.wire;

import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.operators.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** How results are written on their way to a sink. They are never part of a checkpoint. */
public final class ResultCodecs {
  public static final Codec<Allocation> ALLOCATION =
      Codec.of(
          Allocation.class,
          (value, out) -> write(Encoding.AVRO.encode(value), out),
          in -> Allocation.getDecoder().decode(read(in)));
  public static final Codec<Rejection> REJECTION =
      Codec.of(
          Rejection.class,
          (value, out) -> write(Encoding.AVRO.encode(value), out),
          in -> Rejection.getDecoder().decode(read(in)));

  private ResultCodecs() {}

  private static void write(byte[] bytes, DataOutput out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static byte[] read(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }
}
