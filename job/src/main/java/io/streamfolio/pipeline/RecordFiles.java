package io.streamfolio.pipeline;

import io.streamfolio.operators.Codec;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.streaming.api.functions.sink.filesystem.BucketAssigner;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.SimpleVersionedStringSerializer;
import org.apache.flink.streaming.api.functions.sink.filesystem.rollingpolicies.OnCheckpointRollingPolicy;

/** Files of records, each its length and then its {@link Codec}'s bytes. They last for one run. */
final class RecordFiles {
  private static final int WRITE_BYTES = 1 << 15;

  private RecordFiles() {}

  static DataOutputStream create(Path file) throws IOException {
    return new DataOutputStream(
        new BufferedOutputStream(
            file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE), 1 << 16));
  }

  static <T> void append(Codec<T> codec, T record, OutputStream out) {
    try {
      DataOutputSerializer bytes = new DataOutputSerializer(256);
      encode(codec, record, bytes);
      out.write(bytes.getSharedBuffer(), 0, bytes.length());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> void encode(Codec<T> codec, T record, DataOutputSerializer bytes)
      throws IOException {
    int start = bytes.length();
    bytes.writeInt(0);
    codec.write(record, bytes);
    bytes.writeIntUnsafe(bytes.length() - start - Integer.BYTES, start);
  }

  static <T> FileSource<T> source(Codec<T> codec, Path file) {
    return FileSource.forRecordStreamFormat(new Format<>(codec), file).build();
  }

  /** An exactly-once sink that sorts records into subfolders. */
  static <T> FileSink<T> sink(Codec<T> codec, Path folder, KeySelector<T, String> subfolder) {
    // A row format's records would each be a write to the file.
    BulkWriter.Factory<T> writers =
        file -> new Writer<>(codec, file, new DataOutputSerializer(256));
    return FileSink.forBulkFormat(folder, writers)
        .withBucketAssigner(new Subfolders<>(subfolder))
        .withRollingPolicy(OnCheckpointRollingPolicy.build())
        .build();
  }

  /** The files that a sink has committed to a subfolder, in no order. */
  static List<Path> parts(Path folder) throws IOException {
    List<Path> parts = new ArrayList<>();
    if (folder.getFileSystem().exists(folder)) {
      for (FileStatus file : folder.getFileSystem().listStatus(folder)) {
        if (file.getPath().getName().startsWith("part-")) {
          parts.add(file.getPath());
        }
      }
    }
    return parts;
  }

  private record Writer<T>(Codec<T> codec, OutputStream out, DataOutputSerializer bytes)
      implements BulkWriter<T> {
    @Override
    public void addElement(T record) throws IOException {
      encode(codec, record, bytes);
      if (bytes.length() >= WRITE_BYTES) {
        flush();
      }
    }

    @Override
    public void flush() throws IOException {
      out.write(bytes.getSharedBuffer(), 0, bytes.length());
      bytes.clear();
    }

    @Override
    public void finish() throws IOException {
      flush();
    }
  }

  private record Subfolders<T>(KeySelector<T, String> name) implements BucketAssigner<T, String> {
    @Override
    public String getBucketId(T record, BucketAssigner.Context context) {
      try {
        return name.getKey(record);
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    public SimpleVersionedSerializer<String> getSerializer() {
      return SimpleVersionedStringSerializer.INSTANCE;
    }
  }

  private static final class Format<T> extends SimpleStreamFormat<T> {
    private static final long serialVersionUID = 1;

    private final Codec<T> codec;

    Format(Codec<T> codec) {
      this.codec = codec;
    }

    @Override
    public StreamFormat.Reader<T> createReader(Configuration config, FSDataInputStream stream) {
      return new RecordReader<>(codec, stream);
    }

    @Override
    public TypeInformation<T> getProducedType() {
      return codec.typeInformation();
    }
  }
}
