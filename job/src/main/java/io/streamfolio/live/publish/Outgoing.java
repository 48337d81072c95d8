package io.streamfolio.live.publish;

import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.live.wire.Framing;
import io.streamfolio.operators.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/**
 * An allocation or a rejection, encoded for its topic. The array is never changed.
 *
 * @param key an allocation's portfolio, or a rejection's reason
 * @param sequence an allocation's; negative for a rejection
 */
@SuppressWarnings("ArrayRecordComponent")
public record Outgoing(String key, long sequence, byte[] value) {
  public static final TypeInformation<Outgoing> TYPE =
      Codec.of(Outgoing.class, Outgoing::write, Outgoing::read).typeInformation();

  public static Outgoing of(Allocation allocation, Framing framing) {
    return new Outgoing(
        allocation.getPortfolio(), allocation.getSequence(), framing.encode(allocation));
  }

  public static Outgoing of(Rejection rejection, Framing framing) {
    return new Outgoing(rejection.getReason(), -1, framing.encode(rejection));
  }

  boolean isAllocation() {
    return sequence >= 0;
  }

  /** Checkpoints hold messages in this form too. */
  void write(DataOutput out) throws IOException {
    out.writeUTF(key);
    out.writeLong(sequence);
    out.writeInt(value.length);
    out.write(value);
  }

  static Outgoing read(DataInput in) throws IOException {
    Outgoing message = new Outgoing(in.readUTF(), in.readLong(), new byte[in.readInt()]);
    in.readFully(message.value);
    return message;
  }
}
