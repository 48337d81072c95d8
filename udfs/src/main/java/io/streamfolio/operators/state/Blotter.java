package io.streamfolio.operators.state;

import io.streamfolio.StatePart;
import io.streamfolio.accounting.Row;
import io.streamfolio.market.Action;
import io.streamfolio.market.Market;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a live portfolio keeps for its desk: what it has been told, and what it did last. */
final class Blotter {
  static final long NONE = Long.MIN_VALUE;

  private static final StatePart PART = new StatePart("blotter", 1);
  private static final int POINTS = 32;

  /** Of its definition; empty in state that does not say. */
  String source = "";

  /** What its market's columns stand for, after the instruments. */
  List<String> otherColumns = List.of();

  /** The instruments that are no longer listed. */
  Set<String> leavers = Set.of();

  /** The empty name stands for the whole portfolio. */
  final Set<String> halts = new TreeSet<>();

  @Nullable ShareBook book;

  /** Whether it has left the configuration, and takes no bars. */
  boolean stopped;

  /** In the portfolio's currency; NaN for none. A leaver keeps its last. */
  double[] prices;

  /** The last target that was published; empty before any. */
  double[] target = new double[0];

  long lastBar = NONE;

  /** The end of the last bar that it decided on. */
  long lastDecision = NONE;

  /** Wealth at every so many decisions, oldest first. */
  private final float[] wealths = new float[POINTS];

  private long decisions;

  Blotter(int instruments) {
    prices = new double[instruments];
    Arrays.fill(prices, Double.NaN);
  }

  /** Follows other instruments, given where each was, or −1. */
  void arrange(int[] origins) {
    double[] formerPrices = prices;
    double[] formerTarget = target;
    prices =
        Arrays.stream(origins)
            .mapToDouble(origin -> origin < 0 ? Double.NaN : formerPrices[origin])
            .toArray();
    target =
        target.length == 0
            ? target
            : Arrays.stream(origins)
                .mapToDouble(origin -> origin < 0 ? 0 : formerTarget[origin])
                .toArray();
    book = book == null ? null : book.arranged(origins);
  }

  /** Takes the prices and splits of the bar that a market has just had. */
  void observe(Market<Row> market, List<String> instruments) {
    for (int j = 0; j < prices.length; j++) {
      double price = market.standing(j).price();
      prices[j] = Double.isNaN(price) || leavers.contains(instruments.get(j)) ? prices[j] : price;
    }
    for (Action split : market.splits()) {
      if (book != null && instruments.contains(split.symbol())) {
        book.split(instruments.indexOf(split.symbol()), split);
      }
    }
  }

  boolean isHalted() {
    return halts.contains("");
  }

  /** The row, with whatever is halted frozen. */
  Row halting(Row row, List<String> instruments) {
    return halts.isEmpty()
        ? row
        : row.under(
            row.conditions()
                .freezing(
                    IntStream.range(0, prices.length)
                        .filter(j -> isHalted() || halts.contains(instruments.get(j)))
                        .toArray()));
  }

  void decided(long barEnd, double[] weights, double wealth) {
    lastDecision = barEnd;
    target = weights;
    long stride = stride(decisions);
    if (stride != stride(decisions + 1)) {
      for (int point = 0; point < POINTS / 2; point++) {
        wealths[point] = wealths[2 * point];
      }
    }
    if (decisions % stride(decisions + 1) == 0) {
      wealths[(int) (decisions / stride(decisions + 1))] = (float) wealth;
    }
    decisions++;
  }

  /** The decisions to a point, so that so many of them fit. */
  private static long stride(long count) {
    return count <= POINTS ? 1 : 2 * Long.highestOneBit((count - 1) / POINTS);
  }

  float[] wealths() {
    return Arrays.copyOf(wealths, (int) ((decisions + stride(decisions) - 1) / stride(decisions)));
  }

  void restartWealths() {
    decisions = 0;
  }

  void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          ArrayIo.writeText(out, source);
          for (Collection<String> names : List.of(otherColumns, leavers, halts)) {
            ArrayIo.writeTexts(out, names);
          }
          out.writeBoolean(book != null);
          if (book != null) {
            book.write(out);
          }
          ArrayIo.writeSized(out, prices);
          ArrayIo.writeSized(out, target);
          out.writeBoolean(stopped);
          out.writeLong(lastBar);
          out.writeLong(lastDecision);
          out.writeLong(decisions);
          for (float wealth : wealths) {
            out.writeFloat(wealth);
          }
        });
  }

  void read(DataInput input) throws IOException {
    PART.read(
        input,
        (in, version) -> {
          source = ArrayIo.readText(in);
          otherColumns = ArrayIo.readTexts(in);
          leavers = new TreeSet<>(ArrayIo.readTexts(in));
          halts.addAll(ArrayIo.readTexts(in));
          book = in.readBoolean() ? ShareBook.read(in) : null;
          prices = ArrayIo.readSized(in);
          target = ArrayIo.readSized(in);
          stopped = in.readBoolean();
          lastBar = in.readLong();
          lastDecision = in.readLong();
          decisions = in.readLong();
          for (int point = 0; point < POINTS; point++) {
            wealths[point] = in.readFloat();
          }
        });
  }
}
