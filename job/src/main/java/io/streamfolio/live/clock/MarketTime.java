package io.streamfolio.live.clock;

import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The state of a {@link MarketClock}. Times are epoch milliseconds. */
public final class MarketTime {
  public final List<PartitionTime> partitions = new ArrayList<>();

  /**
   * Bars that end by this time are closed. Flink forgets its watermark at a restore; this stays.
   */
  public long closed = PartitionTime.NONE;

  /** The latest time that any partition has shown. */
  public long newest = PartitionTime.NONE;

  /** The time of the latest tick, which may be a little ahead of {@code newest}. */
  public long lastTick = PartitionTime.NONE;

  /** The broker's id of the topic that the offsets belong to; empty until it is known. */
  public String topicId = "";

  public MarketTime() {}

  public long[] offsets() {
    return partitions.stream().mapToLong(partition -> partition.reading.next).toArray();
  }

  /** A new job starts at the oldest ticks that are left, and has lost none before those. */
  public void begin(Survey survey) {
    topicId = survey.topicId();
    for (int number = 0; number < survey.partitions().size(); number++) {
      Reading reading = partition(number).reading;
      reading.next = Math.max(reading.next, survey.partitions().get(number).first());
    }
  }

  PartitionTime partition(int number) {
    while (partitions.size() <= number) {
      partitions.add(new PartitionTime(closed));
    }
    return partitions.get(number);
  }

  /** How the state is written. Version 1 has no jumps in the offsets. */
  public static final class Format implements StateCodec<MarketTime> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "market-time";
    }

    @Override
    public Class<MarketTime> type() {
      return MarketTime.class;
    }

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(MarketTime time, DataOutput out) throws IOException {
      out.writeUTF(time.topicId);
      out.writeLong(time.closed);
      out.writeLong(time.newest);
      out.writeLong(time.lastTick);
      out.writeInt(time.partitions.size());
      for (PartitionTime partition : time.partitions) {
        partition.write(out);
      }
    }

    @Override
    public MarketTime read(DataInput in, int version) throws IOException {
      MarketTime time = new MarketTime();
      time.topicId = in.readUTF();
      time.closed = in.readLong();
      time.newest = in.readLong();
      time.lastTick = in.readLong();
      for (int left = in.readInt(); left > 0; left--) {
        time.partitions.add(PartitionTime.read(in, version));
      }
      return time;
    }
  }
}
