package io.streamfolio.operators.state;

import io.streamfolio.market.LastTicks;
import io.streamfolio.market.calendar.BarGrid;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The last ticks of the bars that are open, once for each symbol however many portfolios hold it.
 * It has all that it takes to hand them out, also after a restore with other portfolios.
 */
public final class OpenBars {
  private static final int OVERHEAD_CELLS = 8;

  /** One bar of one sheet. */
  public static final class Page {
    final int sheet;
    final long start;
    final long end;

    /** By lane. */
    public final LastTicks ticks;

    private boolean sent;

    private Page(int sheet, long start, long end, LastTicks ticks) {
      this.sheet = sheet;
      this.start = start;
      this.end = end;
      this.ticks = ticks;
    }

    /** Further ticks of its bar then need another page. */
    public boolean isSent() {
      return sent;
    }
  }

  private final Wiring wiring;
  private final TreeMap<Long, List<Page>> byEnd = new TreeMap<>();
  private long cells;

  public OpenBars(Wiring wiring) {
    this.wiring = wiring;
  }

  /** Finds a page, or starts it with so many lanes. */
  public Page page(int sheet, int lanes, BarGrid.Span bar) {
    for (Page page : byEnd.getOrDefault(bar.end(), List.of())) {
      if (page.sheet == sheet) {
        return page;
      }
    }
    return add(new Page(sheet, bar.start(), bar.end(), new LastTicks(lanes)));
  }

  private Page add(Page page) {
    byEnd.computeIfAbsent(page.end, unused -> new ArrayList<>(1)).add(page);
    cells += page.ticks.columns() + OVERHEAD_CELLS;
    return page;
  }

  /** Its size, at 48 bytes a cell. */
  public long cells() {
    return cells;
  }

  /** Hands out the bars whose last millisecond is at most {@code time}. */
  public void sendUpTo(long time, Consumer<PartialBar> out) {
    while (!byEnd.isEmpty() && byEnd.firstKey() - 1 <= time) {
      for (Page page : byEnd.pollFirstEntry().getValue()) {
        page.sent = true;
        cells -= page.ticks.columns() + OVERHEAD_CELLS;
        wiring.distribute(page, out);
      }
    }
  }

  private List<Page> pages() {
    return byEnd.values().stream().flatMap(List::stream).toList();
  }

  /** How open bars are written. */
  public static final class Format implements StateCodec<OpenBars> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "open-bars";
    }

    @Override
    public Class<OpenBars> type() {
      return OpenBars.class;
    }

    @Override
    public OpenBars copy(OpenBars bars) {
      OpenBars copy = new OpenBars(bars.wiring);
      for (Page page : bars.pages()) {
        copy.add(
            new Page(page.sheet, page.start, page.end, page.ticks.first(page.ticks.columns())));
      }
      return copy;
    }

    @Override
    public void write(OpenBars bars, DataOutput out) throws IOException {
      List<Page> pages = bars.pages();
      (pages.isEmpty() ? new Wiring(List.of()) : bars.wiring).write(out);
      out.writeInt(pages.size());
      for (Page page : pages) {
        out.writeInt(page.sheet);
        out.writeLong(page.start);
        out.writeLong(page.end);
        page.ticks.write(out);
      }
    }

    @Override
    public OpenBars read(DataInput in, int version) throws IOException {
      OpenBars bars = new OpenBars(Wiring.read(in));
      for (int left = in.readInt(); left > 0; left--) {
        bars.add(new Page(in.readInt(), in.readLong(), in.readLong(), LastTicks.read(in)));
      }
      return bars;
    }
  }
}
