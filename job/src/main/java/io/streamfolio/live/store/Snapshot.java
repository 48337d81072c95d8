package io.streamfolio.live.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.StateObject;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.jspecify.annotations.Nullable;

/**
 * A checkpoint or savepoint on disk.
 *
 * @param id the later of two in one run has the higher
 * @param damage why it is not whole, if it is not
 */
record Snapshot(Path folder, long id, @Nullable String damage) {
  static final String METADATA = "_metadata";

  /** Reads the metadata, and looks for every file that it names. */
  static Snapshot inspect(Path folder) throws IOException {
    long id = folder.getName().startsWith("chk-") ? Folders.number(folder) : Long.MAX_VALUE;
    CheckpointMetadata metadata;
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(folder.getFileSystem().open(new Path(folder, METADATA))))) {
      try {
        metadata =
            Checkpoints.loadCheckpointMetadata(
                in, Snapshot.class.getClassLoader(), folder.toString());
      } catch (IOException | RuntimeException e) {
        // A later Flink may have written it, and is then the one to judge it.
        boolean later = String.valueOf(e.getMessage()).contains("Unrecognized checkpoint version");
        return new Snapshot(
            folder, id, later ? null : "its " + METADATA + " is cut short or damaged");
      }
    }
    for (OperatorState operator : metadata.getOperatorStates()) {
      for (OperatorSubtaskState subtask : operator.getStates()) {
        for (FileStateHandle file : filesOf(subtask)) {
          Path path = file.getFilePath();
          FileSystem files = path.getFileSystem();
          if (!files.exists(path) || files.getFileStatus(path).getLen() < file.getStateSize()) {
            String damage = "its file " + path.getName() + " is missing or cut short";
            return new Snapshot(folder, metadata.getCheckpointId(), damage);
          }
        }
      }
    }
    return new Snapshot(folder, metadata.getCheckpointId(), null);
  }

  private static List<FileStateHandle> filesOf(OperatorSubtaskState subtask) {
    List<FileStateHandle> files = new ArrayList<>();
    for (StateObject state :
        Stream.of(
                subtask.getManagedKeyedState(),
                subtask.getRawKeyedState(),
                subtask.getManagedOperatorState(),
                subtask.getRawOperatorState())
            .<StateObject>flatMap(Collection::stream)
            .toList()) {
      StateObject stored =
          state instanceof KeyGroupsStateHandle keyed
              ? keyed.getDelegateStateHandle()
              : state instanceof OperatorStateHandle list ? list.getDelegateStateHandle() : state;
      if (stored instanceof FileStateHandle file) {
        files.add(file);
      }
    }
    return files;
  }
}
