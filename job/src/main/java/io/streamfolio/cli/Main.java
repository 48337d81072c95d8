package io.streamfolio.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.ServiceConfigurationError;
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

  private Main() {}

  public static void main(String[] args) {
    LogFile.install(Arrays.asList(args).contains("--debug"));
    PrintWriter out =
        new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out, UTF_8)), true);
    PrintWriter err =
        new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.err, UTF_8)), true);
    System.exit(run(args, out, err));
  }

  /** Runs one command, and returns 0, or 2 for bad input or usage, or 1 for other failures. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    Main main = new Main();
    CommandLine line = new CommandLine(main);
    line.addSubcommand(new DemoCommand());
    line.addSubcommand(new BacktestCommand());
    line.addSubcommand(new SweepCommand());
    InspectCommands.all().forEach(line::addSubcommand);
    line.addSubcommand(new StrategiesCommand());
    LiveCommands.all().forEach(line::addSubcommand);
    line.setOut(out).setErr(err).setExpandAtFiles(false).setUsageHelpWidth(100);
    line.setParameterExceptionHandler((e, unused) -> Failures.reportUsage(e, err));
    line.setExecutionExceptionHandler((e, command, parsed) -> Failures.report(e, main.debug, err));
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      if (args.length == 0) {
        line.usage(err);
        return Failures.BAD_INPUT;
      }
      return line.execute(args);
    } catch (OutOfMemoryError | LinkageError | ServiceConfigurationError e) {
      return Failures.report(e, main.debug, err);
    } finally {
      Thread.currentThread().setContextClassLoader(loader);
      out.flush();
      err.flush();
    }
  }
}
