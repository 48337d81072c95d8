package io.streamfolio.market;

import io.streamfolio.market.calendar.Period;
import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.market.companion.Companions;
import io.streamfolio.market.companion.Series;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Follows a market's {@link Companions} from row to row. */
final class Backdrops {
  /** The rows that volatility is measured over. */
  private static final int RECENT = 60;

  /** A benchmark that is silent for longer than both of these is no longer compared with. */
  private static final int SILENT_ROWS = 10;

  private static final long SILENT_MILLIS = 7 * Period.DAY_MILLIS;

  private final double[] prices;
  private final double[] traded;

  /** NaN where an instrument had no return yet. */
  private final RowRing recent;

  private long lastRow = Series.ALWAYS;

  /** The benchmark's growth since the last row, and whether it had a value to grow from. */
  private double growth = 1;

  private boolean based;
  private long lastValue = Series.ALWAYS;
  private int silentRows;

  Backdrops(int instruments) {
    prices = new double[instruments];
    Arrays.fill(prices, Double.NaN);
    traded = prices.clone();
    recent = new RowRing(RECENT, instruments);
  }

  /** Carries on from other instruments, given where each of these was, or −1. */
  void takeOver(Backdrops former, int[] origins, boolean sameBenchmark) {
    Arrays.setAll(prices, j -> origins[j] < 0 ? Double.NaN : former.prices[origins[j]]);
    Arrays.setAll(traded, j -> origins[j] < 0 ? Double.NaN : former.traded[origins[j]]);
    former.recent.copyTo(recent, origins, Double.NaN);
    lastRow = former.lastRow;
    if (sameBenchmark) {
      growth = former.growth;
      based = former.based;
      lastValue = former.lastValue;
      silentRows = former.silentRows;
    }
  }

  /** Takes a return of the benchmark, which may fall between rows. */
  void benchmarkMoves(long time, double value) {
    growth *= 1 + value;
    lastValue = time;
    silentRows = 0;
  }

  /** Takes an instrument's good price, in its own currency. */
  void quote(int j, double price, double volume) {
    prices[j] = price;
    double shares = Volumes.rounded(volume);
    traded[j] = Double.isNaN(shares) ? traded[j] : price * shares;
  }

  /** Whether one of the user's targets has come due since the last row. */
  boolean hasNewTarget(long time, MarketRules rules) {
    Series targets = rules.companions().targets();
    return targets.upTo(time) > targets.upTo(lastRow);
  }

  /**
   * The backdrop of the next row.
   *
   * @param returns NaN where an instrument has yet to have one
   * @param rate of an instrument's currency
   * @param conversion of the benchmark's return
   */
  Backdrop next(
      long time,
      double[] returns,
      IntToDoubleFunction rate,
      DoubleUnaryOperator conversion,
      MarketRules rules,
      MarketTerms terms) {
    Companions companions = rules.companions();
    double cash = rules.cashReturn(lastRow, time, terms.periodsPerYear());
    double benchmark = conversion.applyAsDouble(benchmark(time, rules, terms));
    lastRow = time;
    if (!companions.priced()) {
      return new Backdrop(
          cash, benchmark, target(time, rules), Backdrop.EMPTY, Backdrop.EMPTY, Backdrop.EMPTY);
    }
    recent.add(returns);
    IntToDoubleFunction worth =
        j -> rate.applyAsDouble(j) * (companions.units().isEmpty() ? 1 : companions.units().get(j));
    return new Backdrop(
        cash,
        benchmark,
        target(time, rules),
        each(j -> prices[j] * worth.applyAsDouble(j)),
        each(j -> traded[j] * worth.applyAsDouble(j)),
        each(this::volatility));
  }

  /** That of the start of a table of returns, which only a target without a time can precede. */
  static Backdrop atStart(MarketRules rules) {
    return new Backdrop(
        Double.NaN,
        Double.NaN,
        target(Series.ALWAYS, rules),
        Backdrop.EMPTY,
        Backdrop.EMPTY,
        Backdrop.EMPTY);
  }

  private double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, prices.length).mapToDouble(value).toArray();
  }

  private static double[] target(long time, MarketRules rules) {
    Series targets = rules.companions().targets();
    int at = targets.upTo(time);
    return at < 0 ? Backdrop.EMPTY : targets.values()[at];
  }

  private double benchmark(long time, MarketRules rules, MarketTerms terms) {
    Series file = rules.companions().benchmark();
    int now = file.upTo(rules.knownAt(time));
    int before = file.upTo(rules.knownAt(lastRow));
    for (int at = before + 1; at <= now; at++) {
      benchmarkMoves(
          file.times()[at], Double.isNaN(file.values()[at][0]) ? 0 : file.values()[at][0]);
    }
    boolean over = !file.isEmpty() && before == file.times().length - 1;
    boolean lost = silentRows > SILENT_ROWS && (!rules.dated() || time - lastValue > SILENT_MILLIS);
    boolean known = lastValue != Series.ALWAYS && !over && !lost;
    // A first price, or the first after a long gap, tells nothing of this one row.
    boolean isReturn =
        file.isEmpty() ? !terms.prices() : now == 0 && !Double.isNaN(file.values()[0][0]);
    double value = known && (based || isReturn) ? growth - 1 : Double.NaN;
    based = known;
    growth = 1;
    silentRows = Math.min(silentRows, SILENT_ROWS) + 1;
    return value;
  }

  private double volatility(int j) {
    double squares = 0;
    int count = 0;
    for (int age = 0; age < recent.size(); age++) {
      double value = recent.row(age)[j];
      if (!Double.isNaN(value)) {
        squares += value * value;
        count++;
      }
    }
    return count == 0 ? 0 : Math.sqrt(squares / count);
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(lastRow);
    out.writeDouble(growth);
    out.writeBoolean(based);
    out.writeLong(lastValue);
    out.writeInt(silentRows);
    recent.write(out);
    if (recent.size() > 0) {
      ArrayIo.write(out, prices, traded);
    }
  }

  void read(DataInput in) throws IOException {
    lastRow = in.readLong();
    growth = in.readDouble();
    based = in.readBoolean();
    lastValue = in.readLong();
    silentRows = in.readInt();
    recent.read(in);
    if (recent.size() > 0) {
      ArrayIo.read(in, prices, traded);
    }
  }
}
