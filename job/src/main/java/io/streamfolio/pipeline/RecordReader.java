package io.streamfolio.pipeline;

import io.streamfolio.operators.Codec;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.jspecify.annotations.Nullable;

/** Reads one of the {@link RecordFiles}. */
final class RecordReader<T> implements StreamFormat.Reader<T> {
  private final Codec<T> codec;
  private final DataInputStream in;
  private final DataInputDeserializer view = new DataInputDeserializer();
  private final ByteBuffer header = ByteBuffer.allocate(Integer.BYTES);
  private byte[] bytes = new byte[0];

  RecordReader(Codec<T> codec, InputStream stream) {
    this.codec = codec;
    in = new DataInputStream(new BufferedInputStream(stream, 1 << 16));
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
    if (in.readNBytes(header.array(), 0, Integer.BYTES) == 0) {
      return null;
    }
    int length = header.getInt(0);
    if (bytes.length < length) {
      bytes = new byte[2 * length];
    }
    in.readFully(bytes, 0, length);
    view.setBuffer(bytes, 0, length);
    return codec.read(view, codec.version());
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
