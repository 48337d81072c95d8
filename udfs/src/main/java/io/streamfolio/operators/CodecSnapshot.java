package io.streamfolio.operators;


import static java.util.Objects.requireNonNull;

import io.streamfolio.StatePart;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/** Records in a checkpoint which {@link Codec} wrote a state, and at which version. */
public final class CodecSnapshot<T> implements TypeSerializerSnapshot<T> {
  private @Nullable Codec<T> codec;
  private int version;

  /** For Flink, which then calls {@link #readSnapshot}. */
  public CodecSnapshot() {}

  CodecSnapshot(Codec<T> codec, int version) {
    this.codec = codec;
    this.version = version;
  }

  @Override
  public int getCurrentVersion() {
    return 1;
  }

  @Override
  public void writeSnapshot(DataOutputView out) throws IOException {
    out.writeUTF(requireNonNull(codec).getClass().getName());
    out.writeInt(version);
  }

  @Override
  public void readSnapshot(int snapshotVersion, DataInputView in, ClassLoader loader)
      throws IOException {
    if (snapshotVersion > getCurrentVersion()) {
      throw fromNewerRelease("serializer snapshot version " + snapshotVersion);
    }
    String name = in.readUTF();
    version = in.readInt();
    try {
      @SuppressWarnings("unchecked") // The name was written from a Codec<T>.
      Codec<T> found =
          Class.forName(name, true, loader).asSubclass(Codec.class).getConstructor().newInstance();
      codec = found;
    } catch (ReflectiveOperationException e) {
      throw fromNewerRelease("unknown format " + name);
    }
    if (version > codec.version()) {
      throw fromNewerRelease(
          "%s version %d; this release reads up to %d"
              .formatted(codec.type().getSimpleName(), version, codec.version()));
    }
  }

  private static SuppressRestartsException fromNewerRelease(String detail) {
    return new SuppressRestartsException(StatePart.fromNewerRelease(detail));
  }

  @Override
  public TypeSerializer<T> restoreSerializer() {
    return new CodecSerializer<>(requireNonNull(codec), version);
  }

  @Override
  public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
      TypeSerializerSnapshot<T> former) {
    if (!(former instanceof CodecSnapshot<T> old)
        || requireNonNull(old.codec).getClass() != requireNonNull(codec).getClass()) {
      return TypeSerializerSchemaCompatibility.incompatible();
    }
    return old.version == version
        ? TypeSerializerSchemaCompatibility.compatibleAsIs()
        : TypeSerializerSchemaCompatibility.compatibleAfterMigration();
  }
}
