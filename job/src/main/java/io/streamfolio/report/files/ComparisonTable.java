package io.streamfolio.report.files;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Status;
import io.streamfolio.allocators.Allocators;
import io.streamfolio.allocators.Hindsight;
import io.streamfolio.report.Result;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Prints results side by side, with the figures of the paper's tables. */
public final class ComparisonTable {
  private record Column(String title, Figure figure, double scale, String format) {
    String cell(Result result) {
      double value = scale * result.metrics().get(figure);
      if (Double.isNaN(value)) {
        return "-";
      }
      return String.format(Locale.ROOT, Math.abs(value) < 1e6 ? format : "%.2e", value);
    }
  }

  private static final List<Column> COLUMNS =
      List.of(
          new Column("Sharpe", Figure.SHARPE, 1, "%.2f"),
          new Column("Return%", Figure.ANNUAL_RETURN, 100, "%.2f"),
          new Column("Vol%", Figure.ANNUAL_VOLATILITY, 100, "%.2f"),
          new Column("Gain%", Figure.AVERAGE_GAIN, 100, "%.2f"),
          new Column("Loss%", Figure.AVERAGE_LOSS, 100, "%.2f"),
          new Column("Wins%", Figure.WIN_RATE, 100, "%.1f"),
          new Column("SumDD%", Figure.SUMMED_DRAWDOWN, 100, "%.1f"),
          new Column("MaxDD%", Figure.MAX_DRAWDOWN, 100, "%.1f"),
          new Column("Turnover", Figure.TURNOVER, 1, "%.2f"),
          new Column("Wealth", Figure.FINAL_WEALTH, 1, "%.3f"));

  private ComparisonTable() {}

  /** Prints a row for each result, and a column for each swept option. */
  public static void print(List<Result> results, List<OptionKey<?>> swept, PrintWriter out) {
    List<List<String>> rows = new ArrayList<>();
    List<String> header = new ArrayList<>(List.of("Strategy"));
    swept.forEach(option -> header.add(option.key()));
    COLUMNS.forEach(column -> header.add(column.title));
    rows.add(header);
    for (Result result : results) {
      List<String> row = new ArrayList<>(List.of(label(result)));
      swept.forEach(option -> row.add(result.terms().text(option)));
      COLUMNS.forEach(column -> row.add(column.cell(result)));
      rows.add(row);
    }
    align(rows, out);
  }

  /** Prints cells in columns: the first to the left, and the others to the right. */
  public static void align(List<List<String>> rows, PrintWriter out) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int c = 0; c < widths.length; c++) {
        widths[c] = Math.max(widths[c], row.get(c).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line =
          new StringBuilder(row.get(0)).append(" ".repeat(widths[0] - row.get(0).length()));
      for (int c = 1; c < widths.length; c++) {
        line.append(" ".repeat(2 + widths[c] - row.get(c).length())).append(row.get(c));
      }
      out.println(line);
    }
  }

  private static String label(Result result) {
    String name = result.strategy().split(":", 2)[0];
    boolean hindsight =
        Allocators.all().stream()
            .anyMatch(type -> type instanceof Hindsight && type.name().equals(name));
    Status status = result.metrics().status();
    return result.strategy()
        + (hindsight ? " (hindsight)" : "")
        + (status == Status.OK ? "" : " (" + status + ")");
  }
}
