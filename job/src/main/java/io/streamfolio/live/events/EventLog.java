package io.streamfolio.live.events;

import io.streamfolio.market.Action;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** What a job has taken from the events topic. */
public final class EventLog {

  String topic = "";

  /** The next offset to read, by partition. */
  final Map<Integer, Long> offsets = new TreeMap<>();

  /** Every rename, all that are still to come, and the latest of the others. */
  final NavigableSet<Action> actions = new TreeSet<>();

  /** The time of each instrument's latest tick that was in a bar. */
  final Map<String, long[]> lastTicks = new HashMap<>();

  /** How a log is written. */
  public static final class Format implements StateCodec<EventLog> {

    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "event-log";
    }

    @Override
    public Class<EventLog> type() {
      return EventLog.class;
    }

    @Override
    public void write(EventLog log, DataOutput out) throws IOException {
      out.writeUTF(log.topic);
      out.writeInt(log.offsets.size());
      for (Map.Entry<Integer, Long> offset : log.offsets.entrySet()) {
        out.writeInt(offset.getKey());
        out.writeLong(offset.getValue());
      }
      Action.write(log.actions, out);
      out.writeInt(log.lastTicks.size());
      for (Map.Entry<String, long[]> last : log.lastTicks.entrySet()) {
        out.writeUTF(last.getKey());
        out.writeLong(last.getValue()[0]);
      }
    }

    @Override
    public EventLog read(DataInput in, int version) throws IOException {
      EventLog log = new EventLog();
      log.topic = in.readUTF();
      for (int left = in.readInt(); left > 0; left--) {
        log.offsets.put(in.readInt(), in.readLong());
      }
      log.actions.addAll(Action.readAll(in));
      for (int left = in.readInt(); left > 0; left--) {
        log.lastTicks.put(in.readUTF(), new long[] {in.readLong()});
      }
      return log;
    }
  }
}
