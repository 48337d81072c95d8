package io.streamfolio.live.clock;

import io.streamfolio.live.wire.Message;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Where time stands in one partition of the tick topic. Times are epoch milliseconds. */
public final class PartitionTime {
  /** Before any time that a tick can have, and safe to subtract from. */
  public static final long NONE = Long.MIN_VALUE / 4;

  final Reading reading = new Reading();

  /** The latest time that its ticks have shown. */
  long newest = NONE;

  /** Bars that end by this time take no more of its ticks. */
  long floor;

  /** A tick that leapt ahead and waits to be confirmed, and then any that spoke against it. */
  public final List<Message> held = new ArrayList<>(0);

  /** The time of the first held tick. */
  long leap;

  /** Whether a tick came since the last survey. This and the next are not kept in checkpoints. */
  boolean active = true;

  long silentSince;

  PartitionTime(long floor) {
    this.floor = floor;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(floor);
    out.writeLong(reading.next);
    out.writeLong(newest);
    out.writeLong(leap);
    out.writeInt(held.size());
    for (Message message : held) {
      message.write(out);
    }
    reading.writeJumps(out);
  }

  static PartitionTime read(DataInput in, int version) throws IOException {
    PartitionTime partition = new PartitionTime(in.readLong());
    partition.reading.next = in.readLong();
    partition.newest = in.readLong();
    partition.leap = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      partition.held.add(Message.read(in));
    }
    if (version > 1) {
      partition.reading.readJumps(in);
    }
    return partition;
  }
}
