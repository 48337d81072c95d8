package io.streamfolio.live.store;

import static java.util.Objects.requireNonNull;

import io.streamfolio.live.config.Roster;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.CompressibleFSDataInputStream;
import org.apache.flink.runtime.state.OperatorBackendSerializationProxy;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.SnappyStreamCompressionDecorator;
import org.apache.flink.runtime.state.UncompressedStreamCompressionDecorator;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot;

/** Reads the roster out of a checkpoint or savepoint, without a job. */
public final class StoredRoster {
  /** Of the operator's state. */
  public static final String NAME = "roster";

  private StoredRoster() {}

  public static Roster read(Path snapshot) throws IOException {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    CheckpointMetadata metadata;
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(
                snapshot.getFileSystem().open(new Path(snapshot, Snapshot.METADATA))))) {
      metadata = Checkpoints.loadCheckpointMetadata(in, loader, snapshot.toString());
    }
    OperatorStateHandle handle =
        metadata.getOperatorStates().stream()
            .flatMap(operator -> operator.getStates().stream())
            .flatMap(subtask -> subtask.getManagedOperatorState().stream())
            .filter(each -> each.getStateNameToPartitionOffsets().containsKey(NAME))
            .findFirst()
            .orElseThrow(() -> new IOException(snapshot + " is not the state of a live job"));
    try (FSDataInputStream in = handle.openInputStream()) {
      OperatorBackendSerializationProxy header = new OperatorBackendSerializationProxy(loader);
      header.read(new DataInputViewStreamWrapper(in));
      StateMetaInfoSnapshot info =
          header.getOperatorStateMetaInfoSnapshots().stream()
              .filter(each -> each.getName().equals(NAME))
              .findFirst()
              .orElseThrow();
      // Flink does not say whether it has compressed the values, but Snappy's frames start so.
      long start = in.getPos();
      boolean compressed = in.read() == 0xff;
      in.seek(start);
      try (FSDataInputStream values =
          new CompressibleFSDataInputStream(
              in,
              compressed
                  ? SnappyStreamCompressionDecorator.INSTANCE
                  : UncompressedStreamCompressionDecorator.INSTANCE)) {
        values.seek(
            requireNonNull(handle.getStateNameToPartitionOffsets().get(NAME)).getOffsets()[0]);
        return (Roster)
            requireNonNull(
                    info.getTypeSerializerSnapshot(
                        StateMetaInfoSnapshot.CommonSerializerKeys.VALUE_SERIALIZER))
                .restoreSerializer()
                .deserialize(new DataInputViewStreamWrapper(values));
      }
    }
  }
}
