package io.streamfolio.sandbox;

import io.streamfolio.BadInputException;
import io.streamfolio.cli.Interrupts;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "sandbox", description = "Run a local Kafka broker, until interrupted.")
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

  @Override
  public Integer call() throws Exception {
    if (port < 0 || port > 65_535) {
      throw new BadInputException("--port cannot be " + port + "; give 0 to 65535");
    }
    if (partitions < 1 || partitions > 1000) {
      throw new BadInputException("--partitions cannot be " + partitions + "; give 1 to 1000");
    }
    Map<String, String> overrides = Map.of("num.partitions", Integer.toString(partitions));
    try (Interrupts interrupts = new Interrupts();
        Scratch scratch = new Scratch();
        Broker broker = Broker.start(dir == null ? scratch.folder() : dir, port, overrides)) {
      spec.commandLine().getOut().println("Kafka is ready at " + broker.bootstrap());
      spec.commandLine().getErr().println("Topics are created on demand. Ctrl-C stops.");
      interrupts.stop().await();
    }
    return 0;
  }
}
