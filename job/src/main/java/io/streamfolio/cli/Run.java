package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.cli.options.MarketOptions;
import io.streamfolio.cli.options.Placement;
import io.streamfolio.cli.options.Request;
import io.streamfolio.cli.options.ShellCommand;
import io.streamfolio.input.BenchmarkLine;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.Rehearsal;
import io.streamfolio.input.option.Findings;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.numerics.Decimals;
import io.streamfolio.pipeline.Runner;
import io.streamfolio.pipeline.Workspace;
import io.streamfolio.pipeline.engine.Cluster;
import io.streamfolio.pipeline.engine.Engine;
import io.streamfolio.pipeline.engine.LocalFlink;
import io.streamfolio.report.RunInfo;
import io.streamfolio.report.files.ResultFolder;
import io.streamfolio.report.html.Track;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;

/** What a backtest and a sweep have in common: their market, their Flink and their results. */
final class Run implements AutoCloseable {
  private final Request request;
  private final PrintWriter err;
  private final Cleanup cleanup = new Cleanup();
  private final Optional<Cluster> cluster;
  private final Engine engine;
  private final MarketData market;
  private final List<String> warnings = new ArrayList<>();
  private long rows;

  /** Reads the market, and says what was guessed about it and what looks wrong. */
  Run(Request request, List<Terms> variants, PrintWriter err) {
    this.request = request;
    this.err = err;
    try {
      cluster = Cluster.find(request.cluster());
      cluster.ifPresent(Run::requireSuitable);
      // An in-process Flink starts while the files are read.
      engine =
          cleanup.add(
              cluster.isPresent()
                  ? cluster.get()
                  : new LocalFlink(LocalFlink.configuration(), request.parallelism(slots())));
      market =
          cleanup.add(
              MarketOptions.read(
                  request.files(),
                  request.inputOptions(),
                  variants.stream().anyMatch(Terms::needsVolume)
                      || request.options().containsKey(InputOption.HOLDINGS.key())));
    } catch (RuntimeException e) {
      cleanup.close();
      throw e;
    }
    market.notes().forEach(note -> err.println("note: " + note));
    market.warnings().forEach(this::warn);
    if (!request.hashes().isEmpty()) {
      market.hashes().forEach(this::compareWithRepeatedRun);
    }
  }

  private void compareWithRepeatedRun(String file, String hash) {
    String former = request.hashes().get(absolute(file));
    if (former == null) {
      warn(
          file
              + " is not a file of the run in --config, but is read with that run's options; check"
              + " --values and --date-format");
    } else if (!former.equals(hash)) {
      warn(file + " has changed since the run that is being repeated, so the results may differ");
    }
  }

  /** After a failover Flink would go on with the job, but start the command around it anew. */
  private static void requireSuitable(Cluster cluster) {
    Configuration configuration = cluster.configuration();
    if (cluster.isApplication()
        && HighAvailabilityMode.isHighAvailabilityModeActivated(configuration)) {
      throw new BadInputException(
          "a backtest or sweep cannot outlive its JobManager in application mode; set"
              + " high-availability.type: NONE, or submit it to a session cluster");
    }
    if (configuration.contains(StateRecoveryOptions.SAVEPOINT_PATH)) {
      throw new BadInputException(
          "a backtest or sweep does not resume from a savepoint; start it without one");
    }
  }

  /** Whether the jobs' state is in this process. */
  boolean isLocal() {
    return cluster.isEmpty();
  }

  MarketData market() {
    return market;
  }

  void warn(String warning) {
    warnings.add(warning);
    err.println("warning: " + warning);
  }

  /**
   * The terms, with what the market has settled. Refuses a market that does not suit the variants.
   */
  Terms settle(List<String> strategies, Terms asked, List<Terms> variants) {
    Terms terms = Settling.terms(request, market, strategies, asked, variants);
    Rehearsal rehearsal = Rehearsal.of(market, Settling.mostDemanding(terms, variants));
    rehearsal.warnings().forEach(this::warn);
    rows = rehearsal.rows();
    if (rows < Math.max(1, terms.training())) {
      throw new BadInputException(
          "the data has %d rows of returns, fewer than the %d that --training asks for; give a smaller --training, or more data"
              .formatted(rows, Math.max(1, terms.training())));
    }
    if (rows == terms.training()) {
      warn("all " + rows + " rows go to --training, so none is scored");
    }
    return terms;
  }

  /** Warns of the backtests that could not always keep their limits. */
  void warnOfBreaches(Stream<Metrics> results) {
    long count = results.filter(metrics -> metrics.get(Metrics.Extra.BREACHES) > 0).count();
    if (count > 0) {
      warn(
          Findings.count(count, "backtest")
              + " could not always keep every limit, and came as close as could be; metrics.csv"
              + " counts the breaches, and the report shows them");
    }
  }

  /** What the report draws of a backtest. */
  Track track(String label, Terms terms, RunInfo info) {
    return new Track(label, terms, info).earning(market.rules());
  }

  /** The same of the benchmark, if there is one. */
  List<Track> benchmark(Terms terms, RunInfo info) {
    if (terms.particulars().benchmark().isEmpty()) {
      return List.of();
    }
    Track track = Track.ofBenchmark(terms, info).earning(market.rules());
    BenchmarkLine.trace(market, terms, track::accept);
    return List.of(track);
  }

  /** The rows of returns, once the terms are settled. */
  long rows() {
    return rows;
  }

  /** The options that describe the market, with paths that mean the same anywhere. */
  Map<String, String> marketOptions() {
    Map<String, String> options = new LinkedHashMap<>();
    for (InputOption option : InputOption.ofMarket()) {
      String value = request.inputOptions().get(option.key());
      if (value != null) {
        options.put(option.key(), option.isPath(value) ? absolute(value) : value);
      }
    }
    return options;
  }

  /** Makes sure that the results can be written, before the work is done. */
  ResultFolder results() {
    return cleanup.add(new ResultFolder(out(), market.hashes().keySet(), request.writesParquet()));
  }

  private String out() {
    return request.get(Placement.OUT, "results");
  }

  private int slots() {
    return cluster
        .map(Cluster::defaultParallelism)
        .orElse(Runtime.getRuntime().availableProcessors());
  }

  /** By default there are no more subtasks than pieces of work. */
  int parallelism(long pieces) {
    return request.parallelism((int) Math.min(pieces, slots()));
  }

  /** Runs jobs at the {@link #parallelism} for so many pieces of work. */
  Runner runner(long pieces) {
    int parallelism = parallelism(pieces);
    // Not among the warnings of the report, which is the same wherever it was made.
    cluster.flatMap(c -> c.shortage(parallelism)).ifPresent(w -> err.println("warning: " + w));
    String usual = isLocal() ? System.getProperty("java.io.tmpdir") : out();
    Workspace workspace =
        cleanup.add(new Workspace(request.get(Placement.WORK_DIR, usual), engine));
    // Registered again, so that Flink stops before its workspace is removed.
    return new Runner(cleanup.add(engine), workspace, parallelism);
  }

  /** Lets an in-process Flink shut down while the results of its last job are written. */
  void releaseFlink() {
    if (engine instanceof LocalFlink local) {
      local.beginClosing();
    }
  }

  /** The request with nothing left to a default or a guess, so that it means the same anywhere. */
  Request resolved(List<String> strategies, Map<String, String> trading) {
    Map<String, String> options = new LinkedHashMap<>(market.resolved());
    options.putAll(trading);
    options.putAll(marketOptions());
    Map<String, String> hashes = new LinkedHashMap<>();
    market.hashes().forEach((file, hash) -> hashes.put(absolute(file), hash));
    return new Request(
        request.files().stream().map(Run::absolute).toList(),
        strategies,
        request.jars().stream().map(Run::absolute).toList(),
        options,
        hashes);
  }

  private static String absolute(String file) {
    boolean local = new Path(file).toUri().getScheme() == null;
    return local ? java.nio.file.Path.of(file).toAbsolutePath().normalize().toString() : file;
  }

  /** A command line for this run's files, read in the same way. */
  String command(String name, List<String> strategies, Map<String, String> trading) {
    Map<String, String> options = request.inputOptions();
    options.put(OptionKey.VALUES.key(), market.valuesOption());
    options.putAll(withoutDefaults(trading));
    return ShellCommand.of(
        name, new Request(request.files(), strategies, request.jars(), options, Map.of()));
  }

  RunInfo info(String command) {
    return new RunInfo(
        command,
        request.files(),
        market.rules().traded(),
        market.timeline()::label,
        market.timeline().dated(),
        market.periodsPerYear(),
        market.notes(),
        warnings);
  }

  /** One line on the data and the accounting. */
  String summary(Terms terms) {
    int instruments = market.rules().traded().size();
    return String.format(
        Locale.ROOT,
        "%,d instrument%s, %,d rows (%,d for training), %s periods a year, %s accounting",
        instruments,
        instruments == 1 ? "" : "s",
        rows,
        terms.training(),
        Decimals.format(Math.rint(100 * market.periodsPerYear()) / 100),
        terms.text(OptionKey.ACCOUNTING));
  }

  /** The trading options of these terms, by name. */
  static Map<String, String> trading(Terms terms) {
    Map<String, String> options = new LinkedHashMap<>();
    Request.TRADING.forEach(option -> options.put(option.key(), terms.text(option)));
    return options;
  }

  static Map<String, String> withoutDefaults(Map<String, String> trading) {
    Map<String, String> changed = new LinkedHashMap<>(trading);
    Terms.DEFAULT.toMap().forEach(changed::remove);
    return changed;
  }

  @Override
  public void close() {
    cleanup.close();
  }
}
