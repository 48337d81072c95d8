package io.streamfolio.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.Option;
import io.streamfolio.accounting.Terms;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Writes {@code weights.csv} and {@code returns.csv}, one portfolio after another. */
public final class SeriesFiles implements Closeable {
  private final CsvWriter weights;
  private final CsvWriter returns;
  private final List<String> instruments;
  private final LongFunction<String> timeLabel;
  private final List<Option> swept;

  /** Opens the files. Swept options get columns at the end, to tell equal strategies apart. */
  public SeriesFiles(ResultFolder folder, RunInfo run, List<Option> swept) throws IOException {
    this.swept = swept;
    instruments = run.instruments().stream().map(Csv::name).toList();
    timeLabel = run.timeLabel();
    List<String> extra = swept.stream().map(Csv::column).toList();
    weights = Csv.writer(folder.create("weights.csv"));
    weights.writeRecord(cells(extra, "strategy", "time", "instrument", "weight"));
    returns = Csv.writer(folder.create("returns.csv"));
    returns.writeRecord(cells(extra, "strategy", "time", "return"));
  }

  private static String[] cells(List<String> extra, String... first) {
    return Stream.concat(Stream.of(first), extra.stream()).toArray(String[]::new);
  }

  /**
   * Writes one portfolio's rows, and returns how it ended.
   *
   * @param events gives all its events, in order, to the consumer passed to it
   * @param observer sees each of them too
   */
  public Result add(
      String strategy, Terms terms, Consumer<Consumer<Event>> events, Consumer<Event> observer) {
    List<String> extra = swept.stream().map(terms::text).toList();
    String[] weight = cells(extra, strategy, "", "", "");
    String[] earned = cells(extra, strategy, "", "");
    List<Metrics> end = new ArrayList<>();
    events.accept(
        event -> {
          observer.accept(event);
          if (event instanceof Event.Scored scored) {
            earned[1] = timeLabel.apply(scored.time());
            earned[2] = Csv.number(scored.value());
            returns.writeRecord(earned);
          } else if (event instanceof Event.Decided decided) {
            weight[1] = timeLabel.apply(decided.time());
            for (int j = 0; j < instruments.size(); j++) {
              weight[2] = instruments.get(j);
              weight[3] = Csv.number(decided.weights()[j]);
              weights.writeRecord(weight);
            }
          } else if (event instanceof Event.Finished finished) {
            end.add(finished.metrics());
          }
        });
    if (end.size() != 1) {
      throw new IllegalStateException("the results of " + strategy + " are incomplete");
    }
    return new Result(strategy, terms, Map.of(), end.get(0));
  }

  @Override
  public void close() throws IOException {
    try (returns) {
      weights.close();
    }
  }
}
