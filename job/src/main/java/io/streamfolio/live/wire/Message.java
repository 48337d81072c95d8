package io.streamfolio.live.wire;

import io.streamfolio.avro.Rejection;
import io.streamfolio.operators.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A record of the tick topic, not yet decoded. The array is never changed.
 *
 * @param sent the record's Kafka timestamp; negative if it has none
 * @param size the length of its value, of which the payload keeps {@link #MOST_BYTES}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Message(int partition, long offset, long sent, int size, byte[] payload) {
  public static final TypeInformation<Message> TYPE =
      Codec.of(Message.class, Message::write, Message::read).typeInformation();

  static final int MOST_BYTES = 4096;

  public static Message of(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = record.value() == null ? new byte[0] : record.value();
    return new Message(
        record.partition(),
        record.offset(),
        record.timestamp(),
        value.length,
        value.length > MOST_BYTES ? Arrays.copyOf(value, MOST_BYTES) : value);
  }

  public Rejection rejection(Reason reason, String detail) {
    return new Rejection(
        reason.toString(), detail, null, partition, offset, ByteBuffer.wrap(payload));
  }

  /** Checkpoints hold messages in this form too. */
  public void write(DataOutput out) throws IOException {
    out.writeInt(partition);
    out.writeLong(offset);
    out.writeLong(sent);
    out.writeInt(size);
    out.write(payload);
  }

  public static Message read(DataInput in) throws IOException {
    int partition = in.readInt();
    long offset = in.readLong();
    long sent = in.readLong();
    int size = in.readInt();
    byte[] payload = new byte[Math.min(size, MOST_BYTES)];
    in.readFully(payload);
    return new Message(partition, offset, sent, size, payload);
  }
}
