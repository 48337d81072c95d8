package io.streamfolio.pipeline;

import io.streamfolio.operators.Codec;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.jspecify.annotations.Nullable;

/** Reads one of the {@link RecordFiles}. */
final class RecordReader<T> implements StreamFormat.Reader<T> {
  private final Codec<T> codec;
  private final InputStream in;
  private final DataInputDeserializer view = new DataInputDeserializer();

  /** Records are decoded where they lie, between {@code from} and {@code to}. */
  private byte[] bytes = new byte[1 << 16];

  private int from;
  private int to;

  RecordReader(Codec<T> codec, InputStream in) {
    this.codec = codec;
    this.in = in;
  }

  static <T> RecordReader<T> open(Codec<T> codec, Path file) throws IOException {
    return new RecordReader<>(codec, file.getFileSystem().open(file));
  }

  static <T> void forEach(Codec<T> codec, Path file, Consumer<T> action) throws IOException {
    try (RecordReader<T> reader = open(codec, file)) {
      for (T record = reader.read(); record != null; record = reader.read()) {
        action.accept(record);
      }
    }
  }

  @Override
  public @Nullable T read() throws IOException {
    if (from == to && !fill(1)) {
      return null;
    }
    return codec.read(take(take(Integer.BYTES).readInt()), codec.version());
  }

  private DataInputDeserializer take(int length) throws IOException {
    if (to - from < length && !fill(length)) {
      throw new EOFException("a file of the workspace ends within a record");
    }
    view.setBuffer(bytes, from, length);
    from += length;
    return view;
  }

  /** Reads on, and tells whether {@code length} bytes are then at hand. */
  private boolean fill(int length) throws IOException {
    byte[] room = length > bytes.length ? new byte[2 * length] : bytes;
    int left = to - from;
    System.arraycopy(bytes, from, room, 0, left);
    bytes = room;
    from = 0;
    to = left + in.readNBytes(bytes, left, bytes.length - left);
    return to >= length;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
