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
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands each tick to the portfolios that hold its instrument. Only a bar's last tick counts, so
 * ticks are combined before they cross the network: one costs a look-up, however many portfolios
 * hold it. Its owner has all sent on before a checkpoint, which leaves this without state.
 */
public final class Routing {
  /** Bounds the memory held while the watermark stands still: 48 bytes a cell, and overhead. */
  private static final int MOST_CELLS = 1 << 18;

  private static final int OVERHEAD_CELLS = 8;

  private record Holder(Feed feed, int columns, int column) {}

  /** One symbol on one grid. Its last ticks are in {@code latest}, at {@code index}. */
  private static final class Lane {
    final int index;
    final BarGrid grid;
    final @Nullable TradingCalendar calendar;
    final @Nullable Lane otherGrid;
    final List<Holder> holders = new ArrayList<>(1);
    BarGrid.Span bar = BarGrid.Span.NONE;
    boolean sumsSizes;
    boolean ticked;

    Lane(int index, BarGrid grid, @Nullable TradingCalendar calendar, @Nullable Lane otherGrid) {
      this.index = index;
      this.grid = grid;
      this.calendar = calendar;
      this.otherGrid = otherGrid;
    }
  }

  private final Consumer<PartialBar> out;
  private final Map<String, Lane> bySymbol = new HashMap<>();
  private final List<Lane> lanes = new ArrayList<>();
  private final LastTicks latest;
  private final TreeMap<Long, Map<String, PartialBar>> byEnd = new TreeMap<>();
  private long earliestEnd = Long.MAX_VALUE;
  private long cells;

  public Routing(List<Feed> feeds, Consumer<PartialBar> out) {
    this.out = out;
    for (Feed feed : feeds) {
      MarketRules rules = feed.rules();
      int columns = Arrays.stream(feed.slots()).max().orElseThrow() + 1;
      feed.forEachSymbol(
          (symbol, column) -> {
            Lane lane = lane(symbol, rules.grid(), rules.calendar(column));
            lane.holders.add(new Holder(feed, columns, feed.slots()[column]));
            lane.sumsSizes |= rules.companions().priced();
          });
    }
    latest = new LastTicks(lanes.size());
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

  /** Takes a tick, and says whether any portfolio has its symbol. */
  public boolean accept(Tick tick) {
    Lane first = bySymbol.get(tick.getSymbol());
    if (first == null) {
      return false;
    }
    first.ticked = true;
    Instant time = tick.getTime();
    long millis = time.toEpochMilli();
    long micros = time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
    for (Lane lane = first; lane != null; lane = lane.otherGrid) {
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
    return true;
  }

  /** Whether it has taken a tick of this symbol. */
  public boolean hasSeen(String symbol) {
    Lane lane = bySymbol.get(symbol);
    return lane != null && lane.ticked;
  }

  private void distribute(Lane lane) {
    if (!latest.has(lane.index)) {
      return;
    }
    long end = lane.bar.end();
    Map<String, PartialBar> bars = byEnd.computeIfAbsent(end, unused -> new LinkedHashMap<>());
    for (Holder holder : lane.holders) {
      if (holder.feed.wants(end)) {
        PartialBar bar = bars.get(holder.feed.portfolio());
        if (bar == null) {
          bar =
              new PartialBar(
                  holder.feed.portfolio(),
                  lane.bar.start(),
                  end,
                  new LastTicks(holder.columns),
                  List.of());
          bars.put(bar.portfolio, bar);
          cells += holder.columns + OVERHEAD_CELLS;
        }
        latest.copy(lane.index, bar.ticks, holder.column);
      }
    }
    latest.clear(lane.index);
  }

  /** Sends what is held of the bars whose last millisecond is at most {@code time}. */
  public void sendUpTo(long time) {
    if (earliestEnd - 1 > time) {
      return;
    }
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
        out.accept(bar);
      }
    }
    earliestEnd = byEnd.isEmpty() ? earliestEnd : Math.min(earliestEnd, byEnd.firstKey());
  }
}
