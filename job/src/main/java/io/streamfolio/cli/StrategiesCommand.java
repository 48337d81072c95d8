package io.streamfolio.cli;

import io.streamfolio.allocators.AllocatorType;
import io.streamfolio.allocators.Allocators;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.pipeline.engine.UserJars;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "strategies", description = "List every allocator and its parameters.")
final class StrategiesCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(names = "--jar", paramLabel = "FILE", description = "A jar with your own allocators")
  List<String> jars = new ArrayList<>();

  @Override
  public Integer call() {
    UserJars.load(jars);
    PrintWriter out = spec.commandLine().getOut();
    for (AllocatorType type : Allocators.all()) {
      out.printf(
          "%s%s: %s%n",
          type.name(), type instanceof Hindsight ? " (hindsight)" : "", type.summary());
      for (Parameter parameter : type.parameters()) {
        out.printf(
            "  %-20s %s (%s)%n",
            parameter.name() + "=" + parameter.defaultValue(),
            parameter.meaning(),
            parameter.range());
      }
      out.println();
    }
    out.println("Choose one with --strategy name or --strategy name:key=value,key=value.");
    return 0;
  }
}
