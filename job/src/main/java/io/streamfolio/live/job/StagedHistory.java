package io.streamfolio.live.job;

import io.streamfolio.BadInputException;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.input.load.BarConsumer;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.numerics.ArrayIo;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * A portfolio's history as bars, in a file that every task can reach. Only this reference to it
 * travels in the job graph.
 *
 * @param end the end of its last bar
 * @param longestStep the longest time from one of its bars to the next
 */
public record StagedHistory(
    String file, long bars, long barMillis, long end, long longestStep, boolean allowGap)
    implements Serializable {
  private static final int VERSION = 1;

  interface Bars {
    void accept(long time, double[] prices);
  }

  /**
   * Reads each set of files once, and writes its portfolios' bars into a folder.
   *
   * @param resuming whether portfolios may have state, and so can do without their files
   */
  static Histories stage(
      List<LivePortfolio> portfolios, Path folder, boolean resuming, Consumer<String> notes)
      throws IOException {
    record Reading(LivePortfolio.HistoryFiles source, long barMillis) {}
    Map<Reading, List<LivePortfolio>> readers = new LinkedHashMap<>();
    for (LivePortfolio portfolio : portfolios) {
      if (portfolio.history() != null) {
        Reading reading = new Reading(portfolio.history(), portfolio.barMillis());
        readers.computeIfAbsent(reading, unused -> new ArrayList<>()).add(portfolio);
      }
    }
    Map<String, StagedHistory> staged = new HashMap<>();
    Map<String, String> unreadable = new HashMap<>();
    for (Map.Entry<Reading, List<LivePortfolio>> entry : readers.entrySet()) {
      LivePortfolio.HistoryFiles source = entry.getKey().source();
      Map<String, String> options = new HashMap<>(source.options());
      options.put(
          InputOption.BAR.key(), Durations.format(Duration.ofMillis(entry.getKey().barMillis())));
      try (MarketData market = MarketData.read(source.files(), options)) {
        market.notes().forEach(note -> notes.accept("history: " + note));
        market.warnings().forEach(warning -> notes.accept("warning: history: " + warning));
        for (LivePortfolio portfolio : entry.getValue()) {
          Path file = new Path(folder, staged.size() + ".bars");
          try {
            staged.put(portfolio.name(), write(market, portfolio, file, source.allowGap(), notes));
          } catch (BadInputException e) {
            excuse(List.of(portfolio), e, resuming, unreadable);
          }
        }
      } catch (BadInputException e) {
        excuse(entry.getValue(), e, resuming, unreadable);
      }
    }
    return new Histories(staged, unreadable);
  }

  private static void excuse(
      List<LivePortfolio> portfolios,
      BadInputException problem,
      boolean resuming,
      Map<String, String> unreadable) {
    if (!resuming) {
      throw problem;
    }
    portfolios.forEach(each -> unreadable.put(each.name(), String.valueOf(problem.getMessage())));
  }

  private static StagedHistory write(
      MarketData market,
      LivePortfolio portfolio,
      Path file,
      boolean allowGap,
      Consumer<String> notes)
      throws IOException {
    List<String> absent = new ArrayList<>(portfolio.definition().instruments());
    absent.removeAll(market.instruments());
    Writer writer;
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)))) {
      out.writeInt(VERSION);
      writer = new Writer(portfolio, market.instruments(), out);
      market.forEachBar(writer);
    }
    if (writer.bars == 0) {
      throw new BadInputException(
          "the history of portfolio '%s' has no price of its instruments; it names %s"
              .formatted(portfolio.name(), market.instruments().stream().limit(10).toList()));
    }
    if (!absent.isEmpty()) {
      notes.accept(
          "warning: the history of portfolio '%s' lacks %s, which will wait for min-history live bars"
              .formatted(portfolio.name(), String.join(", ", absent)));
    }
    long bar = portfolio.barMillis();
    return new StagedHistory(
        file.toString(), writer.bars, bar, writer.start + bar, writer.longestStep, allowGap);
  }

  void forEach(Bars consumer) throws IOException {
    Path path = new Path(file);
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(path.getFileSystem().open(path)))) {
      if (in.readInt() != VERSION) {
        throw new IOException(file + " was staged by another release; start the job again");
      }
      for (long left = bars; left > 0; left--) {
        consumer.accept(in.readLong(), ArrayIo.readSized(in));
      }
    }
  }

  /** A portfolio that joins a running job never sees the ticks that the job has already read. */
  void requireReaches(String portfolio, long lastTick) {
    if (!allowGap && lastTick >= end) {
      throw new BadInputException(
          "the history of the new portfolio '%s' ends at %s, but the job has read ticks up to %s; extend the history to there, or set 'allow-gap: true' under 'history'"
              .formatted(portfolio, Instant.ofEpochMilli(end), Instant.ofEpochMilli(lastTick)));
    }
  }

  /** Writes the market's bars in which a portfolio's own instruments have a price. */
  private static final class Writer implements BarConsumer {
    private final int[] columns;
    private final DataOutputStream out;
    private long start;
    private long bars;
    private long longestStep;

    Writer(LivePortfolio portfolio, List<String> offered, DataOutputStream out) {
      columns = portfolio.definition().instruments().stream().mapToInt(offered::indexOf).toArray();
      longestStep = portfolio.barMillis();
      this.out = out;
    }

    @Override
    public void accept(long time, double[] bar) {
      double[] prices =
          Arrays.stream(columns).mapToDouble(j -> j < 0 ? Double.NaN : bar[j]).toArray();
      if (Arrays.stream(prices).allMatch(Double::isNaN)) {
        return;
      }
      longestStep = bars++ == 0 ? longestStep : Math.max(longestStep, time - start);
      start = time;
      try {
        out.writeLong(time);
        ArrayIo.writeSized(out, prices);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
