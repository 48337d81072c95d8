package io.streamfolio.sweep.run;

import static io.streamfolio.selection.Trials.BLOCKS;

import io.streamfolio.StatePart;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Scorecard;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import io.streamfolio.mandate.Compliance;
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

/** Up to eight backtests of one rule, under any terms: their schedules, blocks and recent form. */
abstract class BacktestGroup {
  private static final StatePart PART = new StatePart("backtests", 1);

  final int[] points;

  /** Each backtest's lane of the rule. */
  final int[] sources;

  final List<Terms> terms;
  private final int[] variants;
  private final Schedule schedule;
  private final long training;
  private final long scoredRows;

  /** Empty unless the sweep walks forward. */
  private final TrailingSharpe[] trailing;

  /** The running sums at the end of each block, by lane and then by block. */
  private final double[] sums;

  private final double[] squares;
  private int block;
  private long blockEnd;

  BacktestGroup(ParameterSpace space, int[] points, int[] sources) {
    this.points = points;
    this.sources = sources;
    variants = Arrays.stream(points).map(space::variantOf).toArray();
    terms = Arrays.stream(points).mapToObj(space::terms).toList();
    schedule = new Schedule(terms);
    training = terms.get(0).training();
    scoredRows = space.sweep().scoredRows();
    trailing =
        terms.stream()
            .filter(Terms::walksForward)
            .map(TrailingSharpe::new)
            .toArray(TrailingSharpe[]::new);
    boolean endless = space.sweep().rows() == Sweep.ENDLESS;
    sums = new double[endless ? 0 : points.length * BLOCKS];
    squares = new double[sums.length];
    blockEnd = endOfBlock();
  }

  abstract Scorecard card();

  /** Takes the row that ends training, before any decision on it. */
  void open(Row row) {}

  abstract void score(Row row, Outlets outlets);

  /** Trades in the lanes whose bits are set. */
  abstract void decide(
      int due, Row row, Targets wanted, Compliance compliance, Scratch scratch, Outlets outlets);

  abstract void writeLedger(DataOutput out) throws IOException;

  abstract void readLedger(DataInput in) throws IOException;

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
  final void accept(
      Row row, Targets wanted, Compliance compliance, Scratch scratch, Outlets outlets) {
    int due = schedule.due(row);
    if (row.number() > training) {
      score(row, outlets);
      for (int lane = 0; lane < trailing.length; lane++) {
        trailing[lane].add(card().lastExcess(lane), (due >> lane & 1) != 0);
      }
    } else if (row.number() == training) {
      open(row);
    }
    while (row.number() - training == blockEnd) {
      closeBlock();
    }
    if (due != 0) {
      decide(due, row, wanted, compliance, scratch, outlets);
      if (trailing.length > 0) {
        nominate(due, row, wanted.weights, outlets.ballot());
      }
    }
  }

  private void closeBlock() {
    for (int lane = 0; lane < points.length; lane++) {
      sums[lane * BLOCKS + block] = card().excessSum(lane);
      squares[lane * BLOCKS + block] = card().excessSquares(lane);
    }
    block++;
    blockEnd = endOfBlock();
  }

  /** Puts forward each lane that is still open, to be held next. */
  private void nominate(int due, Row row, Lanes wanted, Ballot ballot) {
    for (int left = due; left != 0; left &= left - 1) {
      int lane = Integer.numberOfTrailingZeros(left);
      double sharpe = trailing[lane].sharpe();
      if (terms.get(lane).blends() && card().status(lane) == Status.OK && !Double.isNaN(sharpe)) {
        ballot.mix(
            row.number(),
            variants[lane],
            trailing[lane].weight(),
            wanted.get(sources[lane], new double[wanted.length()]));
      }
      if (card().status(lane) == Status.OK
          && ballot.leads(row.number(), variants[lane], points[lane], sharpe)) {
        double[] target = wanted.get(sources[lane], new double[wanted.length()]);
        ballot.offer(row.number(), variants[lane], points[lane], sharpe, target);
      }
    }
  }

  void finish(Outlets outlets) {
    for (int lane = 0; lane < points.length; lane++) {
      outlets
          .outcomes()
          .accept(
              new Outcome(
                  points[lane], card().metrics(lane), byBlock(sums, lane), byBlock(squares, lane)));
    }
  }

  private static double[] byBlock(double[] running, int lane) {
    double[] own = Arrays.copyOfRange(running, lane * BLOCKS, (lane + 1) * BLOCKS);
    for (int b = BLOCKS - 1; b > 0; b--) {
      own[b] -= own[b - 1];
    }
    return own;
  }

  final void write(DataOutput output) throws IOException {
    PART.write(
        output,
        out -> {
          writeLedger(out);
          out.writeInt(block);
          ArrayIo.write(out, sums, squares);
          for (TrailingSharpe lane : trailing) {
            lane.write(out);
          }
        });
  }

  final void read(DataInput in) throws IOException {
    PART.read(in, this::read);
  }

  private void read(DataInput in, int version) throws IOException {
    readLedger(in);
    block = in.readInt();
    blockEnd = endOfBlock();
    if (version == StatePart.UNLABELLED) {
      // The block's end and the rows until a decision, which follow from the rest.
      in.readFully(new byte[2 * Long.BYTES]);
      TrailingSharpe.read(in, List.of(trailing));
      return;
    }
    ArrayIo.read(in, sums, squares);
    for (TrailingSharpe lane : trailing) {
      TrailingSharpe.read(in, List.of(lane));
    }
  }
}
