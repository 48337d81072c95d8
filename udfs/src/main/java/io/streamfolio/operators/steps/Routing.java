package io.streamfolio.operators.steps;

import io.streamfolio.avro.Tick;
import io.streamfolio.market.LastTicks;
import io.streamfolio.market.MarketRules;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.market.calendar.TradingCalendar;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.SizedTick;
import io.streamfolio.operators.state.OpenBars;
import io.streamfolio.operators.state.PartialBar;
import io.streamfolio.operators.state.Wiring;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts each tick in its bar, for the portfolios that hold its instrument. Only a bar's last ticks
 * count, so a tick costs a look-up, however many portfolios hold it.
 */
public final class Routing {
  /** Bounds the memory held while the watermark stands still. */
  private static final int MOST_CELLS = 1 << 18;

  /** A grid's lanes. */
  private static final class Sheet {
    final int number;
    final BarGrid grid;
    int lanes;

    Sheet(int number, BarGrid grid) {
      this.number = number;
      this.grid = grid;
    }
  }

  /** One symbol on one grid. */
  private static final class Lane {
    final Sheet sheet;
    final int index;
    final @Nullable TradingCalendar calendar;
    final @Nullable Lane otherGrid;
    BarGrid.Span bar = BarGrid.Span.NONE;
    OpenBars.@Nullable Page page;
    boolean sumsSizes;
    boolean ticked;

    Lane(Sheet sheet, @Nullable TradingCalendar calendar, @Nullable Lane otherGrid) {
      this.sheet = sheet;
      this.calendar = calendar;
      this.otherGrid = otherGrid;
      index = sheet.lanes++;
    }
  }

  private final Consumer<PartialBar> out;
  private final Map<String, Lane> bySymbol = new HashMap<>();
  private final OpenBars open;
  private final long mostCells;

  public Routing(List<Feed> feeds, Consumer<PartialBar> out) {
    this.out = out;
    Map<BarGrid, Sheet> sheets = new HashMap<>();
    List<Wiring.Tap> taps = new ArrayList<>();
    for (Feed feed : feeds) {
      MarketRules rules = feed.rules();
      int next = sheets.size();
      Sheet sheet = sheets.computeIfAbsent(rules.grid(), grid -> new Sheet(next, grid));
      List<Integer> lanes = new ArrayList<>();
      feed.forEachSymbol(
          (symbol, column) -> {
            Lane lane = lane(symbol, sheet, rules.calendar(column));
            lane.sumsSizes |= rules.companions().priced();
            lanes.add(lane.index);
          });
      taps.add(new Wiring.Tap(feed, sheet.number, lanes));
    }
    open = new OpenBars(new Wiring(taps));
    mostCells =
        Math.max(MOST_CELLS, 4L * sheets.values().stream().mapToInt(sheet -> sheet.lanes).sum());
  }

  private Lane lane(String symbol, Sheet sheet, @Nullable TradingCalendar calendar) {
    for (Lane lane = bySymbol.get(symbol); lane != null; lane = lane.otherGrid) {
      if (lane.sheet.number == sheet.number && Objects.equals(lane.calendar, calendar)) {
        return lane;
      }
    }
    Lane lane = new Lane(sheet, calendar, bySymbol.get(symbol));
    bySymbol.put(symbol, lane);
    return lane;
  }

  /** Takes a tick, and says whether any portfolio has its symbol. */
  public boolean accept(Tick tick) {
    Lane first = bySymbol.get(tick.getSymbol());
    for (Lane lane = first; lane != null; lane = lane.otherGrid) {
      LastTicks bar = place(lane, tick.getTime().toEpochMilli());
      if (bar != null) {
        bar.offer(lane.index, tick.getTime(), tick.getSequence(), tick.getPrice());
        if (lane.sumsSizes) {
          bar.trade(lane.index, Double.NaN, SizedTick.sizeOf(tick));
        }
      }
    }
    return first != null;
  }

  /** The same for a column of ticks, which on every grid are all in the bar of this time. */
  public boolean accept(String symbol, long millis, LastTicks ticks, int column) {
    Lane first = bySymbol.get(symbol);
    for (Lane lane = first; lane != null; lane = lane.otherGrid) {
      LastTicks bar = place(lane, millis);
      if (bar != null) {
        ticks.copyPrices(column, bar, lane.index);
        if (lane.sumsSizes) {
          ticks.copyVolume(column, bar, lane.index);
        }
      }
    }
    return first != null;
  }

  /** Null outside the lane's sessions. */
  private @Nullable LastTicks place(Lane lane, long millis) {
    lane.ticked = true;
    OpenBars.Page page = lane.page;
    if (page == null || page.isSent() || !lane.bar.takes(millis)) {
      BarGrid.Span bar = lane.sheet.grid.place(millis, lane.calendar);
      if (bar == null) {
        return null;
      }
      if (open.cells() > mostCells) {
        sendUpTo(Long.MAX_VALUE);
      }
      page = open.page(lane.sheet.number, lane.sheet.lanes, bar);
      lane.page = page;
      lane.bar = bar;
    }
    return page.ticks;
  }

  /** Whether it has taken a tick of this symbol. */
  public boolean hasSeen(String symbol) {
    Lane lane = bySymbol.get(symbol);
    return lane != null && lane.ticked;
  }

  /** Sends what is held of the bars whose last millisecond is at most {@code time}. */
  public void sendUpTo(long time) {
    open.sendUpTo(time, out);
  }

  /** What is held, which a checkpoint must have unless it has all been sent. */
  public OpenBars held() {
    return open;
  }
}
