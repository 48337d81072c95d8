package io.streamfolio.operators.state;

import io.streamfolio.operators.StateCodec;
import io.streamfolio.sweep.run.Stateful;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Supplier;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * A part of a sweep in keyed state. Only its operator's plan knows the part's shape, so after a
 * restore it stays bytes until that operator asks for it.
 */
public final class SweepState {
  private byte[] bytes;
  private int length;
  private @Nullable Stateful part;

  private SweepState(byte[] bytes, @Nullable Stateful part) {
    this.bytes = bytes;
    length = bytes.length;
    this.part = part;
  }

  public static ValueState<SweepState> state(RuntimeContext context, String name) {
    return context.getState(new ValueStateDescriptor<>(name, new Format().typeInformation()));
  }

  /** The current key's part, to be changed in place and then given to {@link #put}. */
  public static <T extends Stateful> T get(
      ValueState<SweepState> state, Class<T> type, Supplier<T> fresh) throws IOException {
    SweepState stored = state.value();
    if (stored != null && stored.part != null) {
      return type.cast(stored.part);
    }
    T part = fresh.get();
    if (stored != null) {
      part.read(new DataInputDeserializer(stored.bytes));
    }
    return part;
  }

  public static void put(ValueState<SweepState> state, Stateful part) throws IOException {
    state.update(new SweepState(new byte[0], part));
  }

  /**
   * Flink copies a state that a checkpoint still has to write. The checkpoint needs only bytes, so
   * the copy takes the part itself, and memory never holds it more than twice.
   */
  private synchronized SweepState handOver() throws IOException {
    SweepState copy = new SweepState(bytes, part);
    if (part != null) {
      DataOutputSerializer saved = new DataOutputSerializer(size(part) + 1);
      part.write(saved);
      bytes = saved.getSharedBuffer();
      length = saved.length();
      part = null;
    } else {
      copy.length = length;
    }
    return copy;
  }

  private synchronized void write(DataOutput out) throws IOException {
    if (part != null) {
      out.writeInt(size(part));
      part.write(out);
    } else {
      out.writeInt(length);
      out.write(bytes, 0, length);
    }
  }

  private static int size(Stateful part) throws IOException {
    DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
    part.write(counter);
    return counter.size();
  }

  /** How it is written. It lasts for one run of a sweep, which never resumes in another release. */
  public static final class Format implements StateCodec<SweepState> {
    private static final long serialVersionUID = 1;

    @Override
    public String id() {
      return "sweep";
    }

    @Override
    public Class<SweepState> type() {
      return SweepState.class;
    }

    @Override
    public int version() {
      return 2;
    }

    @Override
    public void write(SweepState stored, DataOutput out) throws IOException {
      stored.write(out);
    }

    @Override
    public SweepState copy(SweepState stored) throws IOException {
      return stored.handOver();
    }

    @Override
    public SweepState read(DataInput in, int version) throws IOException {
      byte[] bytes = new byte[in.readInt()];
      in.readFully(bytes);
      return new SweepState(bytes, null);
    }
  }
}
