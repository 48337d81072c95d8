package io.streamfolio.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Option;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Writes {@code metrics.csv}. */
public final class MetricsFile {
  private static final List<Option> ALWAYS = List.of(Option.REBALANCE, Option.COST_BPS);

  private MetricsFile() {}

  /** Writes a row for each result, with a column for each of the swept parameters. */
  public static void write(Iterable<Result> results, List<String> swept, Writer out) {
    List<String> extra = new ArrayList<>(swept);
    ALWAYS.forEach(option -> extra.remove(option.key()));
    List<Figure> figures = List.of(Figure.values());
    CsvWriter csv = Csv.writer(out);
    List<String> cells = new ArrayList<>(List.of("strategy", "rebalance", "cost_bps"));
    cells.addAll(extra);
    cells.add("status");
    figures.forEach(figure -> cells.add(figure.column()));
    csv.writeRecord(cells);
    for (Result result : results) {
      cells.clear();
      cells.add(result.strategy());
      ALWAYS.forEach(option -> cells.add(result.terms().text(option)));
      extra.forEach(name -> cells.add(result.parameters().getOrDefault(name, "")));
      cells.add(result.metrics().status().toString());
      figures.forEach(figure -> cells.add(Csv.number(result.metrics().get(figure))));
      csv.writeRecord(cells);
    }
  }
}
