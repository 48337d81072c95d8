package io.streamfolio.accounting;

import io.streamfolio.StatePart;
import io.streamfolio.market.companion.Backdrop;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.numerics.Simd;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The costs, returns and figures of up to {@link Ledger#LANES} portfolios, without their holdings.
 * Costs never change what is held, so portfolios that differ in nothing else need one {@link
 * Ledger} between them, and a lane of a scorecard each.
 */
@SuppressWarnings("EnumOrdinal") // The stored state has the status by ordinal.
public final class Scorecard {
  private static final StatePart PART = new StatePart("scorecard", 2);

  /** How a lane ended. It keeps its last tally here, and from then on runs empty. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Closing(Status status, long periods, double years, double[] tally) {}

  final Lanes tally;
  final Scorer scorer;

  /** Each lane's 1 + h'x + carry on the row that is being scored. */
  final double[] growths = new double[Ledger.LANES];

  /** The turnover that each lane paid for on that row, if {@link #paid}; negative for none. */
  private final double[] turnovers = new double[Ledger.LANES];

  private final List<Terms> terms;
  private final double[] costs;
  private final @Nullable Closing[] closings;
  private final boolean drift;

  /** A bit for each lane that is open. */
  private int open;

  private boolean traded;
  private boolean paid;
  private long periods;

  /** How long those lasted; NaN if the rows do not say. */
  private double years = Double.NaN;

  /** Of the row that is being scored. */
  private Backdrop backdrop = Backdrop.NONE;

  /** Opens a lane for each of the terms. They must agree on the accounting. */
  public Scorecard(List<Terms> terms) {
    this.terms = List.copyOf(terms);
    int lanes = terms.size();
    tally = new Lanes(Tally.SIZE, lanes);
    scorer = lanes == 1 ? new Scorer() : Simd.choose(Scorer.class, Scorer::new);
    costs = terms.stream().mapToDouble(each -> each.get(OptionKey.COST_BPS) * 1e-4).toArray();
    closings = new Closing[lanes];
    drift = terms.get(0).drifts();
    open = (1 << lanes) - 1;
    Arrays.fill(growths, 1);
    tally.setAll(Tally.opening(0));
    for (int lane = 0; lane < lanes; lane++) {
      tally.set(Tally.HURDLE, lane, terms.get(lane).cashReturn());
    }
  }

  int open() {
    return open;
  }

  long periods() {
    return periods;
  }

  /** Notes a trade, which the next row pays for. */
  void trade(int lane, double turnover) {
    trade(lane, turnover, costs[lane] * turnover);
  }

  void trade(int lane, double turnover, double cost) {
    tally.set(Tally.KEPT, lane, 1 - cost);
    tally.set(Tally.OPEN_TURNOVER, lane, turnover);
    traded = true;
  }

  /** Starts a row, and says whether it has a cash rate of its own. */
  boolean begin(Backdrop next) {
    backdrop = next;
    boolean hasRate = !Double.isNaN(next.cash());
    for (int lane = 0; hasRate && lane < closings.length; lane++) {
      tally.set(Tally.HURDLE, lane, next.cash());
    }
    return hasRate;
  }

  /** Scores the {@link #growths}, and returns a bit for each lane that they ruin. */
  int score(double yearsSoFar) {
    years = yearsSoFar;
    paid = traded;
    if (traded) {
      // A trade counts only once a row follows it.
      scorer.countTrades(tally.array(), tally.width(), turnovers);
      traded = false;
    }
    int ruined = scorer.score(tally.array(), tally.width(), growths, drift, periods == 0) & open;
    periods++;
    if (!Double.isNaN(backdrop.cash()) || !Double.isNaN(backdrop.benchmark())) {
      for (int lane = 0; lane < closings.length; lane++) {
        Comparisons.add(tally, lane, backdrop);
      }
    }
    for (int left = ruined; left != 0; left &= left - 1) {
      close(Integer.numberOfTrailingZeros(left), Status.RUINED);
    }
    return ruined;
  }

  /**
   * Scores the row that others have just scored. Lane k holds what lane {@code lanes[k]} of {@code
   * leaders[k]} does, whose costs must be no higher, so that it is not ruined sooner.
   */
  public void scoreLike(Scorecard[] leaders, int[] lanes) {
    begin(leaders[0].backdrop);
    for (int lane = 0; lane < lanes.length; lane++) {
      Scorecard leader = leaders[lane];
      if ((open >> lane & 1) == 0) {
        growths[lane] = 1 + tally.get(Tally.HURDLE, lane);
      } else {
        growths[lane] = leader.growths[lanes[lane]];
        if (leader.paid && !(leader.turnovers[lanes[lane]] < 0)) {
          trade(lane, leader.turnovers[lanes[lane]]);
        }
      }
    }
    score(leaders[0].years);
  }

  /** The same where every lane follows the first of the leaders, which is several times as fast. */
  public void scoreLikeFirst(Scorecard[] leaders, int[] lanes) {
    Scorecard leader = leaders[0];
    if (open != (1 << lanes.length) - 1 || (leader.paid && !(leader.turnovers[lanes[0]] < 0))) {
      scoreLike(leaders, lanes);
      return;
    }
    begin(leader.backdrop);
    scorer.growAlike(leader.growths[lanes[0]], growths);
    score(leader.years);
  }

  /** After a decision: fails the lanes whose leaders, as in {@link #scoreLike}, have failed. */
  public void failLike(Scorecard[] leaders, int[] lanes) {
    for (int lane = 0; lane < lanes.length; lane++) {
      if ((open >> lane & 1) != 0 && (leaders[lane].open >> lanes[lane] & 1) == 0) {
        close(lane, Status.FAILED);
      }
    }
  }

  void close(int lane, Status status) {
    closings[lane] = new Closing(status, periods, years, tallyOf(lane));
    open &= ~(1 << lane);
  }

  private double[] tallyOf(int lane) {
    return tally.get(lane, new double[Tally.SIZE]);
  }

  public Status status(int lane) {
    Closing closing = closings[lane];
    return closing == null ? Status.OK : closing.status;
  }

  /** The return of the row just scored; NaN if the lane had closed before it. */
  public double lastReturn(int lane) {
    Closing closing = closings[lane];
    boolean scored = closing == null || closing.periods == periods;
    return scored ? tally.get(Tally.LAST_RETURN, lane) : Double.NaN;
  }

  /** The same above the row's return on cash. */
  public double lastExcess(int lane) {
    return lastReturn(lane) - tally.get(Tally.HURDLE, lane);
  }

  /** The sum so far of the returns above the cash rate. After a lane closes, it holds cash. */
  public double excessSum(int lane) {
    if (tally.get(Comparisons.CASH_ROWS, lane) > 0) {
      return tally.get(Comparisons.EXCESS, lane);
    }
    return tally.get(Tally.SUM, lane) + (double) periods * offset(lane);
  }

  /** The sum of their squares. */
  public double excessSquares(int lane) {
    if (tally.get(Comparisons.CASH_ROWS, lane) > 0) {
      return tally.get(Comparisons.EXCESS_SQUARES, lane);
    }
    double offset = offset(lane);
    return tally.get(Tally.SQUARES, lane)
        + offset * (2 * tally.get(Tally.SUM, lane) + (double) periods * offset);
  }

  private double offset(int lane) {
    return tally.get(Tally.SHIFT, lane) - tally.get(Tally.HURDLE, lane);
  }

  public Metrics metrics(int lane) {
    Closing closing = closings[lane];
    return closing == null
        ? Metrics.of(Status.OK, periods, years, tallyOf(lane), terms.get(lane))
        : Metrics.of(
            closing.status, closing.periods, closing.years, closing.tally, terms.get(lane));
  }

  public void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          out.writeLong(periods);
          out.writeBoolean(traded);
          out.writeDouble(years);
          for (int lane = 0; lane < closings.length; lane++) {
            ArrayIo.writeSized(out, tallyOf(lane));
            Closing closing = closings[lane];
            out.writeByte(status(lane).ordinal());
            if (closing != null) {
              out.writeLong(closing.periods);
              out.writeDouble(closing.years);
              ArrayIo.writeSized(out, closing.tally);
            }
          }
        });
  }

  public void read(DataInput input) throws IOException {
    PART.read(
        input,
        (in, version) -> {
          readCounts(in);
          years = version < 2 ? Double.NaN : in.readDouble();
          for (int lane = 0; lane < closings.length; lane++) {
            readLane(lane, ArrayIo.readSized(in), in, version);
          }
        });
  }

  void readCounts(DataInput in) throws IOException {
    periods = in.readLong();
    traded = in.readBoolean();
  }

  /** Takes a lane's stored tally, and reads how the lane stands. */
  void readLane(int lane, double[] stored, DataInput in, int version) throws IOException {
    double cash = terms.get(lane).cashReturn();
    tally.set(lane, Tally.completed(stored, cash));
    // The terms may have changed since. Each row sets these again where they apply.
    tally.set(Tally.HURDLE, lane, cash);
    tally.set(Tally.CARRY, lane, 0);
    Status status = Status.values()[in.readByte()];
    if (status != Status.OK) {
      closings[lane] =
          new Closing(
              status,
              in.readLong(),
              version < 2 ? Double.NaN : in.readDouble(),
              Tally.completed(ArrayIo.readSized(in), cash));
      open &= ~(1 << lane);
    }
  }
}
