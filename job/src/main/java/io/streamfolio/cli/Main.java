package io.streamfolio.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.cli.console.Failures;
import io.streamfolio.cli.console.LogFile;
import io.streamfolio.cli.console.StandardError;
import io.streamfolio.pipeline.engine.Cluster;
import io.streamfolio.pipeline.engine.LocalFlink;
import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.ServiceConfigurationError;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command line. */
@Command(
    name = "streamfolio",
    description = "Online portfolio allocation on Apache Flink.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nNew here? Try: streamfolio demo",
    versionProvider = Version.class)
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help")
  boolean help;

  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      description = "Show stack traces, and log in detail")
  boolean debug;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version")
  boolean version;

  private @Nullable Throwable failure;

  Main() {}

  /** Called by the launcher, or by Flink, whose process and log are then left alone. */
  public static void main(String[] args) {
    boolean hosted = Cluster.isHosted();
    if (!hosted) {
      LogFile.install(Arrays.asList(args).contains("--debug"));
      StandardError.bypassFilter();
      if (args.length > 0 && (args[0].equals("backtest") || args[0].equals("sweep"))) {
        LocalFlink.warmUp();
      }
    }
    Main main = new Main();
    int status = main.execute(args, writer(System.out), writer(System.err));
    if (!hosted) {
      System.exit(status);
    } else if (status != 0) {
      throw new IllegalStateException("Streamfolio ended with status " + status, main.failure);
    }
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(new BufferedWriter(new OutputStreamWriter(stream, UTF_8)), true);
  }

  /** Runs one command, and returns 0, or 2 for bad input or usage, or 1 for other failures. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    return new Main().execute(args, out, err);
  }

  CommandLine parser() {
    return parser("");
  }

  /** Reading every command's options is slow, so these two come alone. */
  private CommandLine parser(String command) {
    CommandLine line = new CommandLine(this);
    switch (command) {
      case "backtest" -> line.addSubcommand(new BacktestCommand());
      case "sweep" -> line.addSubcommand(new SweepCommand());
      default -> {
        line.addSubcommand(new DemoCommand());
        line.addSubcommand(new BacktestCommand());
        line.addSubcommand(new SweepCommand());
        line.addSubcommand(new OrdersCommand());
        line.addSubcommand(new InspectCommand());
        line.addSubcommand(new StrategiesCommand());
        LiveCommands.all().forEach(line::addSubcommand);
      }
    }
    return line.setExpandAtFiles(false).setUsageHelpWidth(100);
  }

  private int execute(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine line = parser(args.length == 0 ? "" : args[0]).setOut(out).setErr(err);
    line.setParameterExceptionHandler((e, unused) -> Failures.reportUsage(remember(e), err));
    line.setExecutionExceptionHandler(
        (e, command, parsed) -> Failures.report(remember(e), debug, err));
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      if (args.length == 0) {
        line.usage(err);
        return Failures.BAD_INPUT;
      }
      return line.execute(args);
    } catch (OutOfMemoryError | LinkageError | ServiceConfigurationError e) {
      return Failures.report(remember(e), debug, err);
    } finally {
      Thread.currentThread().setContextClassLoader(loader);
      out.flush();
      err.flush();
    }
  }

  private <T extends Throwable> T remember(T thrown) {
    failure = thrown;
    return thrown;
  }
}
