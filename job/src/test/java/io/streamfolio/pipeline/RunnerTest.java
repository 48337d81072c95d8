package io.streamfolio.pipeline;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.pipeline.engine.LocalFlink;
import java.nio.file.Path;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunnerTest {
  @Test
  void anOperatorWithoutAUidIsRefused(@TempDir Path folder) {
    try (LocalFlink flink = new LocalFlink(LocalFlink.configuration(), 1);
        Workspace workspace = new Workspace(folder.toString(), flink)) {
      Runner runner = new Runner(flink, workspace, 1);
      assertThatThrownBy(
              () ->
                  runner.run(
                      "nameless",
                      env -> env.fromSequence(0, 1).uid("numbers").sinkTo(new DiscardingSink<>()),
                      done -> {}))
          .hasMessageContaining("no UID or hash has been assigned");
    }
  }
}
