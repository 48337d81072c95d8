package io.streamfolio.cli;

import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import io.streamfolio.cli.console.Progress;
import io.streamfolio.cli.options.MarketOptions;
import io.streamfolio.cli.options.Request;
import io.streamfolio.cli.options.RunFile;
import io.streamfolio.cli.options.RunOptions;
import io.streamfolio.market.MarketRules;
import io.streamfolio.operators.Definition;
import io.streamfolio.pipeline.BacktestJob;
import io.streamfolio.pipeline.Journal;
import io.streamfolio.pipeline.Runner;
import io.streamfolio.pipeline.Staging;
import io.streamfolio.pipeline.engine.UserJars;
import io.streamfolio.report.Result;
import io.streamfolio.report.RunInfo;
import io.streamfolio.report.files.ComparisonTable;
import io.streamfolio.report.files.MetricsFile;
import io.streamfolio.report.files.ResultFolder;
import io.streamfolio.report.files.SeriesFiles;
import io.streamfolio.report.html.HtmlReport;
import io.streamfolio.report.html.Track;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "backtest",
    description = "Compare strategies on your files.",
    abbreviateSynopsis = true,
    sortOptions = false)
final class BacktestCommand implements Callable<Integer> {
  private static final List<String> THE_PAPERS =
      List.of("naive", "var", "m-var", "o-var", "r-ewrls");

  @Spec CommandSpec spec;

  @Option(
      names = "--strategy",
      paramLabel = "SPEC",
      description =
          "name or name:key=value,key=value; repeat it to compare several (default: naive, var,"
              + " m-var, o-var and r-ewrls)")
  List<String> given = new ArrayList<>();

  @Mixin RunOptions runOptions;
  @Mixin MarketOptions marketOptions;

  @Override
  public Integer call() throws IOException {
    Request request = Request.of(marketOptions, given, runOptions);
    UserJars.load(request.jars());
    Terms asked = Terms.of(request.tradingOptions());
    List<String> strategies =
        request.strategiesOr(THE_PAPERS).stream()
            .map(text -> Definition.canonical(text, asked))
            .distinct()
            .toList();
    PrintWriter err = spec.commandLine().getErr();
    try (Run run = new Run(request, List.of(asked), err)) {
      Terms terms = run.settle(strategies, asked, List.of(asked));
      MarketRules rules = run.market().rules();
      strategies.forEach(strategy -> new Definition(strategy, rules, strategy, terms).check());
      ResultFolder folder = run.results();
      Runner runner = run.runner(strategies.size());
      List<Journal> journals;
      long total = run.rows() * strategies.size();
      try (Progress progress =
          new Progress(err, total, strategies.size(), "rows", System::nanoTime)) {
        journals =
            new BacktestJob(rules, strategies, terms)
                .run(runner, Staging.stage(run.market(), runner.workspace()), progress);
      }
      run.releaseFlink();
      publish(run, strategies, terms, journals, folder);
    }
    return 0;
  }

  private void publish(
      Run run, List<String> strategies, Terms terms, List<Journal> journals, ResultFolder folder)
      throws IOException {
    RunInfo info = run.info(run.command("backtest", strategies, Run.trading(terms)));
    List<Result> results = new ArrayList<>();
    List<Track> tracks = new ArrayList<>();
    try (SeriesFiles series = new SeriesFiles(folder, info, List.of())) {
      for (int i = 0; i < strategies.size(); i++) {
        Track track = run.track(strategies.get(i), terms, info);
        tracks.add(track);
        results.add(series.add(strategies.get(i), terms, journals.get(i)::replay, track::accept));
      }
    }
    tracks.addAll(run.benchmark(terms, info));
    run.warnOfBreaches(results.stream().map(Result::metrics));
    try (MetricsFile metrics =
        new MetricsFile(folder, List.of(), List.of(), Metrics.Extra.of(List.of(terms)))) {
      results.forEach(result -> metrics.add(() -> result));
    }
    folder.write("report.html", out -> HtmlReport.backtest(info, tracks, out));
    folder.write(
        "run.yaml",
        out -> RunFile.write("backtest", run.resolved(strategies, Run.trading(terms)), out));
    folder.commit().forEach(run::warn);
    for (Result result : results) {
      if (result.metrics().status() == Status.FAILED) {
        run.warn(
            result.strategy()
                + " failed numerically; its weights end where they stopped being finite");
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(run.summary(terms));
    out.println();
    ComparisonTable.print(results, List.of(), out);
    spec.commandLine().getErr().println("\nResults are in " + folder + "; open report.html.");
  }
}
