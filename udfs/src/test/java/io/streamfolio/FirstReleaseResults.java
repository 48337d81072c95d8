package io.streamfolio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.fail;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Backtests by release 0.1.0, in small grids, as {@link FirstReleaseResultsGenerator} wrote. */
public final class FirstReleaseResults {
  static final String FIXTURE = "/0.1.0/results.csv.gz";

  /** Stands for the status of a point that is decided by rounding. */
  static final String LEFT_OUT = "left-out";

  private static final double TOLERANCE = 1e-6;
  private static final Pattern UNQUOTED_COMMA = Pattern.compile(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)");

  /** One backtest. The spec is spelt as {@code Grid.spec(n).toString()} spells it. */
  public record Point(String spec, Terms terms) {}

  /** What 0.1.0 reported. */
  public record Expected(Status status, Map<Figure, Double> figures) {}

  /**
   * A grid on a market. Each of its points is either expected or left out.
   *
   * @param market the id of a {@link SeededMarket}
   * @param terms the options that all points share
   * @param lists the options that take several values, such as "3,7"
   * @param leftOut the points whose figures are decided by rounding
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Case(
      String market,
      double[][] bars,
      String grid,
      Terms terms,
      Map<OptionKey<?>, String> lists,
      Map<Point, Expected> expected,
      Set<Point> leftOut) {
    /** Checks a point's results. One that was left out passes, and one of another grid fails. */
    public void assertMatches(String spec, Terms pointTerms, Metrics actual) {
      Point point = new Point(spec, pointTerms);
      if (leftOut.contains(point)) {
        return;
      }
      Expected wanted = requireNonNull(expected.get(point), () -> point + " is not in " + this);
      List<String> differences = new ArrayList<>();
      if (actual.status() != wanted.status()) {
        differences.add("status was " + wanted.status() + ", is " + actual.status());
      }
      wanted
          .figures()
          .forEach(
              (figure, value) -> {
                if (Gap.of(value, actual.get(figure)) > TOLERANCE) {
                  differences.add(figure.column() + " was " + value + ", is " + actual.get(figure));
                }
              });
      if (!differences.isEmpty()) {
        fail("%s on market '%s' differs from 0.1.0: %s", point, market, differences);
      }
    }

    @Override
    public String toString() {
      return grid + " on market '" + market + "'";
    }
  }

  private FirstReleaseResults() {}

  public static List<Case> cases() {
    return rows().stream()
        .collect(groupingBy(row -> row.get("market"), LinkedHashMap::new, toList()))
        .values()
        .stream()
        .map(FirstReleaseResults::caseOf)
        .toList();
  }

  /** Every grid has a market of its own, so the rows of a market are one case. */
  private static Case caseOf(List<Map<String, String>> rows) {
    Map<Point, Expected> expected = new LinkedHashMap<>();
    Set<Point> leftOut = new LinkedHashSet<>();
    for (Map<String, String> row : rows) {
      Terms terms = Simulation.terms(row.get("options") + " " + row.get("variant"));
      Point point = new Point(row.get("spec"), terms);
      if (row.get("status").equals(LEFT_OUT)) {
        leftOut.add(point);
      } else {
        expected.put(point, expectedIn(row));
      }
    }
    Map<String, String> first = rows.get(0);
    return new Case(
        first.get("market"),
        SeededMarket.bars(first.get("market")),
        first.get("grid"),
        Simulation.terms(first.get("options")),
        listsIn(first.get("lists")),
        expected,
        leftOut);
  }

  private static Expected expectedIn(Map<String, String> row) {
    Map<Figure, Double> figures = new EnumMap<>(Figure.class);
    for (Figure figure : Figure.values()) {
      // A figure that a later release adds has no column.
      if (row.containsKey(figure.column())) {
        figures.put(figure, Double.parseDouble(row.get(figure.column())));
      }
    }
    return new Expected(Status.valueOf(row.get("status").toUpperCase(Locale.ROOT)), figures);
  }

  private static Map<OptionKey<?>, String> listsIn(String text) {
    Map<OptionKey<?>, String> lists = new TreeMap<>();
    for (String pair : text.split(" ", -1)) {
      for (OptionKey<?> option : OptionKey.all()) {
        if (pair.startsWith(option.key() + "=")) {
          lists.put(option, pair.substring(pair.indexOf('=') + 1));
        }
      }
    }
    return lists;
  }

  private static List<Map<String, String>> rows() {
    try (InputStream in =
        new GZIPInputStream(FirstReleaseResults.class.getResourceAsStream(FIXTURE))) {
      List<String> lines = new String(in.readAllBytes(), UTF_8).lines().toList();
      String[] header = lines.get(0).split(",", -1);
      List<Map<String, String>> rows = new ArrayList<>();
      for (String line : lines.subList(1, lines.size())) {
        String[] cells = UNQUOTED_COMMA.split(line, -1);
        Map<String, String> row = new HashMap<>();
        for (int c = 0; c < header.length; c++) {
          row.put(header[c], cells[c].replace("\"", ""));
        }
        rows.add(row);
      }
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
