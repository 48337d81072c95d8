package io.streamfolio.operators.state;

import io.streamfolio.market.LastTicks;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.Packed;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Which columns of which portfolios a sheet's lanes fill. A lane is a symbol's ticks, and a sheet
 * has the lanes of one grid. It never changes.
 */
public final class Wiring {
  /** Portfolios that get the same bars, which are built once for them all. */
  private static final class Audience {
    final List<String> portfolios;
    final int[] lanes;
    final int[] columns;
    final int width;
    final long after;
    final long until;

    Audience(
        List<String> portfolios, int[] lanes, int[] columns, int width, long after, long until) {
      this.portfolios = portfolios;
      this.lanes = lanes;
      this.columns = columns;
      this.width = width;
      this.after = after;
      this.until = until;
    }
  }

  /**
   * A feed, and the lane of each symbol that it takes, in the order of {@link Feed#forEachSymbol}.
   */
  public record Tap(Feed feed, int sheet, List<Integer> lanes) {}

  private final List<List<Audience>> sheets = new ArrayList<>();
  private final Packed packed = new Packed();

  public Wiring(List<Tap> taps) {
    Map<List<?>, Audience> alike = new HashMap<>();
    for (Tap tap : taps) {
      Feed feed = tap.feed;
      List<Integer> columns = new ArrayList<>();
      feed.forEachSymbol((symbol, column) -> columns.add(feed.slots()[column]));
      int width = Arrays.stream(feed.slots()).max().orElseThrow() + 1;
      List<?> likeness = List.of(tap.sheet, tap.lanes, columns, width, feed.after(), feed.until());
      Audience audience = alike.get(likeness);
      if (audience == null) {
        audience =
            new Audience(
                new ArrayList<>(1),
                unboxed(tap.lanes),
                unboxed(columns),
                width,
                feed.after(),
                feed.until());
        alike.put(likeness, audience);
        sheet(tap.sheet).add(audience);
      }
      audience.portfolios.add(feed.portfolio());
    }
  }

  private static int[] unboxed(List<Integer> numbers) {
    return numbers.stream().mapToInt(Integer::intValue).toArray();
  }

  private List<Audience> sheet(int number) {
    while (sheets.size() <= number) {
      sheets.add(new ArrayList<>());
    }
    return sheets.get(number);
  }

  /** Gives a part of a bar to each portfolio that has a tick in it. Parts may share their ticks. */
  void distribute(OpenBars.Page page, Consumer<PartialBar> out) {
    for (Audience audience : sheets.get(page.sheet)) {
      if (page.end <= audience.after || page.end > audience.until) {
        continue;
      }
      LastTicks own = null;
      for (int at = 0; at < audience.lanes.length; at++) {
        if (page.ticks.has(audience.lanes[at])) {
          own = own == null ? new LastTicks(audience.width) : own;
          page.ticks.copy(audience.lanes[at], own, audience.columns[at]);
        }
      }
      if (own != null) {
        for (String portfolio : audience.portfolios) {
          out.accept(new PartialBar(portfolio, page.start, page.end, own, List.of()));
        }
      }
    }
  }

  void write(DataOutput output) throws IOException {
    packed.write(
        output,
        out -> {
          out.writeInt(sheets.size());
          for (List<Audience> sheet : sheets) {
            out.writeInt(sheet.size());
            for (Audience audience : sheet) {
              ArrayIo.writeTexts(out, audience.portfolios);
              ArrayIo.writeInts(out, audience.lanes);
              ArrayIo.writeInts(out, audience.columns);
              out.writeInt(audience.width);
              out.writeLong(audience.after);
              out.writeLong(audience.until);
            }
          }
        });
  }

  static Wiring read(DataInput input) throws IOException {
    DataInput in = Packed.open(input);
    Wiring wiring = new Wiring(List.of());
    for (int sheets = in.readInt(); sheets > 0; sheets--) {
      List<Audience> sheet = wiring.sheet(wiring.sheets.size());
      for (int left = in.readInt(); left > 0; left--) {
        sheet.add(
            new Audience(
                ArrayIo.readTexts(in),
                ArrayIo.readInts(in),
                ArrayIo.readInts(in),
                in.readInt(),
                in.readLong(),
                in.readLong()));
      }
    }
    return wiring;
  }
}
