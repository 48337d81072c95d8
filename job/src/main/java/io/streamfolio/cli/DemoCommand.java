package io.streamfolio.cli;

import io.streamfolio.cli.options.ShellCommand;
import io.streamfolio.report.files.ResultFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Backtest and sweep a generated market, with no input.")
final class DemoCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the market and the results go (default: results/demo)")
  String out = "results/demo";

  @Option(names = "--live", description = "Start a broker instead, and show allocations arriving")
  boolean live;

  @Override
  public Integer call() throws IOException {
    if (live) {
      return LiveCommands.demo(spec.commandLine().getOut(), spec.commandLine().getErr());
    }

    try (ResultFolder folder = new ResultFolder(out, List.of(), false)) {
      folder.write("demo-market.csv", DemoMarket::write);
      var unused = folder.commit();
    }
    String market = out + "/demo-market.csv";
    int status = show("backtest", market, "--cost-bps", "5", "--out", out);
    if (status != 0) {
      return status;
    }
    spec.commandLine().getOut().println();
    return show(
        "sweep",
        market,
        "--strategy",
        "r-ewrls:lambda=0.808..0.998/96,rank=1..12",
        "--rebalance",
        "10,20,50",
        "--cost-bps",
        "5",
        "--walk-forward",
        "500",
        "--out",
        out + "/sweep");
  }

  /** Runs a command as the user could have, and shows it first. */
  private int show(String... args) {
    PrintWriter screen = spec.commandLine().getOut();
    screen.println("$ " + ShellCommand.of(List.of(args)));
    return Main.run(args, screen, spec.commandLine().getErr());
  }
}
