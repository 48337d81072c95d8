package io.streamfolio.sandbox;

import io.streamfolio.BadInputException;
import io.streamfolio.cli.console.Interrupts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "sandbox",
    description = "Run a local Kafka broker, and Flink if asked, until interrupted.")
final class SandboxCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "On 127.0.0.1; 0 for any that is free (default: 9092)")
  int port = 9092;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of each new topic (default: 1)")
  int partitions = 1;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Keep the topics here, for the next start (default: discard them at the end)")
  @Nullable Path dir;

  @Option(names = "--cluster", description = "Start a JobManager and two TaskManagers too")
  boolean cluster;

  @Option(
      names = "--web-port",
      paramLabel = "PORT",
      description = "Of Flink's web UI, on 127.0.0.1; 0 for any that is free (default: 8081)")
  int webPort = 8081;

  @Override
  public Integer call() throws Exception {
    if (webPort < 0 || webPort > 65_535) {
      throw new BadInputException("--web-port cannot be " + webPort + "; give 0 to 65535");
    }
    if (port < 0 || port > 65_535) {
      throw new BadInputException("--port cannot be " + port + "; give 0 to 65535");
    }
    if (partitions < 1 || partitions > 1000) {
      throw new BadInputException("--partitions cannot be " + partitions + "; give 1 to 1000");
    }
    Map<String, String> overrides = Map.of("num.partitions", Integer.toString(partitions));
    try (Interrupts interrupts = new Interrupts();
        TemporaryFolder scratch = new TemporaryFolder();
        Broker broker = Broker.start(dir == null ? scratch.folder() : dir, port, overrides)) {
      spec.commandLine().getOut().println("Kafka is ready at " + broker.bootstrap());
      try (LocalCluster flink = cluster ? newCluster(scratch) : null) {
        if (flink != null) {
          flink.startSession();
          flink.awaitReady();
          String address = flink.address();
          spec.commandLine()
              .getOut()
              .println("Flink is ready at " + address + " and its web UI at http://" + address);
        }
        spec.commandLine().getErr().println("Topics are created on demand. Ctrl-C stops.");
        interrupts.stop().await();
      }
    }
    return 0;
  }

  private LocalCluster newCluster(TemporaryFolder scratch) throws IOException {
    return new LocalCluster(scratch.folder().resolve("flink"), webPort, LocalCluster.profile());
  }
}
