package io.streamfolio.accounting;

import io.streamfolio.Relisting;
import io.streamfolio.StatePart;
import io.streamfolio.allocators.Limits;
import io.streamfolio.mandate.Compliance;
import io.streamfolio.mandate.FrozenHoldings;
import io.streamfolio.mandate.Optimiser;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Kernels;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.trading.Attribution;
import io.streamfolio.trading.Book;
import io.streamfolio.trading.Dealer;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The holdings and performance of up to {@link #LANES} portfolios that see the same rows, in
 * constant space. A backtest uses one lane; a sweep fills them all, to trade and score in one step.
 */
public final class Ledger {
  public static final int LANES = Lanes.WIDTH;

  private static final StatePart PART = new StatePart("ledger", 2);

  /** A target that waits out its delay. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Order(long due, double[] target) {}

  private final List<Terms> terms;
  private final int instruments;
  private final Lanes held;
  private final Scorecard card;
  private final List<Queue<Order>> orders = new ArrayList<>();
  private final boolean drift;
  private final boolean financed;
  private final double[] fees = new double[LANES];
  private final double[] bands;
  private final double[] turnovers = new double[LANES];

  /** A bit for each lane whose orders wait. */
  private final int delayed;

  private final boolean banded;

  /** A bit for each lane whose terms have a {@link Dealer} make its trades. */
  private final int dealt;

  /** A bit for each lane whose last target came from its dealer, and so is traded as it is. */
  private int permitted;

  /** The returns that {@link #held} has yet to drift with. A trade may spare it that. */
  private double @Nullable [] undrifted;

  /** One for each lane, or none if nobody asks. */
  private final List<Attribution> attributions = new ArrayList<>(0);

  /** Room for targets that come one at a time, made on first use. */
  private @Nullable Lanes gathered;

  /** Opens a lane, all in cash, for each of the terms. They must agree on the accounting. */
  public Ledger(int instruments, List<Terms> terms) {
    this.instruments = instruments;
    this.terms = List.copyOf(terms);
    held = new Lanes(instruments, terms.size());
    card = new Scorecard(terms);
    drift = terms.get(0).drifts();
    bands = terms.stream().mapToDouble(each -> each.get(OptionKey.BAND)).toArray();
    banded = Arrays.stream(bands).anyMatch(band -> band != 0);
    boolean anyFinanced = false;
    int anyDelayed = 0;
    int anyDealt = 0;
    for (int lane = 0; lane < terms.size(); lane++) {
      Terms each = terms.get(lane);
      fees[lane] = each.get(OptionKey.BORROW_BPS) * 1e-4 / each.periodsPerYear();
      anyFinanced |= each.cashReturn() != 0 || fees[lane] != 0;
      anyDelayed |= each.get(OptionKey.DELAY) > 0 ? 1 << lane : 0;
      anyDealt |= each.isDealt() ? 1 << lane : 0;
      orders.add(new ArrayDeque<>(0));
    }
    financed = anyFinanced;
    delayed = anyDelayed;
    dealt = anyDealt;
  }

  /** From the first row on, follows where each lane's returns come from. Internal. */
  public void attribute() {
    while (attributions.size() < terms.size()) {
      attributions.add(new Attribution(instruments));
    }
  }

  Optional<Attribution> attribution(int lane) {
    return attributions.stream().skip(lane).findFirst();
  }

  /** Takes on the books that the lanes start from, on the row that ends training. */
  public void open(Row row) {
    for (int lane = 0; lane < terms.size(); lane++) {
      Book book = terms.get(lane).particulars().book();
      double capital = terms.get(lane).get(OptionKey.CAPITAL);
      double[] prices = row.conditions().backdrop().prices();
      if (book.inShares() && Double.isInfinite(capital)) {
        card.tally.set(Tally.CAPITAL, lane, book.value(prices, capital));
      }
      if (book.holdsAnything()) {
        double[] weights = book.weights(prices, capital);
        held.set(lane, weights);
        if (!Kernels.isFinite(weights)) {
          fail(lane);
        }
      }
    }
  }

  /**
   * The target that a lane may order, given what its allocator wants or the problem that it poses.
   *
   * @param wanted is replaced by the problem's solution, if there is a problem
   */
  public double[] permit(
      int lane, double[] wanted, @Nullable Optimiser optimiser, Compliance compliance, Row row) {
    if (optimiser == null && (dealt >> lane & 1) == 0) {
      double[] target = wanted.clone();
      compliance.adjust(target, row, terms.get(lane));
      return target;
    }
    boolean now = (delayed >> lane & 1) == 0;
    permitted |= now ? 1 << lane : 0;
    return dealer(lane).decide(wanted, optimiser, compliance, position(lane, row), now);
  }

  /** What stood in the way of a target from {@link #permit}, as diagnostics. */
  Map<String, Double> obstacles(int lane, double[] target, Row row) {
    if ((dealt >> lane & 1) == 0) {
      return Map.of();
    }
    Map<String, Double> found = dealer(lane).unsized(row);
    if (terms.get(lane).countsBreaches() && (permitted >> lane & 1) != 0) {
      found.putAll(dealer(lane).breaches(target, position(lane, row)));
    }
    return found;
  }

  double[] holdings(int lane) {
    return holdings().get(lane, new double[instruments]);
  }

  /**
   * Replaces a lane's holdings, and forgets its waiting orders.
   *
   * @param money what they are worth with their cash; NaN if that is not known
   */
  void hold(int lane, double[] weights, double money) {
    if (status(lane) == Status.OK) {
      holdings().set(lane, weights);
      orders.get(lane).clear();
      if (money > 0) {
        card.tally.set(Tally.CAPITAL, lane, money / card.tally.get(Tally.WEALTH, lane));
      }
    }
  }

  /** What a lane will hold once its waiting orders are traded, but for the drift. */
  double[] ordered(int lane) {
    return orders.get(lane).stream()
        .map(Order::target)
        .reduce(holdings(lane), (earlier, later) -> later);
  }

  private Dealer dealer(int lane) {
    return terms.get(lane).dealer(instruments);
  }

  private Dealer.Position position(int lane, Row row) {
    double[] weights = holdings(lane);
    double capital = card.tally.get(Tally.CAPITAL, lane);
    boolean first =
        card.tally.get(Tally.TURNOVER, lane) == 0
            && !terms.get(lane).particulars().book().holdsAnything()
            && Arrays.stream(weights).allMatch(weight -> weight == 0);
    return new Dealer.Position(
        row,
        weights,
        card.tally.get(Tally.WEALTH, lane)
            * (capital > 0 ? capital : terms.get(lane).get(OptionKey.CAPITAL)),
        first);
  }

  private Lanes holdings() {
    if (undrifted != null) {
      card.scorer.drift(held.array(), held.width(), undrifted, card.growths);
      undrifted = null;
    }
    return held;
  }

  private Lanes gather(int lane, double[] target) {
    if (gathered == null) {
      gathered = new Lanes(instruments, terms.size());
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
    return Kernels.isFinite(target);
  }

  /** The same for all the lanes whose bits are set, each with the same lane of the targets. */
  public void order(int lanes, Lanes targets, Row row) {
    if (targets.length() != instruments || targets.width() != held.width()) {
      throw new IllegalArgumentException("the targets do not fit the ledger");
    }
    for (int left = lanes & card.open() & delayed; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double[] target = targets.get(lane, new double[instruments]);
      if (Kernels.isFinite(target)) {
        long delay = terms.get(lane).get(OptionKey.DELAY);
        orders.get(lane).add(new Order(card.periods() + delay, target));
      } else {
        fail(lane);
      }
    }
    trade(lanes & card.open() & ~delayed, targets, row);
    permitted &= ~lanes;
  }

  /**
   * What would be bought (+) and sold (−) to reach a target now: nothing, if within the band or
   * closed.
   */
  public double[] trades(int lane, double[] wanted, Row row) {
    double[] target = aroundFrozen(lane, wanted, row);
    double[] trades = new double[instruments];
    double turnover = 0;
    for (int j = 0; j < instruments; j++) {
      trades[j] = target[j] - holdings().get(j, lane);
      turnover += Math.abs(trades[j]);
    }
    if (status(lane) != Status.OK || staysPut(lane, turnover, row)) {
      Arrays.fill(trades, 0);
    }
    return trades;
  }

  /** The target as it will be traded. A delayed one meets what is frozen only on its own row. */
  public double[] asOrdered(int lane, double[] wanted, Row row) {
    return (delayed >> lane & 1) == 0 ? aroundFrozen(lane, wanted, row) : wanted;
  }

  private double[] aroundFrozen(int lane, double[] wanted, Row row) {
    if (!row.conditions().anyFrozen() || ((permitted | dealt) >> lane & 1) != 0) {
      return wanted;
    }
    double[] target = wanted.clone();
    FrozenHoldings.allocateAround(
        target, holdings().get(lane, new double[instruments]), row, terms.get(lane).limits());
    return target;
  }

  private void trade(int lanes, Lanes wanted, Row row) {
    if (lanes == 0) {
      return;
    }
    Lanes targets = wanted;
    for (int left = row.conditions().anyFrozen() ? lanes : 0; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      targets = gather(lane, aroundFrozen(lane, wanted.get(lane, new double[instruments]), row));
    }
    int width = held.width();
    double[] returns = banded || dealt != 0 || lanes != (1 << width) - 1 ? null : undrifted;
    if (returns != null) {
      card.scorer.replace(held.array(), targets.array(), width, returns, card.growths, turnovers);
      undrifted = null;
    } else {
      card.scorer.turnover(holdings().array(), targets.array(), width, turnovers);
    }
    int moving = 0;
    for (int left = lanes; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double turnover = turnovers[lane];
      if (!Double.isFinite(turnover)
          && !Kernels.isFinite(targets.get(lane, new double[instruments]))) {
        fail(lane);
      } else if (staysPut(lane, turnover, row)) {
        card.trade(lane, 0);
      } else if ((dealt >> lane & 1) != 0) {
        deal(lane, targets.get(lane, new double[instruments]), turnover, row);
        moving |= 1 << lane;
      } else {
        card.trade(lane, turnover);
        moving |= 1 << lane;
      }
    }
    if (returns == null) {
      held.setSome(moving, targets);
    }
  }

  private void deal(int lane, double[] target, double turnover, Row row) {
    Dealer.Position position = position(lane, row);
    if (terms.get(lane).countsBreaches() && !dealer(lane).breaches(target, position).isEmpty()) {
      card.tally.set(Tally.BREACHES, lane, card.tally.get(Tally.BREACHES, lane) + 1);
    }
    card.trade(lane, turnover, dealer(lane).cost(target, position));
  }

  /**
   * The band never holds back a first purchase, the sale of a leaver, or a return to the limits.
   */
  private boolean staysPut(int lane, double turnover, Row row) {
    return bands[lane] != 0
        && !(turnover > bands[lane])
        && (card.tally.get(Tally.TRADES, lane) != 0
            || terms.get(lane).particulars().book().holdsAnything())
        && mayKeep(lane, row)
        && (!terms.get(lane).countsBreaches()
            || dealer(lane).limits().breaches(held.get(lane, new double[instruments])).isEmpty());
  }

  private boolean mayKeep(int lane, Row row) {
    Limits limits = terms.get(lane).limits();
    boolean everyone = row.mayHoldAll();
    if (everyone && Double.isInfinite(Math.min(limits.maxWeight(), limits.maxGross()))) {
      return true;
    }
    double gross = 0;
    for (int j = 0; j < instruments; j++) {
      double weight = held.get(j, lane);
      boolean barred = !everyone && weight != 0 && !row.mayHold(j);
      if ((barred || Math.abs(weight) > limits.maxWeight() + 1e-12)
          && !row.conditions().isFrozen(j)) {
        return false;
      }
      gross += Math.abs(weight);
    }
    return gross <= limits.maxGross() + 1e-12;
  }

  /** Earns a row's returns on every lane. */
  public void score(Row row) {
    int width = held.width();
    double[] weights = holdings().array();
    if (card.begin(row.conditions().backdrop()) || financed) {
      card.scorer.finance(weights, card.tally.array(), width, fees);
    }
    card.scorer.grow(weights, card.tally.array(), width, row.returns(), card.growths);
    undrifted = drift ? row.returns() : null;
    int open = card.open();
    int lost = card.score(row.conditions().years());
    for (int left = attributions.isEmpty() ? 0 : open; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      attributions
          .get(lane)
          .add(j -> held.get(j, lane), row.returns(), card.growths[lane], card.lastReturn(lane));
    }
    for (int ruined = lost; ruined != 0; ruined &= ruined - 1) {
      empty(Integer.numberOfTrailingZeros(ruined));
    }
    if (delayed != 0) {
      settle(row);
    }
  }

  private void settle(Row row) {
    int due = 0;
    for (int lane = 0; lane < orders.size(); lane++) {
      Order next = orders.get(lane).peek();
      if (next != null && next.due == card.periods()) {
        double[] target = orders.get(lane).remove().target;
        // An instrument that went stale during the wait can no longer be bought.
        if (!row.mayHoldAll()) {
          Arrays.setAll(target, j -> row.mayHold(j) ? target[j] : 0);
        }
        gather(
            lane,
            (dealt >> lane & 1) == 0 ? target : dealer(lane).settle(target, position(lane, row)));
        due |= 1 << lane;
      }
    }
    if (gathered != null) {
      trade(due, gathered, row);
    }
  }

  private void fail(int lane) {
    card.close(lane, Status.FAILED);
    empty(lane);
  }

  private void empty(int lane) {
    orders.get(lane).clear();
    holdings().fill(lane, 0);
  }

  /** The lanes' figures, which portfolios at higher costs can follow. */
  public Scorecard scorecard() {
    return card;
  }

  public Status status(int lane) {
    return card.status(lane);
  }

  /** See {@link Scorecard#lastReturn}. */
  public double lastReturn(int lane) {
    return card.lastReturn(lane);
  }

  /** See {@link Scorecard#excessSum}. */
  public double excessSum(int lane) {
    return card.excessSum(lane);
  }

  /** See {@link Scorecard#excessSquares}. */
  public double excessSquares(int lane) {
    return card.excessSquares(lane);
  }

  public Metrics metrics(int lane) {
    return card.metrics(lane);
  }

  public void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          card.write(out);
          holdings().write(out);
          for (Queue<Order> waiting : orders) {
            out.writeInt(waiting.size());
            for (Order order : waiting) {
              out.writeLong(order.due);
              ArrayIo.writeSized(out, order.target);
            }
          }
          out.writeInt(attributions.size());
          for (Attribution attribution : attributions) {
            attribution.write(out);
          }
        });
  }

  /** Reads what this or an earlier release wrote. */
  public void read(DataInput input) throws IOException {
    PART.read(
        input,
        (in, version) -> {
          if (version == StatePart.UNLABELLED) {
            readUnlabelled(in);
            return;
          }
          card.read(in);
          Lanes stored = new Lanes(Relisting.count(in, instruments), terms.size());
          stored.read(in);
          for (int lane = 0; lane < terms.size(); lane++) {
            held.set(lane, Relisting.values(in, stored.get(lane, new double[stored.length()])));
          }
          for (Queue<Order> waiting : orders) {
            readOrders(in, waiting);
          }
          attributions.clear();
          for (int left = version < 2 ? 0 : in.readInt(); left > 0; left--) {
            attributions.add(Attribution.read(in));
          }
        });
  }

  private void readUnlabelled(DataInput in) throws IOException {
    card.readCounts(in);
    held.read(in);
    Lanes tallies = new Lanes(Tally.FIRST_SIZE, terms.size());
    tallies.read(in);
    for (int lane = 0; lane < terms.size(); lane++) {
      card.readLane(
          lane, tallies.get(lane, new double[Tally.FIRST_SIZE]), in, StatePart.UNLABELLED);
      readOrders(in, orders.get(lane));
    }
  }

  private static void readOrders(DataInput in, Queue<Order> waiting) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      waiting.add(new Order(in.readLong(), Relisting.values(in, ArrayIo.readSized(in))));
    }
  }
}
