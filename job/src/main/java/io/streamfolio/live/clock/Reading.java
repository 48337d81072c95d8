package io.streamfolio.live.clock;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * How far a partition has been read, and whether ticks were lost on the way. Offsets also jump at
 * commit markers and aborted ticks, so a jump is a hole only if the broker has deleted its start.
 */
final class Reading {
  /** Offsets that were passed over, and when a survey first came after that. */
  record Jump(long from, long to, long noticed) {}

  /** The offset after the last message. */
  long next;

  /** Oldest first, until a later survey has cleared them. */
  private final List<Jump> jumps = new ArrayList<>(0);

  void read(long offset, int count) {
    if (offset > next) {
      jumps.add(new Jump(next, offset, PartitionTime.NONE));
    }
    next = Math.max(next, offset + count);
  }

  /**
   * The holes that a survey shows.
   *
   * @param starting whether nothing was read yet. Later, deleted ticks may still be on their way.
   */
  List<Jump> check(Survey survey, int number, boolean starting, long now) {
    Survey.Partition partition = survey.partitions().get(number);
    long first = partition.first();
    if (starting && first > next) {
      read(first, 0);
      next = first;
    }
    List<Jump> holes = new ArrayList<>(0);
    List<Jump> open = new ArrayList<>(0);
    for (Jump jump : jumps) {
      if (first > jump.from) {
        holes.add(new Jump(jump.from, Math.min(jump.to, first), now));
      } else if (jump.noticed == PartitionTime.NONE) {
        open.add(new Jump(jump.from, jump.to, now));
      } else if (survey.asked() <= jump.noticed) {
        open.add(jump);
      }
    }
    jumps.clear();
    jumps.addAll(open);
    if (first <= next) {
      // Else a last commit marker would look like a tick once it has expired.
      next = Math.max(next, partition.emptyUntil());
    }
    return holes;
  }

  void writeJumps(DataOutput out) throws IOException {
    out.writeInt(jumps.size());
    for (Jump jump : jumps) {
      out.writeLong(jump.from);
      out.writeLong(jump.to);
    }
  }

  void readJumps(DataInput in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      jumps.add(new Jump(in.readLong(), in.readLong(), PartitionTime.NONE));
    }
  }
}
