package io.streamfolio.operators.state;

import io.streamfolio.operators.StateCodec;
import io.streamfolio.sweep.run.Stateful;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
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
  private final byte[] bytes;
  private final @Nullable Stateful part;

  private SweepState(byte[] bytes, @Nullable Stateful part) {
    this.bytes = bytes;
    this.part = part;
  }

  public static ValueState<SweepState> state(RuntimeContext context, String name) {
    return context.getState(new ValueStateDescriptor<>(name, new Format().typeInformation()));
  }

  /** The current key's part, to be changed in place and then given to {@link #put}. */
  public static <T extends Stateful> T get(
      ValueState<SweepState> state, Class<T> type, Supplier<T> fresh) throws IOException {
    SweepState held = state.value();
    if (held != null && held.part != null) {
      return type.cast(held.part);
    }
    T part = fresh.get();
    if (held != null) {
      part.read(new DataInputDeserializer(held.bytes));
    }
    return part;
  }

  public static void put(ValueState<SweepState> state, Stateful part) throws IOException {
    state.update(new SweepState(new byte[0], part));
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
    public void write(SweepState held, DataOutput out) throws IOException {
      DataOutputSerializer saved = new DataOutputSerializer(1 << 12);
      if (held.part != null) {
        held.part.write(saved);
      } else {
        saved.write(held.bytes);
      }
      out.writeInt(saved.length());
      out.write(saved.getSharedBuffer(), 0, saved.length());
    }

    @Override
    public SweepState read(DataInput in, int version) throws IOException {
      byte[] bytes = new byte[in.readInt()];
      in.readFully(bytes);
      return new SweepState(bytes, null);
    }
  }
}
