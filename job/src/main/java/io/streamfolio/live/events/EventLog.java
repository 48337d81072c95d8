package io.streamfolio.live.events;

import io.streamfolio.market.Action;
import io.streamfolio.numerics.ArrayIo;
import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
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

  /** Numbers the directives. */
  long directives;

  /** The instruments that are halted in every portfolio, also in one that comes later. */
  final Set<String> halted = new TreeSet<>();

  /**
   * The instruments that have yet to tick, by the market's time since when; {@link #TOLD} once that
   * has been said.
   */
  final Map<String, Long> unseen = new TreeMap<>();

  static final long TOLD = Long.MAX_VALUE;

  /** The instruments that have ticked. */
  final Set<String> seen = new HashSet<>();

  /** The same offsets, to read ahead from. */
  public EventLog bookmark() {
    EventLog copy = new EventLog();
    copy.topic = topic;
    copy.offsets.putAll(offsets);
    return copy;
  }

  /** How a log is written. Version 1 ends with the last ticks. */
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
    public int version() {
      return 2;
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
      out.writeLong(log.directives);
      for (Set<String> names : List.of(log.halted, log.seen, log.unseen.keySet())) {
        ArrayIo.writeTexts(out, names);
      }
      for (long since : log.unseen.values()) {
        out.writeLong(since);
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
      if (version >= 2) {
        log.directives = in.readLong();
        log.halted.addAll(ArrayIo.readTexts(in));
        log.seen.addAll(ArrayIo.readTexts(in));
        for (String name : ArrayIo.readTexts(in)) {
          log.unseen.put(name, in.readLong());
        }
      }
      return log;
    }
  }
}
