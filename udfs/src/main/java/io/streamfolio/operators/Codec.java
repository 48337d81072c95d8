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

  void write(T value, DataOutput out) throws IOException;

  /** Reads a value that was written at {@code version}, which is at most the current one. */
  T read(DataInput in, int version) throws IOException;

  default TypeInformation<T> typeInformation() {
    return new CodecType<>(this);
  }

  /** The codec of values that never change, and last no longer than one job. */
  static <T> Codec<T> of(Class<T> type, Encoder<T> encoder, Decoder<T> decoder) {
    return new Plain<>(type, encoder, decoder);
  }

  interface Encoder<T> extends Serializable {
    void write(T value, DataOutput out) throws IOException;
  }

  interface Decoder<T> extends Serializable {
    T read(DataInput in) throws IOException;
  }

  record Plain<T>(Class<T> type, Encoder<T> encoder, Decoder<T> decoder) implements Codec<T> {
    @Override
    public void write(T value, DataOutput out) throws IOException {
      encoder.write(value, out);
    }

    @Override
    public T read(DataInput in, int version) throws IOException {
      return decoder.read(in);
    }
  }
}
