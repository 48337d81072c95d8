package io.streamfolio.report.html;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Status;
import io.streamfolio.selection.Split;
import io.streamfolio.selection.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A sweep's grid, ranking and verdict, as the page reads them. */
public final class SweepData {
  /** Every point has its Sharpe ratio and status, and this many of the best have the rest too. */
  static final int DETAILED = 20_000;

  private static final List<Figure> RANKED =
      List.of(
          Figure.SHARPE,
          Figure.SHARPE_STANDARD_ERROR,
          Figure.CAGR,
          Figure.ANNUAL_RETURN,
          Figure.ANNUAL_VOLATILITY,
          Figure.SORTINO,
          Figure.CALMAR,
          Figure.MAX_DRAWDOWN,
          Figure.TURNOVER);

  private final FinishedSweep sweep;
  private final List<String> parameters;
  private final List<Levels> values = new ArrayList<>();
  private final Levels templates;
  private final float[] sharpe;
  private final Status[] statuses;

  public SweepData(FinishedSweep sweep) {
    this.sweep = sweep;
    int size = sweep.size();
    parameters = sweep.parameters();
    parameters.forEach(name -> values.add(new Levels(size)));
    templates = new Levels(size);
    sharpe = new float[size];
    statuses = new Status[size];
    for (int point = 0; point < size; point++) {
      read(point);
    }
  }

  FinishedSweep view() {
    return sweep;
  }

  private void read(int point) {
    String template = sweep.strategy(point);
    for (int p = 0; p < parameters.size(); p++) {
      String value = sweep.value(point, parameters.get(p));
      values.get(p).set(point, value);
      template = blank(template, parameters.get(p), value);
    }
    templates.set(point, template);
    Metrics metrics = sweep.metrics(point);
    sharpe[point] = (float) metrics.get(Figure.SHARPE);
    statuses[point] = metrics.status();
  }

  /** The SPEC without this value of this parameter, which the page puts back after the "=". */
  static String blank(String spec, String name, String value) {
    for (int at = spec.indexOf(name, 1); at > 0; at = spec.indexOf(name, at + 1)) {
      int from = at + name.length() + 1;
      int to = from + value.length();
      if ((spec.charAt(at - 1) == ':' || spec.charAt(at - 1) == ',')
          && spec.startsWith("=", from - 1)
          && spec.startsWith(value, from)
          && (to == spec.length() || spec.charAt(to) == ',')) {
        return spec.substring(0, from).concat(spec.substring(to));
      }
    }
    return spec;
  }

  void write(PageData json) {
    List<String> options = sweep.sweptOptions();
    json.put("size", sharpe.length)
        .put("command", sweep.command())
        .objects(
            "liveOptions",
            sweep.liveOptions().entrySet().stream().sorted(Map.Entry.comparingByKey()).toList(),
            (option, pair) -> pair.put("name", option.getKey()).put("value", option.getValue()))
        .objects(
            "parameters",
            IntStream.range(0, parameters.size()).boxed().toList(),
            (p, column) -> {
              String name = parameters.get(p);
              values.get(p).write(column.put("name", name).put("option", options.contains(name)));
            })
        .object("templates", templates::write)
        .strings("hindsight", templates.texts().stream().filter(Track::usesHindsight).toList())
        .floats("sharpe", sharpe.length, point -> sharpe[point])
        .object("ranking", this::writeRanking)
        .object("verdict", this::writeVerdict);
    for (Status status : List.of(Status.RUINED, Status.FAILED)) {
      int[] points = IntStream.range(0, sharpe.length).filter(p -> statuses[p] == status).toArray();
      json.ints(status.toString(), points.length, i -> points[i]);
    }
  }

  private void writeRanking(PageData json) {
    int[] ranking = sweep.ranking();
    Metrics[] best = new Metrics[Math.min(DETAILED, ranking.length)];
    Arrays.setAll(best, i -> sweep.metrics(ranking[i]));
    json.ints("points", best.length, i -> ranking[i])
        .object(
            "figures",
            columns -> {
              for (Figure figure : RANKED) {
                columns.floats(figure.column(), best.length, i -> best[i].get(figure));
              }
            });
  }

  private void writeVerdict(PageData json) {
    Verdict verdict = sweep.verdict();
    List<Split> splits = verdict.splits();
    json.put("finding", verdict.finding().name())
        .put("headline", verdict.finding().words())
        .put("trials", (double) verdict.trials())
        .put("leftOut", (double) verdict.leftOut())
        .put("sharpe", verdict.sharpe())
        .put("luck", verdict.luck())
        .put("deflatedSharpe", verdict.deflatedSharpe())
        .put("pbo", verdict.pbo())
        .put("pCash", verdict.pCash())
        .put("pNaive", verdict.pNaive())
        .put("unlikely", Verdict.UNLIKELY)
        .floats("inSample", splits.size(), i -> splits.get(i).inSample())
        .floats("outOfSample", splits.size(), i -> splits.get(i).outOfSample())
        .floats("relativeRank", splits.size(), i -> splits.get(i).relativeRank());
  }
}
