package io.streamfolio.sweep;

import static io.streamfolio.selection.Trials.BLOCKS;

import io.streamfolio.accounting.Ledger;
import io.streamfolio.accounting.Row;
import io.streamfolio.accounting.Status;
import io.streamfolio.accounting.Terms;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.selection.Trials;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** The record of a slot's lanes under one variant: their ledger, blocks and recent form. */
final class Book implements Stateful {
  final Terms terms;

  private final int variant;
  private final int[] points;
  private final Ledger ledger;
  private final long training;
  private final long scoredRows;
  private final @Nullable Form form;

  /** The running sums at the end of each block, by lane and then by block. */
  private final double[] sums;

  private final double[] squares;
  private int block;
  private long blockEnd;

  /** Rows left until the next decision; 0 on its own row. */
  private long countdown;

  Book(Space space, Slot slot, int variant) {
    this.variant = variant;
    terms = space.variants().get(variant);
    points =
        Arrays.stream(slot.specs()).map(spec -> space.point(slot.grid(), spec, variant)).toArray();
    ledger = new Ledger(space.sweep().instruments(), Collections.nCopies(points.length, terms));
    training = terms.training();
    scoredRows = space.sweep().scoredRows();
    form = terms.walksForward() ? new Form(points.length, terms) : null;
    boolean endless = space.sweep().rows() == Sweep.ENDLESS;
    sums = new double[endless ? 0 : points.length * BLOCKS];
    squares = new double[sums.length];
    blockEnd = endless ? Long.MAX_VALUE : Trials.blockEnd(0, scoredRows);
    countdown = training + 1;
  }

  /** Earns the next row, and says whether a decision follows it. */
  boolean score(Row row) {
    countdown = (countdown == 0 ? terms.rebalance() : countdown) - 1;
    if (row.number() > training) {
      ledger.score(row);
      if (form != null) {
        form.add(ledger, decides());
      }
    }
    while (row.number() - training == blockEnd) {
      closeBlock();
    }
    return decides();
  }

  boolean decides() {
    return countdown == 0;
  }

  private void closeBlock() {
    for (int lane = 0; lane < points.length; lane++) {
      sums[lane * BLOCKS + block] = ledger.excessSum(lane);
      squares[lane * BLOCKS + block] = ledger.excessSquares(lane);
    }
    block++;
    blockEnd = block == BLOCKS ? Long.MAX_VALUE : Trials.blockEnd(block, scoredRows);
  }

  void order(int lane, double[] weights, Row row) {
    var unused = ledger.order(lane, weights, row);
  }

  /** Puts a lane forward to be held next, if the sweep walks forward and the lane is still open. */
  void nominate(int lane, double[] target, Row row, Ballot ballot) {
    if (form != null && ledger.status(lane) == Status.OK) {
      ballot.offer(row.number(), variant, points[lane], form.sharpe(lane), target);
    }
  }

  Outcome outcome(int lane) {
    return new Outcome(
        points[lane], ledger.metrics(lane), byBlock(sums, lane), byBlock(squares, lane));
  }

  private static double[] byBlock(double[] running, int lane) {
    double[] own = Arrays.copyOfRange(running, lane * BLOCKS, (lane + 1) * BLOCKS);
    for (int b = BLOCKS - 1; b > 0; b--) {
      own[b] -= own[b - 1];
    }
    return own;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ledger.write(out);
    out.writeInt(block);
    out.writeLong(blockEnd);
    out.writeLong(countdown);
    ArrayIo.write(out, sums, squares);
    if (form != null) {
      form.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    ledger.read(in);
    block = in.readInt();
    blockEnd = in.readLong();
    countdown = in.readLong();
    ArrayIo.read(in, sums, squares);
    if (form != null) {
      form.read(in);
    }
  }
}
