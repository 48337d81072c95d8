package io.streamfolio.operators.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.sweep.run.Stateful;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class SweepStateTest {
  private static final class Tally implements Stateful {
    long count;

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeLong(count);
    }

    @Override
    public void read(DataInput in) throws IOException {
      count = in.readLong();
    }
  }

  private static final class Slot implements ValueState<SweepState> {
    SweepState value;

    @Override
    public SweepState value() {
      return value;
    }

    @Override
    public void update(SweepState next) {
      value = next;
    }

    @Override
    public void clear() {
      value = null;
    }
  }

  @Test
  void aCheckpointKeepsTheBytesAndTheJobGoesOnWithThePartItself() throws IOException {
    SweepState.Format format = new SweepState.Format();
    Slot state = new Slot();
    Tally live = new Tally();
    live.count = 7;
    SweepState.put(state, live);
    SweepState checkpointed = state.value();

    state.update(format.copy(checkpointed));
    assertThat(SweepState.get(state, Tally.class, Tally::new)).isSameAs(live);
    live.count++;

    DataOutputSerializer saved = new DataOutputSerializer(16);
    format.write(checkpointed, saved);
    state.update(format.read(new DataInputDeserializer(saved.getCopyOfBuffer()), format.version()));
    assertThat(SweepState.get(state, Tally.class, Tally::new).count).isEqualTo(7);
  }
}
