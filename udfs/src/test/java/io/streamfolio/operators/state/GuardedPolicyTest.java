package io.streamfolio.operators.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.streamfolio.accounting.Policy;
import io.streamfolio.accounting.Row;
import io.streamfolio.numerics.ArrayIo;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuardedPolicyTest {
  private static final int AFTER = 0x12345678;

  /** Its state spans several pieces of an enclosure. */
  private static final class Fragile implements Policy {
    final double[] state = new double[5000];
    private final String failsIn;

    Fragile(String failsIn) {
      this.failsIn = failsIn;
      step("constructor");
    }

    private void step(String method) {
      if (method.equals(failsIn)) {
        throw new NoClassDefFoundError("in " + method);
      }
    }

    @Override
    public void observe(Row row) {}

    @Override
    public void target(double[] weights) {
      step("target");
    }

    @Override
    public Map<String, Double> diagnostics() {
      step("diagnostics");
      return Map.of();
    }

    @Override
    public void write(DataOutput out) throws IOException {
      ArrayIo.write(out, state);
      step("write");
      out.writeLong(1);
    }

    @Override
    public void read(DataInput in) throws IOException {
      state[0] = in.readDouble();
      step("read");
      in.readFully(new byte[8 * state.length]);
    }
  }

  private static byte[] saved(GuardedPolicy policy) throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(16);
    policy.write(out);
    out.writeInt(AFTER);
    return out.getCopyOfBuffer();
  }

  @ParameterizedTest
  @ValueSource(strings = {"constructor", "target", "diagnostics", "write", "read"})
  void whereverItThrowsTheFailureIsKeptAndTheRestOfTheStateIsRead(String method)
      throws IOException {
    GuardedPolicy policy = new GuardedPolicy(() -> new Fragile(method), true);
    policy.target(new double[1]);
    DataInput in = new DataInputDeserializer(saved(policy));
    GuardedPolicy restored =
        new GuardedPolicy(() -> new Fragile(method.equals("read") ? method : ""), true);
    restored.read(in);

    assertThat(in.readInt()).isEqualTo(AFTER);
    assertThat(restored.failure()).contains("NoClassDefFoundError: in " + method);
    double[] weights = new double[1];
    restored.target(weights);
    assertThat(weights[0]).isNaN();
  }

  @Test
  void aFaultOfTheStoreIsNotThePolicys() throws IOException {
    GuardedPolicy policy = new GuardedPolicy(() -> new Fragile(""), true);
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    assertThatThrownBy(() -> policy.write(new DataOutputStream(closed)))
        .isInstanceOf(IOException.class);
    byte[] bytes = saved(policy);
    policy.read(new DataInputDeserializer(bytes));
    bytes[30_000] ^= 1;
    assertThatThrownBy(() -> policy.read(new DataInputDeserializer(bytes)))
        .hasMessageContaining("checksum");
    assertThat(policy.failure()).isEmpty();
  }
}
