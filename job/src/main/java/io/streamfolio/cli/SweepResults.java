package io.streamfolio.cli;

import static java.util.stream.Collectors.joining;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import io.streamfolio.cli.console.Progress;
import io.streamfolio.cli.options.Request;
import io.streamfolio.cli.options.RunFile;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.pipeline.Journal;
import io.streamfolio.pipeline.SweepJob;
import io.streamfolio.report.Background;
import io.streamfolio.report.EqualWeights;
import io.streamfolio.report.Ranking;
import io.streamfolio.report.Result;
import io.streamfolio.report.RunInfo;
import io.streamfolio.report.files.ComparisonTable;
import io.streamfolio.report.files.MetricsFile;
import io.streamfolio.report.files.ResultFolder;
import io.streamfolio.report.files.SelectionFiles;
import io.streamfolio.report.files.SeriesFiles;
import io.streamfolio.report.html.HtmlReport;
import io.streamfolio.report.html.RankedSweep;
import io.streamfolio.report.html.SweepData;
import io.streamfolio.report.html.Track;
import io.streamfolio.selection.Verdict;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Sweep;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** Writes and prints what a sweep found. */
final class SweepResults {
  private static final Logger LOG = Logger.getLogger(SweepResults.class.getName());
  private static final String NAIVE = "naive";
  private static final int PRINTED = 10;

  private final Run run;
  private final Ranking ranking;
  private final ParameterSpace space;
  private final Sweep sweep;
  private final int top;
  private final ResultFolder folder;
  private final Map<String, String> options;
  private final RunInfo info;
  private final List<Track> tracks = new ArrayList<>();

  /** The walk forward and its benchmark, which are no points of the grid. */
  private final List<Result> others = new ArrayList<>();

  SweepResults(Run run, Ranking ranking, int top, ResultFolder folder) {
    this.run = run;
    this.ranking = ranking;
    this.top = top;
    this.folder = folder;
    space = ranking.space();
    sweep = space.sweep();
    options = Run.trading(sweep.terms());
    sweep.lists().forEach((option, values) -> options.put(option.key(), values));
    options.put(Request.TOP, Integer.toString(top));
    info = run.info(run.command("sweep", sweep.grids(), options));
  }

  void publish(SweepJob job, PrintWriter out, PrintWriter err) throws IOException {
    // What needs no trace fills the pauses of the job that makes those.
    CompletableFuture<Verdict> judged = Background.start(this::judge);
    CompletableFuture<SweepData> grid = judged.thenApplyAsync(found -> new SweepData(view(found)));
    boolean walks = sweep.terms().walksForward();
    CompletableFuture<?> listed =
        walks ? CompletableFuture.completedFuture(null) : Background.run(this::writeMetrics);
    try (SeriesFiles series = new SeriesFiles(folder, info, space.sweptOptions())) {
      writeTraces(job, series, err);
      if (walks) {
        folder.write("walk-forward.csv", picks -> writeWalks(job, series, picks));
      }
    }
    if (walks) {
      // The walks and their benchmarks have lines among the points.
      listed = Background.run(this::writeMetrics);
    }

    run.warnOfBreaches(
        Stream.concat(
            Arrays.stream(ranking.order()).mapToObj(ranking::metrics),
            others.stream().map(Result::metrics)));
    Verdict verdict = Background.await(judged);
    // Only now, as both pass over the market.
    tracks.addAll(run.benchmark(space.variants().get(0), info));
    Instant start = Instant.now();
    folder.write(
        "report.html", file -> HtmlReport.sweep(info, Background.await(grid), tracks, file));
    LOG.info("The report took " + Duration.between(start, Instant.now()).toMillis() + " ms");
    String winner = space.spec(ranking.order()[0]).toString();
    folder.write("selection.csv", file -> SelectionFiles.writeVerdict(verdict, winner, file));
    folder.write(
        "run.yaml", file -> RunFile.write("sweep", run.resolved(sweep.grids(), options), file));
    Background.await(listed);
    folder.commit().forEach(run::warn);
    print(verdict, out);
    err.println("\nResults are in " + folder + "; open report.html.");
  }

  /**
   * Traces the best points, and equal weights too if there is a walk forward to compare with them.
   */
  private void writeTraces(SweepJob job, SeriesFiles series, PrintWriter err) {
    List<Integer> points =
        new ArrayList<>(Arrays.stream(ranking.order()).limit(top).boxed().toList());
    List<String> grids = new ArrayList<>(sweep.grids());
    if (!grids.contains(NAIVE)) {
      grids.add(NAIVE);
    }
    Sweep extended =
        new Sweep(grids, sweep.terms(), sweep.lists(), sweep.instruments(), sweep.rows());
    ParameterSpace all = extended.space(space);
    for (int variant = 0;
        sweep.terms().walksForward() && variant < all.variants().size();
        variant++) {
      int point = all.point(grids.indexOf(NAIVE), 0, variant);
      if (!points.contains(point)) {
        points.add(point);
      }
    }
    List<Journal> journals;
    long rows = sweep.rows() + 1;
    try (Progress progress =
        new Progress(err, rows * points.size(), (double) rows, "of the best", System::nanoTime)) {
      journals = job.trace(all, points, progress);
    }
    run.releaseFlink();
    for (int i = 0; i < points.size(); i++) {
      int point = points.get(i);
      Result result =
          add(series, all.spec(point).toString(), all.terms(point), journals.get(i), event -> {});
      if (point >= space.size()) {
        others.add(result);
      }
    }
  }

  private Verdict judge() {
    Instant start = Instant.now();
    Verdict verdict =
        ranking.judge(EqualWeights.of(sweep, run.market().rules(), run.market()::forEachMarketBar));
    LOG.info("The statistics took " + Duration.between(start, Instant.now()).toMillis() + " ms");
    return verdict;
  }

  private void writeWalks(SweepJob job, SeriesFiles series, Writer out) {
    BiConsumer<Terms, Event> picks = SelectionFiles.writePicks(space, info.timeLabel(), out);
    for (int variant = 0; variant < space.variants().size(); variant++) {
      Terms terms = space.variants().get(variant);
      others.add(
          add(
              series,
              "walk-forward",
              terms,
              job.walkForward(variant),
              event -> picks.accept(terms, event)));
    }
  }

  private Result add(
      SeriesFiles series, String strategy, Terms terms, Journal journal, Consumer<Event> observer) {
    String variant =
        space.sweptOptions().stream()
            .map(option -> option.key() + " " + terms.text(option))
            .collect(joining(", "));
    Track track =
        run.track(variant.isEmpty() ? strategy : strategy + " (" + variant + ")", terms, info);
    tracks.add(track);
    return series.add(strategy, terms, journal::replay, observer.andThen(track::accept));
  }

  private void writeMetrics() throws IOException {
    Queue<Result> waiting =
        new ArrayDeque<>(
            others.stream()
                .sorted(Comparator.comparing(Result::metrics, Ranking.BEST_FIRST))
                .toList());
    try (MetricsFile file =
        new MetricsFile(
            folder,
            space.sweptOptions(),
            space.sweptParameters(),
            Metrics.Extra.of(space.variants()))) {
      for (int point : ranking.order()) {
        while (!waiting.isEmpty()
            && Ranking.BEST_FIRST.compare(waiting.element().metrics(), ranking.metrics(point))
                < 0) {
          Result other = waiting.remove();
          file.add(() -> other);
        }
        file.add(() -> ranking.result(point));
      }
      waiting.forEach(other -> file.add(() -> other));
    }
  }

  private RankedSweep view(Verdict verdict) {
    Map<String, String> fixed = Run.trading(space.variants().get(0));
    space.sweptOptions().forEach(option -> fixed.remove(option.key()));
    fixed.remove(OptionKey.WALK_FORWARD.key());
    fixed.remove(OptionKey.WALK_FORWARD_RULE.key());
    Map<String, String> live = new LinkedHashMap<>();
    live.put(InputOption.BAR.key(), Durations.format(run.market().step()));
    live.put(OptionKey.PERIODS_PER_YEAR.key(), sweep.terms().text(OptionKey.PERIODS_PER_YEAR));
    live.putAll(Run.withoutDefaults(fixed));
    live.putAll(run.marketOptions());
    return new RankedSweep(ranking, verdict, run.command("backtest", List.of(), fixed), live);
  }

  private void print(Verdict verdict, PrintWriter out) {
    List<Result> shown =
        new ArrayList<>(
            Arrays.stream(ranking.order()).limit(PRINTED).mapToObj(ranking::result).toList());
    out.println(run.summary(sweep.terms()));
    out.printf(Locale.ROOT, "The best %d of %,d backtests", shown.size(), space.size());
    for (Status status : List.of(Status.RUINED, Status.FAILED)) {
      if (ranking.count(status) > 0) {
        out.printf(Locale.ROOT, " (%,d %s)", ranking.count(status), status);
      }
    }
    out.printf(
        "%s:%n%n", others.isEmpty() ? "" : ", in hindsight; then what could have been traded");
    shown.addAll(others);
    ComparisonTable.print(shown, space.sweptOptions(), out);
    out.println();
    out.println(verdict.sentence());
  }
}
