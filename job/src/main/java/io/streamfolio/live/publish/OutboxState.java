package io.streamfolio.live.publish;

import io.streamfolio.operators.StateCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What a checkpoint knows of the output topics, and the messages that may not be on them yet. */
public final class OutboxState {
  /** A partition. Its topic's id tells it from one of an earlier topic of the same name. */
  record Place(String topicId, int partition) {}

  String job = "";

  /** The run that last compared this state with the topics; empty if none has. */
  String run = "";

  /** All that lies before these offsets is accounted for here. */
  final Map<Place, Long> offsets = new HashMap<>();

  /** Each portfolio's last sequence on the topic, or -1. */
  final Map<String, Long> published = new HashMap<>();

  /** For a portfolio that the topic is ahead of, the last allocation there. */
  final Map<String, byte[]> awaited = new HashMap<>();

  /** How often each rejection is on the topic ahead of the job, by its identity. */
  final Map<String, Integer> foundRejections = new HashMap<>();

  /** The portfolios of which Kafka has refused an allocation. */
  final Set<String> failed = new HashSet<>();

  final Deque<Outgoing> waiting = new ArrayDeque<>();

  OutboxState() {}

  OutboxState copy() {
    OutboxState copy = new OutboxState();
    copy.job = job;
    copy.run = run;
    copy.offsets.putAll(offsets);
    copy.published.putAll(published);
    copy.awaited.putAll(awaited);
    copy.foundRejections.putAll(foundRejections);
    copy.failed.addAll(failed);
    copy.waiting.addAll(waiting);
    return copy;
  }

  /**
   * How the state is written. From version 2 on, a checkpoint has the waiting messages apart from
   * it.
   */
  public static final class Format implements StateCodec<OutboxState> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "outbox";
    }

    @Override
    public Class<OutboxState> type() {
      return OutboxState.class;
    }

    @Override
    public int version() {
      return 2;
    }

    @Override
    public OutboxState copy(OutboxState state) {
      return state.copy();
    }

    @Override
    public void write(OutboxState state, DataOutput out) throws IOException {
      out.writeUTF(state.job);
      out.writeUTF(state.run);
      out.writeInt(state.offsets.size());
      for (Map.Entry<Place, Long> offset : state.offsets.entrySet()) {
        out.writeUTF(offset.getKey().topicId);
        out.writeInt(offset.getKey().partition);
        out.writeLong(offset.getValue());
      }
      out.writeInt(state.published.size());
      for (Map.Entry<String, Long> last : state.published.entrySet()) {
        byte[] awaited = state.awaited.getOrDefault(last.getKey(), new byte[0]);
        new Outgoing(last.getKey(), last.getValue(), awaited).write(out);
        out.writeBoolean(state.failed.contains(last.getKey()));
      }
      out.writeInt(state.foundRejections.size());
      for (Map.Entry<String, Integer> found : state.foundRejections.entrySet()) {
        out.writeUTF(found.getKey());
        out.writeInt(found.getValue());
      }
      out.writeInt(state.waiting.size());
      for (Outgoing message : state.waiting) {
        message.write(out);
      }
    }

    @Override
    public OutboxState read(DataInput in, int version) throws IOException {
      OutboxState state = new OutboxState();
      state.job = in.readUTF();
      state.run = in.readUTF();
      for (int left = in.readInt(); left > 0; left--) {
        state.offsets.put(new Place(in.readUTF(), in.readInt()), in.readLong());
      }
      for (int left = in.readInt(); left > 0; left--) {
        Outgoing last = Outgoing.read(in);
        state.published.put(last.key(), last.sequence());
        if (last.value().length > 0) {
          state.awaited.put(last.key(), last.value());
        }
        if (in.readBoolean()) {
          state.failed.add(last.key());
        }
      }
      for (int left = in.readInt(); left > 0; left--) {
        state.foundRejections.put(in.readUTF(), in.readInt());
      }
      for (int left = in.readInt(); left > 0; left--) {
        state.waiting.add(Outgoing.read(in));
      }
      return state;
    }
  }
}
