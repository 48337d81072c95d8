package io.streamfolio.operators;

import static java.util.Objects.requireNonNull;

import io.streamfolio.StatePart;
import java.io.IOException;
import java.util.Map;
import java.util.ServiceLoader;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/**
 * Records in a checkpoint which {@link StateCodec} wrote a state, and at which version. Flink
 * stores this class's own name, so it must never move.
 */
public final class CodecSnapshot<T> implements TypeSerializerSnapshot<T> {
  /** Release 0.1.0 recorded class names in place of ids. */
  private static final Map<String, String> FORMER_NAMES =
      Map.of(
          "io.streamfolio.operators.PartialBar$Format", "partial-bar",
          "io.streamfolio.operators.PortfolioState$Format", "portfolio",
          "io.streamfolio.kafka.MarketTime$Format", "market-time",
          "io.streamfolio.kafka.Roster$Format", "roster");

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
    return 2;
  }

  @Override
  public void writeSnapshot(DataOutputView out) throws IOException {
    if (!(codec instanceof StateCodec<T> stored)) {
      throw new IllegalStateException(codec + " is kept in state, and so must be a StateCodec");
    }
    out.writeUTF(stored.id());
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
    codec = find(FORMER_NAMES.getOrDefault(name, name), loader);
    if (version > codec.version()) {
      throw fromNewerRelease(
          "%s version %d; this release reads up to %d"
              .formatted(codec.type().getSimpleName(), version, codec.version()));
    }
  }

  @SuppressWarnings("unchecked") // The id was written from a StateCodec<T>.
  private Codec<T> find(String id, ClassLoader loader) {
    for (StateCodec<?> known : ServiceLoader.load(StateCodec.class, loader)) {
      if (known.id().equals(id)) {
        return (Codec<T>) known;
      }
    }
    throw fromNewerRelease("unknown format " + id);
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
