package io.streamfolio.report.files;

import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.OptionKey;
import io.streamfolio.accounting.Terms;
import io.streamfolio.report.Result;
import io.streamfolio.report.RunInfo;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Writes {@code weights.csv} and {@code returns.csv}, one portfolio after another. */
public final class SeriesFiles implements Closeable {
  private final ChunkedFile weights;
  private final ChunkedFile returns;

  /** Each instrument's cell, and the comma after it. */
  private final byte[][] instruments;

  private final TimeCells times;
  private final List<OptionKey<?>> swept;

  /** Opens the files. Swept options get columns at the end, to tell equal strategies apart. */
  public SeriesFiles(ResultFolder folder, RunInfo run, List<OptionKey<?>> swept)
      throws IOException {
    this.swept = swept;
    instruments =
        run.instruments().stream()
            .map(name -> Csv.bytes(Csv.cell(Csv.name(name)) + ","))
            .toArray(byte[][]::new);
    times = new TimeCells(run.timeLabel());
    weights = open(folder, "weights.csv", "strategy,time,instrument,weight");
    returns = open(folder, "returns.csv", "strategy,time,return");
  }

  private ChunkedFile open(ResultFolder folder, String name, String header) throws IOException {
    byte[] end = lineEnd(swept.stream().map(Csv::column));
    ChunkedFile file = new ChunkedFile(folder.open(name));
    file.add(out -> out.add(Csv.bytes(header)).add(end));
    return file;
  }

  private static byte[] lineEnd(Stream<String> cells) {
    return Csv.bytes(cells.map(cell -> "," + Csv.cell(cell)).reduce("", String::concat) + "\n");
  }

  /**
   * Writes one portfolio's rows, and returns how it ended.
   *
   * @param events gives all its events, in order, to the consumer passed to it
   * @param observer sees each of them too
   */
  public Result add(
      String strategy, Terms terms, Consumer<Consumer<Event>> events, Consumer<Event> observer) {
    Lines lines =
        new Lines(Csv.bytes(Csv.firstCell(strategy)), lineEnd(swept.stream().map(terms::text)));
    events.accept(
        event -> {
          observer.accept(event);
          lines.add(event);
        });
    lines.sendReturns();
    lines.sendWeights();
    if (lines.ends.size() != 1) {
      throw new IllegalStateException("the results of " + strategy + " are incomplete");
    }
    return new Result(strategy, terms, Map.of(), lines.ends.get(0));
  }

  /** Gathers one portfolio's events into chunks. */
  private final class Lines {
    private final byte[] start;
    private final byte[] end;
    private final List<Event.Scored> scores = new ArrayList<>();
    private final List<Event.Decided> decisions = new ArrayList<>();
    private final List<Metrics> ends = new ArrayList<>();

    Lines(byte[] start, byte[] end) {
      this.start = start;
      this.end = end;
    }

    void add(Event event) {
      if (event instanceof Event.Scored scored) {
        scores.add(scored);
        if (scores.size() >= ChunkedFile.NUMBERS) {
          sendReturns();
        }
      } else if (event instanceof Event.Decided decided) {
        decisions.add(decided);
        if (decisions.size() * instruments.length >= ChunkedFile.NUMBERS) {
          sendWeights();
        }
      } else if (event instanceof Event.Finished finished) {
        ends.add(finished.metrics());
      }
    }

    void sendReturns() {
      List<Event.Scored> chunk = new ArrayList<>(scores);
      scores.clear();
      returns.add(out -> chunk.forEach(scored -> writeReturn(scored, out)));
    }

    void sendWeights() {
      List<Event.Decided> chunk = new ArrayList<>(decisions);
      decisions.clear();
      weights.add(out -> chunk.forEach(decided -> writeWeights(decided, out)));
    }

    private void writeReturn(Event.Scored scored, CsvBuffer out) {
      out.add(start).add(times.of(scored.time())).number(scored.value()).add(end);
    }

    private void writeWeights(Event.Decided decided, CsvBuffer out) {
      byte[] time = times.of(decided.time());
      double[] values = decided.weights();
      for (int j = 0; j < instruments.length; j++) {
        out.add(start).add(time).add(instruments[j]).number(values[j]).add(end);
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (returns) {
      weights.close();
    }
  }
}
