package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Samples.assertSameResults;
import static io.streamfolio.sandbox.Samples.inProcess;
import static io.streamfolio.sandbox.Samples.words;
import static org.junit.jupiter.api.io.CleanupMode.ON_SUCCESS;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Backtests and sweeps on {@code flink-dist}, which has older copies of some of our libraries. */
@Tag("infrastructure")
@Timeout(600)
class DistributionIT {
  @TempDir(cleanup = ON_SUCCESS)
  Path folder;

  @Test
  void aSessionClusterBacktestsEachBinaryFormatWithAPlugIn() throws Exception {
    List<String> backtest =
        words(
            "backtest",
            Formats.oneInstrumentInEach(folder),
            List.of("--values", "prices", "--training", 20, "--rebalance", 5),
            List.of("--strategy", "above-average", "--strategy", "r-ewrls:rank=2"),
            List.of("--jar", Samples.allocatorJar(folder)));
    Path out = folder.resolve("out");
    try (FlinkHome flink = FlinkHome.production(folder.resolve("flink"))) {
      flink.taskManager();
      flink.startSession();
      flink.client("run", "-p", 2, Samples.JOB_JAR, backtest, "--out", out);
    }
    assertSameResults(out, inProcess(folder, backtest));
  }

  @Test
  void anApplicationSweepsIntoParquetAndEnds() throws Exception {
    List<String> sweep = words(Samples.sweep(folder), List.of("--out-format", "parquet"));
    Path out = folder.resolve("out");
    try (FlinkHome flink = FlinkHome.production(folder.resolve("flink"))) {
      flink.installJobJar();
      flink.taskManager();
      flink
          .jobManager(
              Map.of(),
              "org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint",
              List.of("--configDir", flink.conf, "--job-classname", "io.streamfolio.cli.Main"),
              words(sweep, "--parallelism", 2, "--out", out))
          .end(0);
    }
    assertSameResults(out, inProcess(folder, sweep));
  }
}
