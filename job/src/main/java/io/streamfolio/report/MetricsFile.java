package io.streamfolio.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Option;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes {@code metrics.csv}, a result at a time. */
public final class MetricsFile implements Consumer<Result> {
  private static final List<Figure> FIGURES = List.of(Figure.values());

  private final CsvWriter csv;
  private final List<Option> options;
  private final List<String> parameters;

  /** Writes the header, with a column for each swept option and parameter. */
  public MetricsFile(List<Option> swept, List<String> parameters, Writer out) {
    this.parameters = parameters;
    options = optionColumns(swept);
    csv = Csv.writer(out);
    List<String> cells = new ArrayList<>(List.of("strategy"));
    options.forEach(option -> cells.add(Csv.column(option)));
    cells.addAll(parameters);
    cells.add("status");
    FIGURES.forEach(figure -> cells.add(figure.column()));
    csv.writeRecord(cells);
  }

  static List<Option> optionColumns(List<Option> swept) {
    return Stream.concat(Stream.of(Option.REBALANCE, Option.COST_BPS), swept.stream())
        .distinct()
        .toList();
  }

  @Override
  public void accept(Result result) {
    List<String> cells = new ArrayList<>(List.of(result.strategy()));
    options.forEach(option -> cells.add(result.terms().text(option)));
    parameters.forEach(name -> cells.add(result.parameters().getOrDefault(name, "")));
    cells.add(result.metrics().status().toString());
    FIGURES.forEach(figure -> cells.add(Csv.number(result.metrics().get(figure))));
    csv.writeRecord(cells);
  }
}
