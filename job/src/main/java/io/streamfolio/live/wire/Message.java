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
  public static final TypeInformation<Message> TYPE = new Format().typeInformation();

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

  /** How a message is written. */
  public static final class Format implements Codec<Message> {
    private static final long serialVersionUID = 1;

    @Override
    public Class<Message> type() {
      return Message.class;
    }

    @Override
    public boolean isMutable() {
      return false;
    }

    @Override
    public void write(Message message, DataOutput out) throws IOException {
      out.writeInt(message.partition);
      out.writeLong(message.offset);
      out.writeLong(message.sent);
      out.writeInt(message.size);
      out.write(message.payload);
    }

    @Override
    public Message read(DataInput in, int version) throws IOException {
      int partition = in.readInt();
      long offset = in.readLong();
      long sent = in.readLong();
      int size = in.readInt();
      byte[] payload = new byte[Math.min(size, MOST_BYTES)];
      in.readFully(payload);
      return new Message(partition, offset, sent, size, payload);
    }
  }
}
