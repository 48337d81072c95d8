package io.streamfolio.live.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.streamfolio.avro.Allocation;
import io.streamfolio.avro.Rejection;
import io.streamfolio.live.config.LiveConfig;
import io.streamfolio.live.wire.Encoding;
import io.streamfolio.live.wire.Message;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Where a live job reads and writes. */
public record Endpoints(
    Source<Message, ?, ?> ticks, Sink<Allocation> allocations, Sink<Rejection> rejections) {
  /** The most that a broker allows by default; the connector's own default is above it. */
  private static final String TRANSACTION_TIMEOUT_MILLIS = "900000";

  /**
   * The configured topics, exactly once.
   *
   * @param jobId starts every transactional id: the same at each restart, and no other job's
   */
  public static Endpoints kafka(LiveConfig config, String jobId) {
    Encoding format = config.format;
    Properties reading = config.connection.consumer();
    reading.putIfAbsent("partition.discovery.interval.ms", "5000");
    reading.putIfAbsent("max.poll.records", "5000");
    return new Endpoints(
        KafkaSource.<Message>builder()
            .setProperties(reading)
            .setTopics(config.ticks)
            .setStartingOffsets(OffsetsInitializer.earliest())
            .setDeserializer(new Messages())
            .build(),
        sink(
            config,
            jobId + "-allocations",
            new Records<Allocation>(
                config.allocations, each -> each.getPortfolio().getBytes(UTF_8), format::encode)),
        sink(
            config,
            jobId + "-rejected",
            new Records<Rejection>(
                config.rejected, each -> each.getReason().getBytes(UTF_8), format::encode)));
  }

  private static <T> Sink<T> sink(LiveConfig config, String prefix, Records<T> records) {
    Properties writing = config.connection.producer();
    writing.putIfAbsent("transaction.timeout.ms", TRANSACTION_TIMEOUT_MILLIS);
    writing.putIfAbsent("batch.size", "262144");
    return KafkaSink.<T>builder()
        .setKafkaProducerConfig(writing)
        .setRecordSerializer(records)
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(prefix)
        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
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

  private interface Bytes<T> extends Function<T, byte[]>, Serializable {}

  /**
   * Records are stamped when sent: with a bar's time, retention would delete a replay's at once.
   */
  private record Records<T>(String topic, Bytes<T> key, Bytes<T> value)
      implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        T element, KafkaSinkContext context, Long time) {
      return new ProducerRecord<>(topic, key.apply(element), value.apply(element));
    }

    /** Tells the sink where to look for the transactions that a killed job left open. */
    @Override
    public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
      return Optional.of(
          new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic))));
    }
  }
}
