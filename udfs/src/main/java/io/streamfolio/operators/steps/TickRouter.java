package io.streamfolio.operators.steps;

import io.streamfolio.avro.Tick;
import io.streamfolio.market.LastTicks;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.SizedTick;
import io.streamfolio.operators.state.PartialBar;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** Bounds the memory held while the watermark stands still: 48 bytes a cell, and overhead. */
  private static final int MOST_CELLS = 1 << 18;

  private static final int OVERHEAD_CELLS = 8;

  private record Holder(String portfolio, int columns, int column) {}

  /** One symbol on one grid. Its last ticks are in {@code latest}, at {@code index}. */
  private static final class Lane {
    final int index;
    final BarGrid grid;
    final @Nullable TradingCalendar calendar;
    final @Nullable Lane otherGrid;
    final List<Holder> holders = new ArrayList<>(1);
    BarGrid.Span bar = BarGrid.Span.NONE;
    boolean sumsSizes;

    Lane(int index, BarGrid grid, @Nullable TradingCalendar calendar, @Nullable Lane otherGrid) {
      this.index = index;
      this.grid = grid;
      this.calendar = calendar;
      this.otherGrid = otherGrid;
    }
  }

  private final ArrayList<Feed> feeds;

  private transient Map<String, Lane> bySymbol = Map.of();
  private transient List<Lane> lanes = List.of();
  private transient LastTicks latest = new LastTicks(0);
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
      MarketRules rules = feed.rules();
      int columns = rules.columns();
      feed.forEachSymbol(
          (symbol, column) -> {
            Lane lane = lane(symbol, rules.grid(), rules.calendar(column));
            lane.holders.add(new Holder(feed.portfolio(), columns, column));
            lane.sumsSizes |= rules.companions().priced();
          });
    }
    latest = new LastTicks(lanes.size());
    byEnd = new TreeMap<>();
    earliestEnd = Long.MAX_VALUE;
  }

  private Lane lane(String symbol, BarGrid grid, @Nullable TradingCalendar calendar) {
    for (Lane lane = bySymbol.get(symbol); lane != null; lane = lane.otherGrid) {
      if (lane.grid.equals(grid) && Objects.equals(lane.calendar, calendar)) {
        return lane;
      }
    }
    Lane lane = new Lane(lanes.size(), grid, calendar, bySymbol.get(symbol));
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
    for (Lane lane = bySymbol.get(tick.getSymbol()); lane != null; lane = lane.otherGrid) {
      if (!latest.has(lane.index) || !lane.bar.takes(millis)) {
        BarGrid.Span bar = lane.grid.place(millis, lane.calendar);
        if (bar == null) {
          continue;
        }
        distribute(lane);
        lane.bar = bar;
        earliestEnd = Math.min(earliestEnd, bar.end());
      }
      latest.offer(lane.index, micros, tick.getSequence(), tick.getPrice());
      if (lane.sumsSizes) {
        latest.trade(lane.index, Double.NaN, SizedTick.sizeOf(tick));
      }
    }
    if (cells > MOST_CELLS) {
      sendUpTo(Long.MAX_VALUE);
    }
  }

  private void distribute(Lane lane) {
    if (!latest.has(lane.index)) {
      return;
    }
    long end = lane.bar.end();
    Map<String, PartialBar> bars = byEnd.computeIfAbsent(end, unused -> new LinkedHashMap<>());
    for (Holder holder : lane.holders) {
      PartialBar bar = bars.get(holder.portfolio);
      if (bar == null) {
        bar =
            new PartialBar(
                holder.portfolio, lane.bar.start(), end, new LastTicks(holder.columns), List.of());
        bars.put(holder.portfolio, bar);
        cells += holder.columns + OVERHEAD_CELLS;
      }
      latest.copy(lane.index, bar.ticks, holder.column);
    }
    latest.clear(lane.index);
  }

  /** Sends what is held of the bars whose last millisecond is at most {@code time}. */
  private void sendUpTo(long time) {
    earliestEnd = Long.MAX_VALUE;
    for (Lane lane : lanes) {
      long end = lane.bar.end();
      if (end - 1 <= time) {
        distribute(lane);
      } else if (latest.has(lane.index)) {
        earliestEnd = Math.min(earliestEnd, end);
      }
    }
    while (!byEnd.isEmpty() && byEnd.firstKey() - 1 <= time) {
      for (PartialBar bar : byEnd.pollFirstEntry().getValue().values()) {
        cells -= bar.ticks.columns() + OVERHEAD_CELLS;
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
