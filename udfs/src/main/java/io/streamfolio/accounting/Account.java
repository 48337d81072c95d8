package io.streamfolio.accounting;

import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;

/** How a lane of a {@link Ledger} stands. Once closed it keeps its last tally, and runs empty. */
@SuppressWarnings("EnumOrdinal") // The stored state has the status by ordinal.
final class Account {
  /** A target that waits out its delay. */
  @SuppressWarnings("ArrayRecordComponent")
  record Order(long due, double[] target) {}

  final Terms terms;
  final double cost;
  final double band;
  final long delay;
  final Queue<Order> orders = new ArrayDeque<>(0);
  Status status = Status.OK;
  long closedAfter;
  double[] closingTally = new double[0];

  Account(Terms terms) {
    this.terms = terms;
    cost = terms.number(Option.COST_BPS) * 1e-4;
    band = terms.number(Option.BAND);
    delay = (long) terms.number(Option.DELAY);
  }

  void close(Status reason, long periods, double[] tally) {
    status = reason;
    closedAfter = periods;
    closingTally = tally;
    orders.clear();
  }

  void write(DataOutput out) throws IOException {
    out.writeByte(status.ordinal());
    if (status != Status.OK) {
      out.writeLong(closedAfter);
      ArrayIo.writeSized(out, closingTally);
    }
    out.writeInt(orders.size());
    for (Order order : orders) {
      out.writeLong(order.due);
      ArrayIo.writeSized(out, order.target);
    }
  }

  void read(DataInput in) throws IOException {
    status = Status.values()[in.readByte()];
    if (status != Status.OK) {
      closedAfter = in.readLong();
      closingTally = Tally.completed(ArrayIo.readSized(in), terms.cashReturn());
    }
    for (int left = in.readInt(); left > 0; left--) {
      orders.add(new Order(in.readLong(), ArrayIo.readSized(in)));
    }
  }
}
