package io.streamfolio.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.accounting.Figure;
import io.streamfolio.report.RunInfo;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Writes {@code report.html}: one file that holds its data, its scripts and the chart library. All
 * that comes from a run is in the data, which the scripts show as text and never as markup. The
 * same run gives the same bytes. The writer must encode UTF-8.
 */
public final class HtmlReport {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private static final List<String> SCRIPTS =
      List.of("data", "format", "widgets", "charts", "performance", "holdings", "anatomy", "run");
  private static final List<String> SWEEP_SCRIPTS =
      List.of("grid", "verdict", "surface", "point", "capacity", "ranking", "walk-forward");

  private HtmlReport() {}

  /** The report of a backtest, whose tracks have all finished. */
  public static void backtest(RunInfo run, List<Track> tracks, Writer out) throws IOException {
    page("backtest", PageData.of(json -> describe(run, tracks, json)), SCRIPTS, out);
  }

  /**
   * The report of a sweep.
   *
   * @param tracks the top backtests, best first; then, if it walked forward, {@code naive} and
   *     {@code walk-forward} for each combination of the swept options, which a label gives as in
   *     {@code naive (rebalance 50, cost-bps 5)}. A walk's diagnostic {@code point} is the grid
   *     point that it holds.
   */
  public static void sweep(RunInfo run, FinishedSweep sweep, List<Track> tracks, Writer out)
      throws IOException {
    sweep(run, new SweepData(sweep), tracks, out);
  }

  /** The same, for a grid that was read while the tracks were made. */
  public static void sweep(RunInfo run, SweepData grid, List<Track> tracks, Writer out)
      throws IOException {
    SweepTracks drawn = SweepTracks.choose(grid.view(), tracks);
    List<String> scripts = new ArrayList<>(SCRIPTS);
    scripts.addAll(SWEEP_SCRIPTS);
    String data =
        PageData.of(
            json ->
                describe(run, drawn.tracks(), json)
                    .object("sweep", members -> grid.write(members.put("top", drawn.top()))));
    page("sweep", data, scripts, out);
  }

  private static PageData describe(RunInfo run, List<Track> tracks, PageData json) {
    Map<Long, String> labels = new TreeMap<>();
    tracks.forEach(track -> track.labelTimes(labels));
    List<Long> times = List.copyOf(labels.keySet());
    long rows = tracks.stream().mapToLong(Track::rows).max().orElse(0);
    long rollingRows = rollingRows(rows, run.periodsPerYear());
    return json.put("command", run.command())
        .strings("files", run.files())
        .strings("instruments", run.instruments())
        .strings("notes", run.notes())
        .strings("warnings", run.warnings())
        .put("dated", run.dated())
        .put("periodsPerYear", run.periodsPerYear())
        .put("rows", (double) rows)
        .put("rollingRows", (double) rollingRows)
        .strings("figures", Arrays.stream(Figure.values()).map(Figure::column).toList())
        .doubles("times", times.size(), i -> (double) times.get(i))
        .strings("timeLabels", labels.values())
        .objects("tracks", tracks, (track, members) -> track.write(members, rollingRows));
  }

  /**
   * A year, but no more than a quarter of the record, nor so little that the chart is all noise.
   */
  private static long rollingRows(long rows, double periodsPerYear) {
    return Math.max(2, Math.max(rows / 50, Math.min(Math.round(periodsPerYear), rows / 4)));
  }

  private static void page(String kind, String data, List<String> scripts, Writer out)
      throws IOException {
    out.write(resource("head.html"));
    out.write("<style>\n" + resource("report.css") + "</style>\n</head>\n<body>\n");
    out.write(resource(kind + ".html"));
    out.write(resource("common.html"));
    out.write("<script type=\"application/json\" id=\"data\">");
    out.write(data);
    out.write("</script>\n<script>\n");
    out.write(resource(ECHARTS));
    out.write("\n</script>\n<script>\n'use strict';\n");
    for (String script : scripts) {
      out.write(resource(script + ".js"));
    }
    out.write(resource(kind + ".js"));
    out.write("</script>\n</body>\n</html>\n");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = HtmlReport.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException(name + " is missing from the class path");
      }
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
