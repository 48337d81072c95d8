package io.streamfolio.live.job;

import io.streamfolio.BadInputException;
import io.streamfolio.input.MarketData;
import io.streamfolio.input.cell.Durations;
import io.streamfolio.input.option.InputOption;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.market.calendar.BarSize;
import io.streamfolio.operators.Bar;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * A portfolio's history as bars, in a file that every task can reach. Only this reference to it
 * travels in the job graph.
 *
 * @param last the start of its last bar
 * @param end the end of that
 * @param longestStep the longest time from one of its bars to the next
 */
public record StagedHistory(
    String file, long bars, long last, long end, long longestStep, boolean allowGap)
    implements Serializable {
  private static final int VERSION = 2;

  /**
   * Reads each set of files once, and writes its portfolios' bars into a folder.
   *
   * @param resuming whether portfolios may have state, and so can do without their files
   */
  public static Histories stage(
      List<LivePortfolio> portfolios, Path folder, boolean resuming, Consumer<String> notes)
      throws IOException {
    record Reading(LivePortfolio.HistoryFiles source, BarSize bar) {}
    Map<Reading, List<LivePortfolio>> readers = new LinkedHashMap<>();
    for (LivePortfolio portfolio : portfolios) {
      if (portfolio.history() != null) {
        Reading reading = new Reading(portfolio.history(), portfolio.bar());
        readers.computeIfAbsent(reading, unused -> new ArrayList<>()).add(portfolio);
      }
    }
    Map<String, StagedHistory> staged = new HashMap<>();
    Map<String, String> unreadable = new HashMap<>();
    for (Map.Entry<Reading, List<LivePortfolio>> entry : readers.entrySet()) {
      LivePortfolio.HistoryFiles source = entry.getKey().source();
      Map<String, String> options = new HashMap<>(source.options());
      options.put(InputOption.BAR.key(), Durations.format(entry.getKey().bar()));
      boolean priced =
          entry.getValue().stream().anyMatch(each -> each.rules().companions().priced());
      try (MarketData market =
          priced
              ? MarketData.withTrading(source.files(), options)
              : MarketData.read(source.files(), options)) {
        market.notes().forEach(note -> notes.accept("history: " + note));

        for (LivePortfolio portfolio : entry.getValue()) {
          Path file = new Path(folder, staged.size() + ".bars");
          try {
            staged.put(portfolio.name(), write(market, portfolio, file, source.allowGap(), notes));
          } catch (BadInputException e) {
            excuse(List.of(portfolio), e, resuming, unreadable);
          }
        }
        market.warnings().forEach(warning -> notes.accept("warning: history: " + warning));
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
    Writer writer;
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)))) {
      out.writeInt(VERSION);
      writer = new Writer(portfolio, out);
      market.forEachMarketBar(portfolio.rules(), portfolio.actions(), portfolio.fx(), writer);
    }
    if (writer.bars == 0) {
      throw new BadInputException(
          "the history of portfolio '%s' has no price of its instruments; it names %s"
              .formatted(portfolio.name(), market.instruments().stream().limit(10).toList()));
    }
    List<String> instruments = portfolio.definition().instruments();
    List<String> absent =
        IntStream.range(0, instruments.size())
            .filter(j -> !writer.priced[j])
            .mapToObj(instruments::get)
            .toList();
    if (!absent.isEmpty()) {
      notes.accept(
          "warning: the history of portfolio '%s' lacks %s, which will wait for min-history live bars"
              .formatted(portfolio.name(), String.join(", ", absent)));
    }
    long end = portfolio.rules().grid().end(writer.start);
    return new StagedHistory(
        file.toString(), writer.bars, writer.start, end, writer.longestStep, allowGap);
  }

  void forEach(Consumer<Bar> consumer) throws IOException {
    Path path = new Path(file);
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(path.getFileSystem().open(path)))) {
      if (in.readInt() != VERSION) {
        throw new IOException(file + " was staged by another release; start the job again");
      }
      for (long time = Long.MIN_VALUE; time != last; ) {
        Bar bar = Bar.CODEC.read(in, Bar.CODEC.version());
        time = bar.time();
        consumer.accept(bar);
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

  /** Writes a portfolio's bars, and counts those in which an instrument has a price. */
  private static final class Writer implements Consumer<Bar> {

    private final boolean[] priced;
    private final DataOutputStream out;
    private long start;
    private long bars;
    private long longestStep;

    Writer(LivePortfolio portfolio, DataOutputStream out) {
      priced = new boolean[portfolio.definition().instruments().size()];
      longestStep = portfolio.barMillis();
      this.out = out;
    }

    @Override
    public void accept(Bar bar) {
      boolean any = false;
      for (int j = 0; j < priced.length; j++) {
        priced[j] |= !Double.isNaN(bar.values()[j]);
        any |= !Double.isNaN(bar.values()[j]);
      }
      if (any) {
        longestStep = bars++ == 0 ? longestStep : Math.max(longestStep, bar.time() - start);
        start = bar.time();
      }
      try {
        Bar.CODEC.write(bar, out);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
