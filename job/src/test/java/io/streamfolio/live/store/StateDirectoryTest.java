package io.streamfolio.live.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.live.config.LiveConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateDirectoryTest {
  private static final String JOB = "0123456789abcdef0123456789abcdef";

  @TempDir Path folder;

  private StateDirectory lock() {
    return StateDirectory.lock(
        new org.apache.flink.core.fs.Path(folder.resolve("my state").toUri()));
  }

  private Path touch(String name) throws IOException {
    Path file = folder.resolve("my state").resolve(name);
    Files.createDirectories(file.getParent());
    return Files.createFile(file);
  }

  @Test
  void resumesFromTheNewestCompleteCheckpointAndRemovesOnlyItsOwn() throws IOException {
    Path older = touch("streamfolio-run-9/savepoint-a/_metadata");
    touch("streamfolio-run-10/" + JOB + "/chk-9/_metadata");
    Path newest = touch("streamfolio-run-10/" + JOB + "/chk-10/_metadata");
    touch("streamfolio-run-10/" + JOB + "/chk-11/._metadata.inprogress");
    touch("streamfolio-run-11/history/0.bars");
    Path theirs = touch("run-1/notes.txt");
    try (StateDirectory directory = lock()) {
      StateDirectory.Run run = directory.begin();
      assertThat(LiveConfig.name(run.resumeFrom())).isEqualTo(newest.getParent().toString());
      assertThat(run.folder().getName()).isEqualTo("streamfolio-run-12");
      assertThat(older).doesNotExist();
      assertThat(theirs).exists();
      Path last = touch("streamfolio-run-10/savepoint-b/_metadata");
      assertThat(LiveConfig.name(directory.begin().resumeFrom()))
          .isEqualTo(last.getParent().toString());
    }
  }

  @Test
  void oneJobAtATimeKeepsItsId() throws IOException {
    String id;
    try (StateDirectory directory = lock()) {
      id = directory.jobId();
      assertThatThrownBy(this::lock).hasMessageContaining("another live job");
    }
    try (StateDirectory directory = lock()) {
      assertThat(directory.jobId()).isEqualTo(id).startsWith("streamfolio-");
    }
  }
}
