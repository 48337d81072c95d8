package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.kafka.LiveConfig;
import io.streamfolio.kafka.LiveRun;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.logging.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "live", description = "Turn ticks on Kafka into allocations, until interrupted.")
final class LiveCommand implements Callable<Integer> {
  /** Flink warns of metrics with the same name at every commit, which would bury real faults. */
  private static final Logger METRICS_LOG =
      Logger.getLogger("org.apache.flink.metrics.MetricGroup");

  @Spec CommandSpec spec;
  @Mixin LiveOptions options;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "How many subtasks share the portfolios (default: one for each core)")
  int parallelism = Runtime.getRuntime().availableProcessors();

  @Override
  public Integer call() throws Exception {
    if (parallelism < 1 || parallelism > 720) {
      throw new BadInputException("--parallelism cannot be " + parallelism + "; give 1 to 720");
    }
    METRICS_LOG.setLevel(Level.SEVERE);
    LiveConfig config = options.load();
    try (Interrupts interrupts = new Interrupts()) {
      LiveRun.run(config, parallelism, interrupts.stop(), spec.commandLine().getErr()::println);
    }
    return 0;
  }
}
