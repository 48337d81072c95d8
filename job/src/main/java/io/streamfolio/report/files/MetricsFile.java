package io.streamfolio.report.files;

import io.streamfolio.accounting.Figure;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.report.Result;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes {@code metrics.csv}, a result at a time. */
public final class MetricsFile implements Closeable {
  private static final Figure[] FIGURES = Figure.values();

  private final ChunkedFile file;
  private final List<OptionKey<?>> options;
  private final List<String> parameters;
  private final List<Metrics.Extra> extras;
  private final List<Supplier<Result>> waiting = new ArrayList<>();

  /** Writes the header, with a column for each swept option and parameter. */
  public MetricsFile(
      ResultFolder folder,
      List<OptionKey<?>> swept,
      List<String> parameters,
      List<Metrics.Extra> extras)
      throws IOException {
    this.extras = extras;
    this.parameters = parameters;
    options = optionColumns(swept);
    List<String> cells = new ArrayList<>(List.of("strategy"));
    options.forEach(option -> cells.add(Csv.column(option)));
    parameters.forEach(name -> cells.add(Csv.cell(name)));
    cells.add("status");
    Stream.of(FIGURES).forEach(figure -> cells.add(figure.column()));
    extras.forEach(figure -> cells.add(figure.column()));
    file = new ChunkedFile(folder.open("metrics.csv"));
    file.add(out -> out.add(Csv.bytes(String.join(",", cells))).add('\n'));
  }

  static List<OptionKey<?>> optionColumns(List<OptionKey<?>> swept) {
    return Stream.concat(Stream.of(OptionKey.REBALANCE, OptionKey.COST_BPS), swept.stream())
        .distinct()
        .toList();
  }

  /** Adds a line, whose result is asked for on another thread. */
  public void add(Supplier<Result> result) {
    waiting.add(result);
    if (waiting.size() * FIGURES.length >= ChunkedFile.NUMBERS) {
      send();
    }
  }

  private void send() {
    List<Supplier<Result>> chunk = new ArrayList<>(waiting);
    waiting.clear();
    file.add(out -> chunk.forEach(result -> write(result.get(), out)));
  }

  private void write(Result result, CsvBuffer out) {
    out.add(Csv.bytes(Csv.firstCell(result.strategy())));
    for (OptionKey<?> option : options) {
      addCell(result.terms().text(option), out);
    }
    for (String name : parameters) {
      addCell(result.parameters().getOrDefault(name, ""), out);
    }
    addCell(result.metrics().status().toString(), out);
    for (Figure figure : FIGURES) {
      out.add(',').number(result.metrics().get(figure));
    }
    extras.forEach(figure -> out.add(',').number(result.metrics().get(figure)));
    out.add('\n');
  }

  private static void addCell(String text, CsvBuffer out) {
    out.add(',').add(Csv.bytes(Csv.cell(text)));
  }

  @Override
  public void close() throws IOException {
    try (file) {
      send();
    }
  }
}
