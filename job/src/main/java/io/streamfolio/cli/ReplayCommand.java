package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.cli.options.Flags;
import io.streamfolio.cli.options.LiveOptions;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.tools.Replay;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "replay", description = "Publish the prices of files to the tick topic.")
final class ReplayCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin LiveOptions options;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files or folders of prices")
  List<String> files = new ArrayList<>();

  @Option(names = "--rate", paramLabel = "N", description = "Ticks a second (default: no limit)")
  double rate = Double.POSITIVE_INFINITY;

  private final Flags flags = new Flags();

  @Spec
  void declare(CommandSpec command) {
    flags.addInputOptions(command, InputOption.ofMarket());
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (Double.isNaN(rate) || rate <= 0) {
      throw new BadInputException("--rate cannot be " + rate + "; give a positive number");
    }
    LiveConfig config = options.load();
    Replay replay = new Replay(config, rate);
    PrintWriter err = spec.commandLine().getErr();
    try (MarketData market =
        MarketData.forReplay(files, flags.given(), replay.bar(), config.needsSizes())) {
      market.notes().forEach(note -> err.println("note: " + note));
      market.warnings().forEach(warning -> err.println("warning: " + warning));
      replay.publish(market, err::println);
    }
    return 0;
  }
}
