package io.streamfolio.accounting;

import io.streamfolio.StatePart;
import io.streamfolio.allocators.Limits;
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
 * The holdings and performance of up to {@link #LANES} portfolios that see the same rows, in
 * constant space. A backtest uses one lane; a sweep fills them all, to trade and score in one step.
 */
public final class Ledger {
  public static final int LANES = Lanes.WIDTH;

  private static final StatePart PART = new StatePart("ledger", 1);

  private final Account[] accounts;
  private final int instruments;
  private final Lanes held;
  private final Lanes tally;
  private final Scorer scorer;
  private final boolean drift;
  private final boolean financed;
  private final double[] fees = new double[LANES];
  private final double[] turnovers = new double[LANES];

  // A bit for each lane: those that are open, and those whose orders wait.
  private int open;
  private final int delayed;

  /** Room for targets that come one at a time, made on first use. */
  private @Nullable Lanes gathered;

  private boolean traded;
  private long periods;

  /** Opens a lane, all in cash, for each of the terms. They must agree on the accounting. */
  public Ledger(int instruments, List<Terms> terms) {
    this.instruments = instruments;
    accounts = terms.stream().map(Account::new).toArray(Account[]::new);
    held = new Lanes(instruments, accounts.length);
    tally = new Lanes(Tally.SIZE, accounts.length);
    scorer = accounts.length == 1 ? new Scorer() : Simd.choose(Scorer.class, Scorer::new);
    drift = terms.get(0).drifts();
    tally.setAll(Tally.opening(0));
    boolean anyFinanced = false;
    int anyDelayed = 0;
    for (int lane = 0; lane < accounts.length; lane++) {
      Terms each = terms.get(lane);
      tally.set(Tally.HURDLE, lane, each.cashReturn());
      fees[lane] = each.number(Option.BORROW_BPS) * 1e-4 / each.periodsPerYear();
      anyFinanced |= each.cashReturn() != 0 || fees[lane] != 0;
      anyDelayed |= accounts[lane].delay > 0 ? 1 << lane : 0;
    }
    financed = anyFinanced;
    delayed = anyDelayed;
    open = (1 << accounts.length) - 1;
  }

  static boolean isFinite(double[] values) {
    double zero = 0;
    for (double value : values) {
      zero += value * 0;
    }
    return zero == 0;
  }

  private Lanes gather(int lane, double[] target) {
    if (gathered == null) {
      gathered = new Lanes(instruments, accounts.length);
    }
    gathered.set(lane, target);
    return gathered;
  }

  /**
   * Trades to a target, after the lane's delay.
   *
   * @return false if the target is not finite, which closes the lane as failed
   */
  public boolean order(int lane, double[] target, Row row) {
    order(1 << lane, gather(lane, target), row);
    return isFinite(target);
  }

  /** The same for all the lanes whose bits are set, each with the same lane of the targets. */
  public void order(int lanes, Lanes targets, Row row) {
    if (targets.length() != instruments || targets.width() != held.width()) {
      throw new IllegalArgumentException("the targets do not fit the ledger");
    }
    for (int left = lanes & open & delayed; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double[] target = targets.get(lane, new double[instruments]);
      if (isFinite(target)) {
        accounts[lane].orders.add(new Account.Order(periods + accounts[lane].delay, target));
      } else {
        close(lane, Status.FAILED);
      }
    }
    trade(lanes & open & ~delayed, targets, row);
  }

  /**
   * What would be bought (+) and sold (−) to reach a target now: nothing, if within the band or
   * closed.
   */
  public double[] trades(int lane, double[] target, Row row) {
    double[] trades = new double[instruments];
    double turnover = 0;
    for (int j = 0; j < instruments; j++) {
      trades[j] = target[j] - held.get(j, lane);
      turnover += Math.abs(trades[j]);
    }
    if (status(lane) != Status.OK || staysPut(lane, turnover, row)) {
      Arrays.fill(trades, 0);
    }
    return trades;
  }

  private void trade(int lanes, Lanes targets, Row row) {
    if (lanes == 0) {
      return;
    }
    scorer.turnover(held.array(), targets.array(), held.width(), turnovers);
    int moving = lanes;
    for (int left = lanes; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double turnover = turnovers[lane];
      if (!Double.isFinite(turnover) && !isFinite(targets.get(lane, new double[instruments]))) {
        close(lane, Status.FAILED);
        moving ^= 1 << lane;
        continue;
      }
      if (staysPut(lane, turnover, row)) {
        turnover = 0;
        moving ^= 1 << lane;
      }
      tally.set(Tally.KEPT, lane, 1 - accounts[lane].cost * turnover);
      tally.set(Tally.OPEN_TURNOVER, lane, turnover);
      traded = true;
    }
    if (moving == (1 << LANES) - 1) {
      held.set(targets);
      return;
    }
    for (; moving != 0; moving &= moving - 1) {
      int lane = Integer.numberOfTrailingZeros(moving);
      held.set(lane, targets, lane);
    }
  }

  /** The band never holds back the first trade, the sale of a leaver, or a return to the limits. */
  private boolean staysPut(int lane, double turnover, Row row) {
    double band = accounts[lane].band;
    return band != 0
        && !(turnover > band)
        && tally.get(Tally.TRADES, lane) != 0
        && mayKeep(lane, row);
  }

  private boolean mayKeep(int lane, Row row) {
    Limits limits = accounts[lane].terms.limits();
    boolean everyone = row.mayHoldAll();
    if (everyone && Double.isInfinite(Math.min(limits.maxWeight(), limits.maxGross()))) {
      return true;
    }
    double gross = 0;
    for (int j = 0; j < instruments; j++) {
      double weight = held.get(j, lane);
      boolean barred = !everyone && weight != 0 && !row.mayHold(j);
      if (barred || Math.abs(weight) > limits.maxWeight() + 1e-12) {
        return false;
      }
      gross += Math.abs(weight);
    }
    return gross <= limits.maxGross() + 1e-12;
  }

  /** Earns a row's returns on every lane. */
  public void score(Row row) {
    int width = held.width();
    if (traded) {
      // A trade counts only once a row follows it.
      scorer.countTrades(tally.array(), width);
      traded = false;
    }
    if (financed) {
      scorer.finance(held.array(), tally.array(), width, fees);
    }
    int ruined =
        scorer.score(held.array(), tally.array(), width, row.returns(), drift, periods == 0);
    periods++;
    for (int left = ruined & open; left != 0; left &= left - 1) {
      close(Integer.numberOfTrailingZeros(left), Status.RUINED);
    }
    if (delayed != 0) {
      settle(row);
    }
  }

  private void settle(Row row) {
    int due = 0;
    for (int lane = 0; lane < accounts.length; lane++) {
      Account.Order next = accounts[lane].orders.peek();
      if (next != null && next.due() == periods) {
        double[] target = accounts[lane].orders.remove().target();
        // An instrument that went stale during the wait can no longer be bought.
        if (!row.mayHoldAll()) {
          Arrays.setAll(target, j -> row.mayHold(j) ? target[j] : 0);
        }
        gather(lane, target);
        due |= 1 << lane;
      }
    }
    if (gathered != null) {
      trade(due, gathered, row);
    }
  }

  private void close(int lane, Status status) {
    accounts[lane].close(status, periods, tallyOf(lane));
    open &= ~(1 << lane);
    held.fill(lane, 0);
  }

  private double[] tallyOf(int lane) {
    return tally.get(lane, new double[Tally.SIZE]);
  }

  public Status status(int lane) {
    return accounts[lane].status;
  }

  /** The return of the row just scored; NaN if the lane had closed before it. */
  public double lastReturn(int lane) {
    Account account = accounts[lane];
    boolean scored = account.status == Status.OK || account.closedAfter == periods;
    return scored ? tally.get(Tally.LAST_RETURN, lane) : Double.NaN;
  }

  /** The sum so far of the returns above the cash rate. After a lane closes, it holds cash. */
  public double excessSum(int lane) {
    return tally.get(Tally.SUM, lane) + (double) periods * offset(lane);
  }

  /** The sum of their squares. */
  public double excessSquares(int lane) {
    double offset = offset(lane);
    return tally.get(Tally.SQUARES, lane)
        + offset * (2 * tally.get(Tally.SUM, lane) + (double) periods * offset);
  }

  private double offset(int lane) {
    return tally.get(Tally.SHIFT, lane) - tally.get(Tally.HURDLE, lane);
  }

  public Metrics metrics(int lane) {
    Account account = accounts[lane];
    return account.status == Status.OK
        ? Metrics.of(Status.OK, periods, tallyOf(lane), account.terms)
        : Metrics.of(account.status, account.closedAfter, account.closingTally, account.terms);
  }

  public void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          out.writeLong(periods);
          out.writeBoolean(traded);
          for (int lane = 0; lane < accounts.length; lane++) {
            ArrayIo.write(out, held.get(lane, new double[instruments]));
            ArrayIo.writeSized(out, tallyOf(lane));
            accounts[lane].write(out);
          }
        });
  }

  /** Reads what this or an earlier release wrote. */
  public void read(DataInput in) throws IOException {
    PART.read(in, this::read);
  }

  private void read(DataInput in, int version) throws IOException {
    periods = in.readLong();
    traded = in.readBoolean();
    // Without a label, the lanes' numbers lie side by side before the accounts.
    boolean unlabelled = version == StatePart.UNLABELLED;
    Lanes tallies = new Lanes(unlabelled ? Tally.FIRST_SIZE : 0, accounts.length);
    if (unlabelled) {
      held.read(in);
      tallies.read(in);
    }
    for (int lane = 0; lane < accounts.length; lane++) {
      if (!unlabelled) {
        double[] holdings = new double[instruments];
        ArrayIo.read(in, holdings);
        held.set(lane, holdings);
      }
      double[] stored =
          unlabelled ? tallies.get(lane, new double[Tally.FIRST_SIZE]) : ArrayIo.readSized(in);
      tally.set(lane, Tally.completed(stored, accounts[lane].terms.cashReturn()));
      accounts[lane].read(in);
      open &= ~(accounts[lane].status == Status.OK ? 0 : 1 << lane);
    }
  }
}
