package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.cli.desk.ApplyCommand;
import io.streamfolio.cli.desk.SendCommand;
import io.streamfolio.cli.desk.StatusCommand;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;

/** The commands that work with Kafka. */
final class LiveCommands {
  private LiveCommands() {}

  static List<Callable<Integer>> all() {
    List<Callable<Integer>> commands =
        new ArrayList<>(
            List.of(
                new LiveCommand(),
                new StatusCommand(),
                new ApplyCommand(),
                new SendCommand(),
                new ReplayCommand(),
                new TailCommand()));
    sandbox().ifPresent(sandbox -> commands.add(sandbox.command()));
    return commands;
  }

  /** Runs {@code demo --live}, which ends by itself, and returns the exit status. */
  static int demo(PrintWriter out, PrintWriter err) {
    return sandbox()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--live needs a broker, which the job jar leaves out; run ./streamfolio demo"
                        + " --live"))
        .demo(out, err);
  }

  private static Optional<Sandbox> sandbox() {
    return ServiceLoader.load(Sandbox.class).findFirst();
  }
}
