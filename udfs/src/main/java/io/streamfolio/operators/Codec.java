package io.streamfolio.operators;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** How one type is written between operators. One that is kept in state is a {@link StateCodec}. */
public interface Codec<T> extends Serializable {
  Class<T> type();

  /** Raise this with every change of format, and keep reading the older ones. */
  default int version() {
    return 1;
  }

  /** Mutable values are copied whenever a checkpoint could otherwise see later writes. */
  boolean isMutable();

  void write(T value, DataOutput out) throws IOException;

  /** Reads a value that was written at {@code version}, which is at most the current one. */
  T read(DataInput in, int version) throws IOException;

  default TypeInformation<T> typeInformation() {
    return new CodecType<>(this);
  }
}
