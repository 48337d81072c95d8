package io.streamfolio.live.wire;

import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.operators.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** How results are written on their way to a sink. They are never part of a checkpoint. */
public abstract class AvroFormat<T> implements Codec<T> {
  private static final long serialVersionUID = 1;

  abstract byte[] encode(T value);

  abstract T decode(byte[] bytes) throws IOException;

  @Override
  public boolean isMutable() {
    return false;
  }

  @Override
  public void write(T value, DataOutput out) throws IOException {
    byte[] bytes = encode(value);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  @Override
  public T read(DataInput in, int version) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return decode(bytes);
  }

  public static final class Allocations extends AvroFormat<Allocation> {
    private static final long serialVersionUID = 1;

    @Override
    public Class<Allocation> type() {
      return Allocation.class;
    }

    @Override
    byte[] encode(Allocation allocation) {
      return Encoding.AVRO.encode(allocation);
    }

    @Override
    Allocation decode(byte[] bytes) throws IOException {
      return Allocation.getDecoder().decode(bytes);
    }
  }

  public static final class Rejections extends AvroFormat<Rejection> {
    private static final long serialVersionUID = 1;

    @Override
    public Class<Rejection> type() {
      return Rejection.class;
    }

    @Override
    byte[] encode(Rejection rejection) {
      return Encoding.AVRO.encode(rejection);
    }

    @Override
    Rejection decode(byte[] bytes) throws IOException {
      return Rejection.getDecoder().decode(bytes);
    }
  }
}
