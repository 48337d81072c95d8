package io.streamfolio.cli;

import io.streamfolio.BadInputException;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.allocators.Parameter;
import io.streamfolio.cli.console.Progress;
import io.streamfolio.cli.options.MarketOptions;
import io.streamfolio.cli.options.Request;
import io.streamfolio.cli.options.RunOptions;
import io.streamfolio.pipeline.Runner;
import io.streamfolio.pipeline.Staging;
import io.streamfolio.pipeline.SweepJob;
import io.streamfolio.pipeline.engine.UserJars;
import io.streamfolio.report.Ranking;
import io.streamfolio.report.files.ResultFolder;
import io.streamfolio.sweep.plan.Footprint;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Plan;
import io.streamfolio.sweep.plan.Sweep;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "sweep",
    description = {
      "Backtest every point of a grid, and say how much of the winner is luck.",
      "An option that can be swept takes a comma list or a range too."
    },
    abbreviateSynopsis = true,
    sortOptions = false)
final class SweepCommand implements Callable<Integer> {
  private static final Parameter TOP = Parameter.integer(Request.TOP, 20, 0, 1000, "");

  @Spec CommandSpec spec;

  @CommandLine.Option(
      names = "--strategy",
      paramLabel = "GRID",
      description =
          "A SPEC whose values may be 1..25, 0.75..0.999/200 or a|b|c; repeat it for several grids")
  List<String> given = new ArrayList<>();

  @CommandLine.Option(
      names = "--top",
      paramLabel = "N",
      description = "How many of the best get full weights and returns (default: 20)")
  @Nullable String top;

  @Mixin RunOptions runOptions;
  @Mixin MarketOptions marketOptions;

  @Override
  public Integer call() throws IOException {
    Request request = Request.of(marketOptions, given, runOptions);
    UserJars.load(request.jars());
    if (request.strategiesOr(List.of()).isEmpty()) {
      throw new BadInputException(
          "a sweep needs a grid; add --strategy 'r-ewrls:lambda=0.75..0.999/50,rank=1..5', say");
    }
    List<String> grids =
        request.strategiesOr(List.of()).stream().map(String::strip).distinct().toList();
    int best =
        Integer.parseInt(
            TOP.canonical(
                top != null ? top : request.options().getOrDefault(Request.TOP, TOP.defaultValue()),
                "--top"));
    Map<String, String> single = request.tradingOptions();
    Map<OptionKey<?>, String> lists = new TreeMap<>();
    for (OptionKey<?> option : OptionKey.all()) {
      String values =
          option.scope() == OptionKey.Scope.SWEEPABLE ? single.remove(option.key()) : null;
      if (values != null) {
        lists.put(option, values);
      }
    }
    Terms asked = Terms.of(single);
    // A bad grid is refused before the files are read.
    ParameterSpace parsed = new Sweep(grids, asked, lists, 1, 0).space();

    PrintWriter err = spec.commandLine().getErr();
    try (Run run = new Run(request, parsed.variants(), err)) {
      Terms terms = run.settle(grids, asked, parsed.variants());
      long rows = run.rows();
      Sweep sweep = new Sweep(grids, terms, lists, run.market().rules().traded().size(), rows);
      ParameterSpace space = sweep.space(parsed);
      err.printf(Locale.ROOT, "Sweeping %,d backtests of %,d rows.%n", space.size(), rows);
      long heap = Runtime.getRuntime().maxMemory();
      Footprint.requireResults(space, heap);
      space.check();
      Plan plan = Plan.of(space, run.parallelism(space.size()));
      if (run.isLocal()) {
        Footprint.require(plan, heap);
      } else {
        err.printf(
            Locale.ROOT,
            "Their state takes about %,.0f MB on the TaskManagers, and twice that at a"
                + " checkpoint.%n",
            Math.ceil(plan.bytes() / (1 << 20)));
      }
      ResultFolder folder = run.results();
      Runner runner = run.runner(space.size());
      SweepJob job =
          new SweepJob(
              runner, run.market().rules(), Staging.stage(run.market(), runner.workspace()));
      Ranking.Builder outcomes = new Ranking.Builder(space);
      try (Progress progress =
          new Progress(
              err, (rows + 1) * space.size(), (double) rows + 1, "backtests", System::nanoTime)) {
        job.run(plan, progress, outcomes::add);
      }
      new SweepResults(run, outcomes.build(), best, folder)
          .publish(job, spec.commandLine().getOut(), err);
    }
    return 0;
  }
}
