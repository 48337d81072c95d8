package io.streamfolio.live.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.live.config.LiveConfig;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateDirectoryTest {
  private static final String JOB = "0123456789abcdef0123456789abcdef";

  @TempDir Path folder;
  private final List<String> said = new ArrayList<>();

  private StateDirectory lock() {
    return StateDirectory.lock(
        new org.apache.flink.core.fs.Path(folder.resolve("my state").toUri()));
  }

  private Path touch(String name) throws IOException {
    Path file = folder.resolve("my state").resolve(name);
    Files.createDirectories(file.getParent());
    return Files.createFile(file);
  }

  private Path snapshot(String name, long id) throws IOException {
    Path file = touch(name + "/_metadata");
    try (OutputStream out = Files.newOutputStream(file)) {
      Checkpoints.storeCheckpointMetadata(new CheckpointMetadata(id, List.of(), List.of()), out);
    }
    return file.getParent();
  }

  private Path chosen(StateDirectory directory) throws IOException {
    return Path.of(LiveConfig.name(directory.begin(null, true, said::add).resumeFrom()));
  }

  @Test
  void resumesFromTheNewestCheckpointAndRemovesOlderRunsOnceItHasItsOwn() throws IOException {
    Path older = snapshot("streamfolio-run-9/savepoint-a", 50);
    snapshot("streamfolio-run-10/savepoint-z", 8);
    snapshot("streamfolio-run-10/" + JOB + "/chk-9", 9);
    Path newest = snapshot("streamfolio-run-10/" + JOB + "/chk-10", 10);
    touch("streamfolio-run-10/" + JOB + "/chk-11/._metadata.inprogress");
    touch("streamfolio-run-11/history/0.bars");
    Path theirs = touch("run-1/notes.txt");
    try (StateDirectory directory = lock()) {
      assertThat(chosen(directory)).isEqualTo(newest);
      Path last = snapshot("streamfolio-run-10/savepoint-b", 12);
      assertThat(chosen(directory)).isEqualTo(last);

      JobStart start = directory.begin(null, true, said::add);
      assertThat(start.folder().getName()).isEqualTo("streamfolio-run-12");
      assertThat(older).exists();
      start.markCheckpointed();
      assertThat(older).doesNotExist();
      assertThat(List.of(last, theirs)).allMatch(Files::exists);
    }
    assertThat(said).isEmpty();
  }

  @Test
  void whatIsCutShortIsPassedOverAcrossRunsButNeverForAFreshStart() throws IOException {
    Path older = snapshot("streamfolio-run-1/savepoint-a", 1);
    Path cut = touch("streamfolio-run-2/" + JOB + "/chk-7/_metadata").getParent();
    touch("streamfolio-run-2/checkpointed");
    try (StateDirectory directory = lock()) {
      assertThat(chosen(directory)).isEqualTo(older);
      assertThat(said).singleElement().asString().contains("chk-7", "cut short");
      assertThatThrownBy(() -> directory.begin(cut.toString(), true, said::add))
          .hasMessageContaining("is not whole");
      Files.write(older.resolve("_metadata"), new byte[40]);
      assertThatThrownBy(() -> chosen(directory)).hasMessageContaining("no checkpoint in");
    }
  }

  @Test
  void oneJobAtATimeKeepsItsId() throws IOException {
    String id;
    try (StateDirectory directory = lock()) {
      id = directory.begin(null, true, said::add).jobId();
      assertThatThrownBy(this::lock).hasMessageContaining("another live job");
    }
    try (StateDirectory directory = lock()) {
      assertThat(directory.begin(null, true, said::add).jobId())
          .isEqualTo(id)
          .startsWith("streamfolio-");
    }
  }
}
