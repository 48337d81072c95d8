package io.streamfolio.live.wire;

import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.avro.Tick;
import io.streamfolio.avro.Trade;
import io.streamfolio.operators.SizedTick;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * How a job writes its messages: in an encoding, and with Confluent's header in place of Avro's own
 * if a registry has given ids.
 *
 * @param ids by the schemas' full names
 */
public record Framing(Encoding encoding, Map<String, Integer> ids) implements Serializable {
  /** A marker of two bytes, and a fingerprint. */
  static final int AVRO_HEADER = 10;

  /** A zero, and an id. */
  static final int CONFLUENT_HEADER = 5;

  public Framing {
    ids = Map.copyOf(ids);
  }

  /** JSON in big-endian UTF-16 starts with a zero too; no id is so large as to look like it. */
  static boolean isConfluent(byte[] message) {
    return message.length >= CONFLUENT_HEADER && message[0] == 0 && message[1] != '{';
  }

  public byte[] encode(Tick tick) {
    return frame(
        encoding.encode(tick),
        tick instanceof SizedTick ? Trade.getClassSchema() : tick.getSchema());
  }

  public byte[] encode(Allocation allocation) {
    return frame(encoding.encode(allocation), allocation.getSchema());
  }

  public byte[] encode(Rejection rejection) {
    return frame(encoding.encode(rejection), rejection.getSchema());
  }

  private byte[] frame(byte[] message, Schema schema) {
    Integer id = ids.get(schema.getFullName());
    if (id == null) {
      return message;
    }
    int body = message.length - AVRO_HEADER;
    return ByteBuffer.allocate(CONFLUENT_HEADER + body)
        .put((byte) 0)
        .putInt(id)
        .put(message, AVRO_HEADER, body)
        .array();
  }

  /** An Avro message of this schema with Avro's own header, whichever it has. */
  static byte[] singleObject(byte[] message, Schema schema) {
    if (!isConfluent(message)) {
      return message;
    }
    int body = message.length - CONFLUENT_HEADER;
    return ByteBuffer.allocate(AVRO_HEADER + body)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(new byte[] {(byte) 0xC3, 1})
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .put(message, CONFLUENT_HEADER, body)
        .array();
  }
}
