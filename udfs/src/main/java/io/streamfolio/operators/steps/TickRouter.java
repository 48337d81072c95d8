package io.streamfolio.operators.steps;

import io.streamfolio.avro.Tick;
import io.streamfolio.market.BarRule;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.state.PartialBar;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Hands each tick to the portfolios that hold its instrument. Only a bar's last tick counts, so
 * ticks are combined before they cross the network: one costs a look-up, however many portfolios
 * hold it. All is sent on before a checkpoint, which leaves this operator without state.
 */
final class TickRouter extends AbstractStreamOperator<PartialBar>
    implements OneInputStreamOperator<Tick, PartialBar> {
  private static final long serialVersionUID = 1;

  /** Bounds the memory held while the watermark stands still: 24 bytes a cell, and overhead. */
  private static final int MOST_CELLS = 1 << 19;

  private static final int OVERHEAD_CELLS = 8;

  private record Holder(Feed feed, int column) {}

  /** One instrument at one bar size. Its last tick is in {@code latest}, at {@code index}. */
  private static final class Lane {
    final int index;
    final long barMillis;
    final @Nullable Lane otherBarSize;
    final List<Holder> holders = new ArrayList<>(1);
    long start;

    Lane(int index, long barMillis, @Nullable Lane otherBarSize) {
      this.index = index;
      this.barMillis = barMillis;
      this.otherBarSize = otherBarSize;
    }
  }

  private final ArrayList<Feed> feeds;

  private transient Map<String, Lane> bySymbol = Map.of();
  private transient List<Lane> lanes = List.of();
  private transient PartialBar latest = new PartialBar("", 0, 0, 0);
  private transient TreeMap<Long, Map<String, PartialBar>> byEnd = new TreeMap<>();
  private transient long earliestEnd;
  private transient long cells;

  TickRouter(List<Feed> feeds) {
    this.feeds = new ArrayList<>(feeds);
  }

  @Override
  public void open() throws Exception {
    super.open();
    bySymbol = new HashMap<>();
    lanes = new ArrayList<>();
    for (Feed feed : feeds) {
      for (int column = 0; column < feed.instruments().size(); column++) {
        lane(feed.instruments().get(column), feed.barMillis())
            .holders
            .add(new Holder(feed, column));
      }
    }
    latest = new PartialBar("", 0, 0, lanes.size());
    byEnd = new TreeMap<>();
    earliestEnd = Long.MAX_VALUE;
  }

  private Lane lane(String symbol, long barMillis) {
    for (Lane lane = bySymbol.get(symbol); lane != null; lane = lane.otherBarSize) {
      if (lane.barMillis == barMillis) {
        return lane;
      }
    }
    Lane lane = new Lane(lanes.size(), barMillis, bySymbol.get(symbol));
    lanes.add(lane);
    bySymbol.put(symbol, lane);
    return lane;
  }

  @Override
  public void processElement(StreamRecord<Tick> record) {
    Tick tick = record.getValue();
    Instant time = tick.getTime();
    long millis = time.toEpochMilli();
    long micros = time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    for (Lane lane = bySymbol.get(tick.getSymbol()); lane != null; lane = lane.otherBarSize) {
      if (!latest.has(lane.index) || millis < lane.start || millis >= lane.start + lane.barMillis) {
        distribute(lane);
        lane.start = BarRule.start(millis, lane.barMillis);
        earliestEnd = Math.min(earliestEnd, lane.start + lane.barMillis);
      }
      latest.offer(lane.index, micros, tick.getSequence(), tick.getPrice());
    }
    if (cells > MOST_CELLS) {
      sendUpTo(Long.MAX_VALUE);
    }
  }

  private void distribute(Lane lane) {
    if (!latest.has(lane.index)) {
      return;
    }
    long end = lane.start + lane.barMillis;
    Map<String, PartialBar> bars = byEnd.computeIfAbsent(end, unused -> new LinkedHashMap<>());
    for (Holder holder : lane.holders) {
      String portfolio = holder.feed.portfolio();
      PartialBar bar = bars.get(portfolio);
      if (bar == null) {
        bar = new PartialBar(portfolio, lane.start, end, holder.feed.instruments().size());
        bars.put(portfolio, bar);
        cells += bar.instruments() + OVERHEAD_CELLS;
      }
      latest.copy(lane.index, bar, holder.column);
    }
    latest.clear(lane.index);
  }

  /** Sends what is held of the bars whose last millisecond is at most {@code time}. */
  private void sendUpTo(long time) {
    earliestEnd = Long.MAX_VALUE;
    for (Lane lane : lanes) {
      long end = lane.start + lane.barMillis;
      if (end - 1 <= time) {
        distribute(lane);
      } else if (latest.has(lane.index)) {
        earliestEnd = Math.min(earliestEnd, end);
      }
    }
    while (!byEnd.isEmpty() && byEnd.firstKey() - 1 <= time) {
      for (PartialBar bar : byEnd.pollFirstEntry().getValue().values()) {
        cells -= bar.instruments() + OVERHEAD_CELLS;
        output.collect(new StreamRecord<>(bar, bar.start));
      }
    }
    earliestEnd = byEnd.isEmpty() ? earliestEnd : Math.min(earliestEnd, byEnd.firstKey());
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    if (earliestEnd - 1 <= mark.getTimestamp()) {
      sendUpTo(mark.getTimestamp());
    }
    super.processWatermark(mark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    sendUpTo(Long.MAX_VALUE);
  }

  @Override
  public void finish() {
    sendUpTo(Long.MAX_VALUE);
  }
}
