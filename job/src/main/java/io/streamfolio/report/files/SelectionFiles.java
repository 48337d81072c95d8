package io.streamfolio.report.files;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.selection.Verdict;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.walkforward.WalkForward;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;

/** Writes what a sweep selected: {@code selection.csv} and {@code walk-forward.csv}. */
public final class SelectionFiles {
  private SelectionFiles() {}

  public static void writeVerdict(Verdict verdict, String best, Writer out) {
    Csv.writer(out)
        .writeRecord("trials", "best", "deflated_sharpe", "pbo", "p_cash", "p_naive")
        .writeRecord(
            Long.toString(verdict.trials()),
            best,
            Csv.number(verdict.deflatedSharpe()),
            Csv.number(verdict.pbo()),
            Csv.number(verdict.pCash()),
            Csv.number(verdict.pNaive()));
  }

  /** Starts the history of picks, and returns what adds a walk forward's events to it. */
  public static BiConsumer<Terms, Event> writePicks(
      ParameterSpace space, LongFunction<String> timeLabel, Writer out) {
    List<OptionKey<?>> options = MetricsFile.optionColumns(space.sweptOptions());
    CsvWriter csv = Csv.writer(out);
    List<String> header = new ArrayList<>(List.of("time", "picked", "trailing_sharpe"));
    options.forEach(option -> header.add(Csv.column(option)));
    csv.writeRecord(header);
    return (terms, event) -> {
      if (event instanceof Event.Decided decided) {
        Double point = decided.diagnostics().get(WalkForward.POINT);
        List<String> cells = new ArrayList<>();
        cells.add(timeLabel.apply(decided.time()));
        cells.add(point == null ? "naive" : space.spec(point.intValue()).toString());
        cells.add(Csv.number(decided.diagnostics().getOrDefault(WalkForward.SHARPE, Double.NaN)));
        options.forEach(option -> cells.add(terms.text(option)));
        csv.writeRecord(cells);
      }
    };
  }
}
