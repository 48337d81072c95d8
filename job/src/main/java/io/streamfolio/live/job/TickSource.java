package io.streamfolio.live.job;

import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.wire.Message;
import java.util.Properties;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The tick topic, as undecoded messages. */
public final class TickSource {
  private TickSource() {}

  public static KafkaSource<Message> of(LiveConfig config) {
    Properties reading = config.connection.consumer();
    reading.putIfAbsent("partition.discovery.interval.ms", "5000");
    reading.putIfAbsent("max.poll.records", "5000");
    return KafkaSource.<Message>builder()
        .setProperties(reading)
        .setTopics(config.ticks)
        .setStartingOffsets(OffsetsInitializer.earliest())
        .setDeserializer(new Messages())
        .build();
  }

  private static final class Messages implements KafkaRecordDeserializationSchema<Message> {
    private static final long serialVersionUID = 1;

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Message> out) {
      out.collect(Message.of(record));
    }

    @Override
    public TypeInformation<Message> getProducedType() {
      return Message.TYPE;
    }
  }
}
