package io.streamfolio.live.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.live.config.LiveConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StagedHistoryTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,price,sequence 00:10,100,1 01:10,102,3 01:10,101,2 02:10,103,4",
        "time,price 02:10,103 01:10,102 01:10,101 00:10,100"
      })
  void ticksOfEqualTimeCloseABarAsInABacktest(String rows) throws IOException {
    Files.writeString(folder.resolve("AAA.csv"), rows.replace(" ", "\n2024-03-01T09:") + "\n");
    Path file =
        Files.writeString(
            folder.resolve("live.yaml"),
            """
            kafka: {bootstrap: "127.0.0.1:9092"}
            topics: {ticks: a, allocations: b, rejected: c}
            checkpoints: {dir: state}
            portfolios:
              - {name: core, instruments: [AAA], bar: 1m, strategy: naive, history: AAA.csv}
            """);
    List<Double> closes = new ArrayList<>();
    StagedHistory.stage(
            LiveConfig.load(file.toString()).portfolios,
            new org.apache.flink.core.fs.Path(folder.toUri()),
            false,
            note -> {})
        .staged()
        .get("core")
        .forEach(bar -> closes.add(bar.values()[0]));
    assertThat(closes).containsExactly(100.0, 102.0, 103.0);
  }
}
