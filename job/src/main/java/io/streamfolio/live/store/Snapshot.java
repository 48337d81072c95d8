package io.streamfolio.live.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.StateObject;
import org.apache.flink.runtime.state.changelog.ChangelogStateBackendHandle;
import org.apache.flink.runtime.state.changelog.ChangelogStateHandleStreamImpl;
import org.apache.flink.runtime.state.filesystem.FileStateHandle;
import org.jspecify.annotations.Nullable;

/**
 * A checkpoint or savepoint on disk.
 *
 * @param id the later of two in one run has the higher
 * @param damage why it is not whole, if it is not
 * @param files those that its metadata names, which may lie in an earlier run
 * @param loggers how many subtasks wrote it with a changelog; 0 if it stands by itself
 */
record Snapshot(Path folder, long id, @Nullable String damage, List<Path> files, int loggers) {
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
            folder,
            id,
            later ? null : "its " + METADATA + " is cut short or damaged",
            List.of(),
            0);
      }
    }
    List<FileStateHandle> files =
        metadata.getOperatorStates().stream()
            .flatMap(operator -> operator.getStates().stream())
            .flatMap(
                subtask ->
                    Stream.of(
                        subtask.getManagedKeyedState(),
                        subtask.getRawKeyedState(),
                        subtask.getManagedOperatorState(),
                        subtask.getRawOperatorState()))
            .flatMap(Collection::stream)
            .flatMap(Snapshot::filesOf)
            .toList();

    for (FileStateHandle file : files) {
      Path path = file.getFilePath();
      FileSystem system = path.getFileSystem();
      if (!system.exists(path) || system.getFileStatus(path).getLen() < file.getStateSize()) {
        String damage = "its file " + path.getName() + " is missing or cut short";
        return new Snapshot(folder, metadata.getCheckpointId(), damage, List.of(), 0);
      }
    }
    long loggers =
        metadata.getOperatorStates().stream()
            .filter(
                operator ->
                    operator.getStates().stream()
                        .flatMap(subtask -> subtask.getManagedKeyedState().stream())
                        .anyMatch(ChangelogStateBackendHandle.class::isInstance))
            .mapToLong(OperatorState::getParallelism)
            .max()
            .orElse(0);
    return new Snapshot(
        folder,
        metadata.getCheckpointId(),
        null,
        files.stream().map(FileStateHandle::getFilePath).toList(),
        (int) loggers);
  }

  private static Stream<FileStateHandle> filesOf(StateObject state) {
    if (state instanceof ChangelogStateBackendHandle log) {
      return Stream.concat(
              log.getMaterializedStateHandles().stream(),
              log.getNonMaterializedStateHandles().stream())
          .flatMap(Snapshot::filesOf);
    } else if (state instanceof ChangelogStateHandleStreamImpl changes) {
      return changes.getHandlesAndOffsets().stream().flatMap(each -> filesOf(each.f0));
    } else if (state instanceof KeyGroupsStateHandle keyed) {
      return filesOf(keyed.getDelegateStateHandle());
    } else if (state instanceof OperatorStateHandle list) {
      return filesOf(list.getDelegateStateHandle());
    }
    return state instanceof FileStateHandle file ? Stream.of(file) : Stream.empty();
  }

  /** By its name, as the directory may be reached by another path than it was. */
  boolean needs(Path run) {
    return files.stream().anyMatch(file -> file.getPath().contains("/" + run.getName() + "/"));
  }
}
