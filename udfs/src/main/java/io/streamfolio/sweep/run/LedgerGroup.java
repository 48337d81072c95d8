package io.streamfolio.sweep.run;

import static io.streamfolio.selection.Trials.BLOCKS;

import io.streamfolio.StatePart;
import io.streamfolio.accounting.Event;
import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.Metrics;
import io.streamfolio.accounting.RiskControl;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.numerics.Lanes;
import io.streamfolio.selection.Trials;
import io.streamfolio.sweep.plan.ParameterSpace;
import io.streamfolio.sweep.plan.Sweep;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Up to eight backtests of one rule in the lanes of a ledger, under any terms. */
final class LedgerGroup {
  private static final StatePart PART = new StatePart("backtests", 1);

  private final int[] points;
  private final int[] variants;

  /** Each backtest's lane of the rule. */
  private final int[] sources;

  private final List<Terms> terms;
  private final List<String> names;
  private final boolean traced;
  private final Schedule schedule;
  private final Ledger ledger;
  private final long training;
  private final long scoredRows;

  /** Whether the lanes are the rule's own. */
  private final boolean inOrder;

  private final boolean restricted;

  /** Empty unless the sweep walks forward. */
  private final List<TrailingSharpe> trailing;

  /** The running sums at the end of each block, by lane and then by block. */
  private final double[] sums;

  private final double[] squares;
  private int block;
  private long blockEnd;

  LedgerGroup(ParameterSpace space, int[] points, int[] sources, boolean traced) {
    this.points = points;
    this.sources = sources;
    this.traced = traced;
    variants = Arrays.stream(points).map(space::variantOf).toArray();
    terms = Arrays.stream(points).mapToObj(space::terms).toList();
    names = traced ? Arrays.stream(points).mapToObj(Integer::toString).toList() : List.of();
    schedule = new Schedule(terms);
    ledger = new Ledger(space.sweep().instruments(), terms);
    training = terms.get(0).training();
    scoredRows = space.sweep().scoredRows();
    inOrder = IntStream.range(0, sources.length).allMatch(lane -> sources[lane] == lane);
    restricted = terms.stream().anyMatch(RiskControl::restricts);
    boolean walks = terms.get(0).walksForward() && !traced;
    trailing = walks ? terms.stream().map(TrailingSharpe::new).toList() : List.of();
    boolean endless = space.sweep().rows() == Sweep.ENDLESS;
    sums = new double[endless ? 0 : points.length * BLOCKS];
    squares = new double[sums.length];
    blockEnd = endOfBlock();
  }

  private long endOfBlock() {
    return sums.length == 0 || block == BLOCKS
        ? Long.MAX_VALUE
        : Trials.blockEnd(block, scoredRows);
  }

  /**
   * Earns the next row, and trades in the lanes that decide on it.
   *
   * @param wanted only read at a decision
   */
  void accept(Row row, Targets wanted, RiskControl risk, Scratch scratch, Outlets outlets) {
    int due = schedule.due(row.number());
    if (row.number() > training) {
      ledger.score(row);
      for (int lane = 0; lane < trailing.size(); lane++) {
        trailing.get(lane).add(ledger.lastReturn(lane), (due >> lane & 1) != 0);
      }
      if (traced) {
        reportReturns(row, outlets);
      }
    }
    while (row.number() - training == blockEnd) {
      closeBlock();
    }
    if (due != 0) {
      decide(due, row, wanted, risk, scratch, outlets);
    }
  }

  private void closeBlock() {
    for (int lane = 0; lane < points.length; lane++) {
      sums[lane * BLOCKS + block] = ledger.excessSum(lane);
      squares[lane * BLOCKS + block] = ledger.excessSquares(lane);
    }
    block++;
    blockEnd = endOfBlock();
  }

  private void decide(
      int due, Row row, Targets wanted, RiskControl risk, Scratch scratch, Outlets outlets) {
    boolean permitted = !restricted && row.mayHoldAll();
    Lanes targets = wanted.weights;
    if (!permitted || !inOrder || (targets.width() == 1) != (points.length == 1)) {
      targets = gather(due, wanted.weights, scratch.adjusted(points.length));
    }
    if (!permitted) {
      risk.adjust(due, targets, row, terms);
    }
    if (traced) {
      reportDecisions(due, row, targets, wanted, outlets);
    } else {
      ledger.order(due, targets, row);
    }
    if (!trailing.isEmpty()) {
      nominate(due, row, wanted.weights, outlets.ballot());
    }
  }

  private Lanes gather(int due, Lanes wanted, Lanes targets) {
    if (inOrder && wanted.width() == targets.width()) {
      targets.set(wanted);
    } else if (wanted.width() == 1) {
      targets.setAll(wanted);
    } else {
      for (int left = due; left != 0; left &= left - 1) {
        int lane = Integer.numberOfTrailingZeros(left);
        targets.set(lane, wanted, sources[lane]);
      }
    }
    return targets;
  }

  /** Puts forward each lane that is still open, to be held next. */
  private void nominate(int due, Row row, Lanes wanted, Ballot ballot) {
    for (int left = due; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double sharpe = trailing.get(lane).sharpe();
      if (ledger.status(lane) == Status.OK
          && ballot.leads(row.number(), variants[lane], points[lane], sharpe)) {
        double[] target = wanted.get(sources[lane], new double[wanted.length()]);
        ballot.offer(row.number(), variants[lane], points[lane], sharpe, target);
      }
    }
  }

  private void reportReturns(Row row, Outlets outlets) {
    for (int lane = 0; lane < points.length; lane++) {
      double value = ledger.lastReturn(lane);
      if (ledger.status(lane) == Status.OK || !Double.isNaN(value)) {
        outlets.events().accept(new Event.Scored(names.get(lane), row.time(), value));
      }
    }
  }

  private void reportDecisions(int due, Row row, Lanes targets, Targets wanted, Outlets outlets) {
    for (int left = due; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double[] weights = targets.get(lane, new double[targets.length()]);
      double[] trades = ledger.trades(lane, weights, row);
      if (ledger.order(lane, weights, row)) {
        Map<String, Double> tuned = wanted.diagnostics.get(sources[lane]);
        outlets
            .events()
            .accept(
                new Event.Decided(
                    names.get(lane), row.time(), weights, trades, tuned, ledger.metrics(lane)));
      }
    }
  }

  void finish(Outlets outlets) {
    for (int lane = 0; lane < points.length; lane++) {
      Metrics metrics = ledger.metrics(lane);
      if (traced) {
        outlets.events().accept(new Event.Finished(names.get(lane), metrics));
      } else {
        outlets
            .outcomes()
            .accept(
                new Outcome(points[lane], metrics, byBlock(sums, lane), byBlock(squares, lane)));
      }
    }
  }

  private static double[] byBlock(double[] running, int lane) {
    double[] own = Arrays.copyOfRange(running, lane * BLOCKS, (lane + 1) * BLOCKS);
    for (int b = BLOCKS - 1; b > 0; b--) {
      own[b] -= own[b - 1];
    }
    return own;
  }

  void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          ledger.write(out);
          out.writeInt(block);
          ArrayIo.write(out, sums, squares);
          for (TrailingSharpe lane : trailing) {
            lane.write(out);
          }
        });
  }

  void read(DataInput in) throws IOException {
    PART.read(in, this::read);
  }

  private void read(DataInput in, int version) throws IOException {
    ledger.read(in);
    block = in.readInt();
    blockEnd = endOfBlock();
    if (version == StatePart.UNLABELLED) {
      // The block's end and the rows until a decision, which follow from the rest.
      in.readFully(new byte[2 * Long.BYTES]);
      TrailingSharpe.read(in, trailing);
      return;
    }
    ArrayIo.read(in, sums, squares);
    for (TrailingSharpe lane : trailing) {
      TrailingSharpe.read(in, List.of(lane));
    }
  }
}
