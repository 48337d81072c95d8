package io.streamfolio.live.job;

import io.streamfolio.market.MarketRules;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.operators.Bar;
import io.streamfolio.operators.Feed;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which definition a portfolio's bars are for, and what their columns are. */
public final class Layout {
  /** Of a portfolio that takes no bars. */
  static final Layout STOPPED = new Layout("", List.of());

  final String source;
  private final List<String> slots;

  private int @Nullable [] origins;
  private boolean inOrder;

  Layout(String source, List<String> slots) {
    this.source = source;
    this.slots = slots;
  }

  /** A bar with the columns of the source's own rules. */
  Bar arrange(Bar bar, MarketRules rules) {
    int[] places = origins;
    if (places == null) {
      places = Feed.places(rules.columnNames(), slots);
      inOrder = Arrays.equals(places, IntStream.range(0, places.length).toArray());
      origins = places;
    }
    return inOrder && bar.values().length == places.length ? bar : bar.arranged(places);
  }

  /** How a layout is written. */
  public static final class Format implements StateCodec<Layout> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "layout";
    }

    @Override
    public Class<Layout> type() {
      return Layout.class;
    }

    /** Nothing that is written ever changes. */
    @Override
    public Layout copy(Layout layout) {
      return layout;
    }

    @Override
    public void write(Layout layout, DataOutput out) throws IOException {
      ArrayIo.writeText(out, layout.source);
      ArrayIo.writeTexts(out, layout.slots);
    }

    @Override
    public Layout read(DataInput in, int version) throws IOException {
      return new Layout(ArrayIo.readText(in), ArrayIo.readTexts(in));
    }
  }
}
