package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.cli.options.LiveOptions;
import io.streamfolio.live.tools.Tail;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "tail", description = "Print committed allocations, one JSON object a line.")
final class TailCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin LiveOptions options;

  @Option(names = "--count", paramLabel = "N", description = "Wait for N lines, and then end")
  long count = Long.MAX_VALUE;

  @Option(names = "--new", description = "Start at the topic's end, not its beginning")
  boolean onlyNew;

  @Option(names = "--rejected", description = "Print the rejected topic instead")
  boolean rejected;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (count < 0) {
      throw new BadInputException("--count cannot be " + count + "; give 0 or more");
    }
    PrintWriter out = spec.commandLine().getOut();
    // An error there means that the reader of a pipe has gone.
    new Tail(options.load(), rejected, onlyNew)
        .read(
            count,
            () -> out.checkError() || System.out.checkError(),
            out::println,
            spec.commandLine().getErr()::println);
    return 0;
  }
}
