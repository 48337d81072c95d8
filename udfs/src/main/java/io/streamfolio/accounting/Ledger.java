package io.streamfolio.accounting;

import io.streamfolio.allocators.Limits;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Simd;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/**
 * The holdings and performance of up to {@link #LANES} portfolios that see the same rows, in
 * constant space. A backtest uses one lane; a sweep fills them all, to score them in one step.
 */
@SuppressWarnings("EnumOrdinal") // The arrays and the stored state are laid out by ordinal.
public final class Ledger {
  public static final int LANES = 8;

  /** A target that waits out its delay. */
  private static final class Order {
    final long due;
    final double[] target;

    Order(long due, double[] target) {
      this.due = due;
      this.target = target;
    }
  }

  /** How a lane stands. Once closed it keeps its last tally, and the lane itself runs empty. */
  private static final class Account {
    final Terms terms;
    final Queue<Order> orders = new ArrayDeque<>(0);
    Status status = Status.OK;
    long closedAfter;
    double[] closingTally = new double[0];

    Account(Terms terms) {
      this.terms = terms;
    }
  }

  private final List<Account> accounts = new ArrayList<>();
  private final int instruments;
  private final int lanes;
  private final double[] held;
  private final double[] tally;
  private final Scorer scorer;
  private final boolean drift;
  private final boolean financed;
  private final boolean delayed;
  private boolean traded;
  private long periods;

  /** Opens a lane, all in cash, for each of the terms. They must agree on the accounting. */
  public Ledger(int instruments, List<Terms> terms) {
    this.instruments = instruments;
    lanes = terms.size() == 1 ? 1 : LANES;
    held = new double[instruments * lanes];
    tally = new double[Tally.SIZE * lanes];
    scorer = lanes == 1 ? new Scorer() : Simd.choose(Scorer.class, Scorer::new);
    drift = terms.get(0).drifts();
    for (int item : new int[] {Tally.KEPT, Tally.WEALTH, Tally.OF_PEAK, Tally.WORST_OF_PEAK}) {
      Arrays.fill(tally, item * lanes, (item + 1) * lanes, 1);
    }
    boolean anyFinanced = false;
    boolean anyDelayed = false;
    for (Terms each : terms) {
      tally[Tally.HURDLE * lanes + accounts.size()] = each.cashReturn();
      tally[Tally.OPEN_TURNOVER * lanes + accounts.size()] = -1;
      anyFinanced |= each.cashReturn() != 0 || each.number(Option.BORROW_BPS) != 0;
      anyDelayed |= each.number(Option.DELAY) > 0;
      accounts.add(new Account(each));
    }
    financed = anyFinanced;
    delayed = anyDelayed;
  }

  static boolean isFinite(double[] values) {
    double zero = 0;
    for (double value : values) {
      zero += value * 0;
    }
    return zero == 0;
  }

  /**
   * Trades to a target, after the lane's delay.
   *
   * @return false if the target is not finite, which closes the lane as failed
   */
  public boolean order(int lane, double[] target, Row row) {
    Account account = accounts.get(lane);
    boolean finite = isFinite(target);
    if (account.status != Status.OK) {
      return finite;
    }
    long delay = (long) account.terms.number(Option.DELAY);
    if (!finite) {
      close(lane, Status.FAILED);
    } else if (delay > 0) {
      account.orders.add(new Order(periods + delay, target.clone()));
    } else {
      trade(lane, target, row);
    }
    return finite;
  }

  /**
   * What would be bought (+) and sold (−) to reach a target now: nothing, if within the band or
   * closed.
   */
  public double[] trades(int lane, double[] target, Row row) {
    double[] trades = new double[instruments];
    if (status(lane) == Status.OK && !staysPut(lane, turnover(lane, target), row)) {
      Arrays.setAll(trades, j -> target[j] - held[j * lanes + lane]);
    }
    return trades;
  }

  private void trade(int lane, double[] target, Row row) {
    double turnover = turnover(lane, target);
    if (staysPut(lane, turnover, row)) {
      turnover = 0;
    } else {
      for (int j = 0; j < instruments; j++) {
        held[j * lanes + lane] = target[j];
      }
    }
    double cost = accounts.get(lane).terms.number(Option.COST_BPS) * 1e-4;
    tally[Tally.KEPT * lanes + lane] = 1 - cost * turnover;
    tally[Tally.OPEN_TURNOVER * lanes + lane] = turnover;
    traded = true;
  }

  private double turnover(int lane, double[] target) {
    double turnover = 0;
    for (int j = 0; j < instruments; j++) {
      turnover += Math.abs(target[j] - held[j * lanes + lane]);
    }
    return turnover;
  }

  /** The band never holds back the first trade, the sale of a leaver, or a return to the limits. */
  private boolean staysPut(int lane, double turnover, Row row) {
    Terms terms = accounts.get(lane).terms;
    double band = terms.number(Option.BAND);
    if (band == 0 || turnover > band || tally[Tally.TRADES * lanes + lane] == 0) {
      return false;
    }
    Limits limits = terms.limits();
    double gross = 0;
    for (int j = 0; j < instruments; j++) {
      double weight = held[j * lanes + lane];
      if ((weight != 0 && !row.mayHold(j)) || Math.abs(weight) > limits.maxWeight() + 1e-12) {
        return false;
      }
      gross += Math.abs(weight);
    }
    return gross <= limits.maxGross() + 1e-12;
  }

  /** Earns a row's returns on every lane. */
  public void score(Row row) {
    if (traded) {
      countTrades();
    }
    if (financed) {
      finance();
    }
    int ruined = scorer.score(held, tally, lanes, row.returns(), drift, periods == 0);
    periods++;
    if (ruined != 0 || delayed) {
      settle(ruined, row);
    }
  }

  /** A trade counts only once a row follows it. */
  private void countTrades() {
    for (int lane = 0; lane < accounts.size(); lane++) {
      double turnover = tally[Tally.OPEN_TURNOVER * lanes + lane];
      if (turnover >= 0) {
        tally[Tally.TURNOVER * lanes + lane] +=
            tally[Tally.TRADES * lanes + lane] > 0 ? turnover : 0;
        tally[Tally.TRADES * lanes + lane]++;
        tally[Tally.OPEN_TURNOVER * lanes + lane] = -1;
      }
    }
    traded = false;
  }

  private void finance() {
    for (int lane = 0; lane < accounts.size(); lane++) {
      Terms terms = accounts.get(lane).terms;
      double invested = 0;
      double shorts = 0;
      for (int j = 0; j < instruments; j++) {
        invested += held[j * lanes + lane];
        shorts -= Math.min(0, held[j * lanes + lane]);
      }
      double fee = terms.number(Option.BORROW_BPS) * 1e-4 / terms.periodsPerYear();
      tally[Tally.CARRY * lanes + lane] = (1 - invested) * terms.cashReturn() - shorts * fee;
    }
  }

  private void settle(int ruined, Row row) {
    for (int lane = 0; lane < accounts.size(); lane++) {
      Account account = accounts.get(lane);
      Order next = account.orders.peek();
      if ((ruined >> lane & 1) != 0 && account.status == Status.OK) {
        close(lane, Status.RUINED);
      } else if (next != null && next.due == periods) {
        double[] target = account.orders.remove().target;
        // An instrument that went stale during the wait can no longer be bought.
        Arrays.setAll(target, j -> row.mayHold(j) ? target[j] : 0);
        trade(lane, target, row);
      }
    }
  }

  private void close(int lane, Status status) {
    Account account = accounts.get(lane);
    account.closingTally = tallyOf(lane);
    account.closedAfter = periods;
    account.status = status;
    account.orders.clear();
    for (int j = 0; j < instruments; j++) {
      held[j * lanes + lane] = 0;
    }
  }

  private double[] tallyOf(int lane) {
    double[] own = new double[Tally.SIZE];
    Arrays.setAll(own, item -> tally[item * lanes + lane]);
    return own;
  }

  public Status status(int lane) {
    return accounts.get(lane).status;
  }

  /** The return of the row just scored; NaN if the lane had closed before it. */
  public double lastReturn(int lane) {
    Account account = accounts.get(lane);
    boolean scored = account.status == Status.OK || account.closedAfter == periods;
    return scored ? tally[Tally.LAST_RETURN * lanes + lane] : Double.NaN;
  }

  /** The sum so far of the returns above the cash rate. After a lane closes, it holds cash. */
  public double excessSum(int lane) {
    return tally[Tally.SUM * lanes + lane] + (double) periods * offset(lane);
  }

  /** The sum of their squares. */
  public double excessSquares(int lane) {
    double offset = offset(lane);
    return tally[Tally.SQUARES * lanes + lane]
        + offset * (2 * tally[Tally.SUM * lanes + lane] + (double) periods * offset);
  }

  private double offset(int lane) {
    return tally[Tally.SHIFT * lanes + lane] - tally[Tally.HURDLE * lanes + lane];
  }

  public Metrics metrics(int lane) {
    Account account = accounts.get(lane);
    return account.status == Status.OK
        ? Metrics.of(Status.OK, periods, tallyOf(lane), account.terms)
        : Metrics.of(account.status, account.closedAfter, account.closingTally, account.terms);
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(periods);
    out.writeBoolean(traded);
    ArrayIo.write(out, held, tally);
    for (Account account : accounts) {
      out.writeByte(account.status.ordinal());
      if (account.status != Status.OK) {
        out.writeLong(account.closedAfter);
        ArrayIo.writeSized(out, account.closingTally);
      }
      out.writeInt(account.orders.size());
      for (Order order : account.orders) {
        out.writeLong(order.due);
        ArrayIo.writeSized(out, order.target);
      }
    }
  }

  public void read(DataInput in) throws IOException {
    periods = in.readLong();
    traded = in.readBoolean();
    ArrayIo.read(in, held, tally);
    for (Account account : accounts) {
      account.status = Status.values()[in.readByte()];
      if (account.status != Status.OK) {
        account.closedAfter = in.readLong();
        account.closingTally = ArrayIo.readSized(in);
      }
      for (int left = in.readInt(); left > 0; left--) {
        account.orders.add(new Order(in.readLong(), ArrayIo.readSized(in)));
      }
    }
  }
}
