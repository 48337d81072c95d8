package io.streamfolio.operators;

import java.io.IOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * How one type is written in state. An implementation is a public class without fields, listed in
 * {@code META-INF/services}, by which a restore finds it. Its values may be changed in place, so
 * Flink copies them whenever a checkpoint could otherwise see later writes.
 */
public interface StateCodec<T> extends Codec<T> {
  /** What checkpoints record of it. The class may move or be renamed, but this never changes. */
  String id();

  /** A deep copy, by way of bytes, so that it cannot miss anything that a restore would keep. */
  default T copy(T value) throws IOException {
    DataOutputSerializer bytes = new DataOutputSerializer(1 << 12);
    write(value, bytes);
    return read(new DataInputDeserializer(bytes.wrapAsByteBuffer()), version());
  }
}
