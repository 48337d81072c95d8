package io.streamfolio.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Terms;
import io.streamfolio.accounting.Universe;
import io.streamfolio.accounting.Values;
import io.streamfolio.cli.options.MarketOptions;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.Rehearsal;
import io.streamfolio.input.audit.Coverage;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.input.cell.Timeline;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.numerics.Decimals;
import io.streamfolio.report.files.Csv;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description = "Show how market data is understood, and what looks wrong.")
final class InspectCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin MarketOptions input;

  @CommandLine.Option(
      names = "--csv",
      description = "Print the simple returns that a backtest would see, as CSV")
  boolean csv;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    try (MarketData market = csv ? input.read() : MarketData.preview(input.files, input.given())) {
      Terms terms = market.settle(Terms.DEFAULT);
      List<String> warnings = new ArrayList<>(market.warnings());
      warnings.addAll(Rehearsal.of(market, terms).warnings());
      if (csv) {
        market.notes().forEach(note -> err.println("note: " + note));
        warnings.forEach(warning -> err.println("warning: " + warning));
        printReturns(market, terms, out);
      } else {
        printSummary(market, out);
        printInstruments(market, out);
        printSection("Columns", market.columns(), out);
        printSection("Understood", market.notes(), out);
        printSection("Warnings", warnings, out);
        printSection("More suspect values", unwarnedSuspects(market), out);
      }
    }
    return 0;
  }

  private static void printSummary(MarketData market, PrintWriter out) {
    List<Coverage> present = market.coverage().stream().filter(one -> one.values() > 0).toList();
    long first = present.stream().mapToLong(Coverage::first).min().orElseThrow();
    long last = present.stream().mapToLong(Coverage::last).max().orElseThrow();
    Timeline timeline = market.timeline();
    BarSize bar = market.bar();
    out.println("Instruments  " + market.instruments().size());
    out.println("Values       " + market.values());
    out.println("Rows         " + market.rows() + " of returns");
    out.println(
        "Range        "
            + (timeline.dated() ? "" : "row ")
            + timeline.label(first)
            + " to "
            + timeline.label(last));
    out.println(
        "Frequency    "
            + Decimals.format(market.periodsPerYear())
            + " periods a year"
            + (bar == null ? "" : ", in bars of " + Durations.format(bar)));
  }

  private static void printInstruments(MarketData market, PrintWriter out) {
    Timeline timeline = market.timeline();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Instrument", "First", "Last", "Values", "Gaps"));
    for (Coverage one : market.coverage()) {
      rows.add(
          List.of(
              one.instrument(),
              one.values() == 0 ? "-" : timeline.label(one.first()),
              one.values() == 0 ? "-" : timeline.label(one.last()),
              Long.toString(one.values()),
              Long.toString(one.gaps())));
    }
    StringBuilder format = new StringBuilder();
    for (int column = 0; column < 5; column++) {
      int width = 0;
      for (List<String> row : rows) {
        width = Math.max(width, row.get(column).length());
      }
      format.append(column == 0 ? "%-" : column < 3 ? "  %-" : "  %").append(width).append('s');
    }
    out.println();
    rows.forEach(row -> out.println(format.toString().formatted(row.toArray())));
  }

  /** The warnings name only the worst few instruments. */
  private static List<String> unwarnedSuspects(MarketData market) {
    List<String> warnings = market.warnings();
    return market.coverage().stream()
        .filter(one -> !one.suspects().isEmpty())
        .map(Coverage::describeSuspects)
        .filter(line -> !warnings.contains(line))
        .toList();
  }

  private static void printSection(String title, List<String> lines, PrintWriter out) {
    if (!lines.isEmpty()) {
      out.println();
      out.println(title);
      lines.forEach(line -> out.println("  " + line));
    }
  }

  /** A cell is empty before an instrument's first return and after its last. */
  private static void printReturns(MarketData market, Terms terms, PrintWriter out) {
    CsvWriter writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).bufferSize(0).build(out);
    List<String> header = new ArrayList<>(List.of("time"));
    market.instruments().forEach(name -> header.add(Csv.name(name)));
    writer.writeRecord(header);
    List<Coverage> coverage = market.coverage();
    long lead = market.values() == Values.PRICES ? 1 : 0;
    Universe universe = new Universe(market.rules(), terms);
    Consumer<Row> print =
        row -> {
          long time = row.time();
          List<String> cells = new ArrayList<>(List.of(market.timeline().label(time)));
          for (int j = 0; j < coverage.size(); j++) {
            Coverage own = coverage.get(j);
            boolean listed = own.values() > 0 && time >= own.first() + lead && time <= own.last();
            cells.add(listed || row.returns()[j] != 0 ? Decimals.format(row.returns()[j]) : "");
          }
          if (row.number() > 0) {
            writer.writeRecord(cells);
          }
        };
    market.forEachMarketBar(
        bar ->
            universe.accept(bar.time(), bar.values(), bar.detail(), notice -> {}).forEach(print));
  }
}
